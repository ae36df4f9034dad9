import { describe, expect, it } from 'vitest';
import { type Changes, chooser, localVolatility, put, refusalOf } from './helpers';

const contract = (fields: object): Changes => ({ contract: fields });
const market = (fields: object): Changes => ({ market: fields });
const volatility = (value: unknown): Changes => ({ model: { volatility: value } });
const rateCurve = (times: unknown[], values: unknown[]) => market({ rate: { times, values } });
const dividend = (fields: object) => market({ dividends: [{ time: 0.5, ...fields }] });
const barrier = (fields: object) => contract({ barrier: { type: 'out', ...fields } });
const butterfly = (...strikes: number[]) => contract({ type: 'butterfly', strikes });
const lines = (spots: number[], payoffs: number[]) => contract({ type: 'piecewise-linear', spots, payoffs });

describe('invalid input', () => {
  it.each<[string, string, Changes]>([
    ['model.volatility', 'from 0 to 10, but is 20. Is it a percentage? Write 0.2', volatility(20)],
    ['model.volatility', 'but is -0.2', volatility(-0.2)],
    ['model.volatility', 'but is NaN. Did the calculation', volatility(NaN)],
    ['model.volatility', 'but is missing', volatility(undefined)],
    ['model.volatility', 'falling total variance', volatility({ times: [2, 1], values: [0.2, 0.4] })],
    ['model.volatility', 'last forward value', volatility({ times: [0.1, 0.100001], values: [0.2, 0.9] })],
    ['model.type', 'Did you mean "black-scholes"?', { model: { type: 'BlackScholes' } }],
    ['model.vol', 'Did you mean "volatility"?', { model: { vol: 0.2, volatility: undefined } }],
    ['model.volatility.values', 'values[time][spot]', localVolatility([1, 2], [1], [[0.2], [0.2]])],
    ['model.volatility.values[0]', 'each of the 2 spots', localVolatility([1, 2], [1], [[0.2]])],
    ['model.volatility.values[0][1]', 'percentage', localVolatility([1, 2], [1], [[0.2, 25]])],
    ['model.volatility.spots[1]', 'both are 1', localVolatility([1, 1], [1], [[0.2, 0.2]])],
    ['market.spot', 'without quotes', market({ spot: '100' })],
    ['market.spot', 'positive', market({ spot: 0 })],
    ['market.spot', 'but is 1e+300', market({ spot: 1e300 })],
    ['market.spot', 'but is Infinity', market({ spot: Infinity })],
    ['market.rate', 'Write -0.05 for -5%', market({ rate: -5 })],
    ['market.rate', 'last forward value', rateCurve([0.1, 0.100001], [0.01, 0.05])],
    ['market.rate.times', 'one or more', rateCurve([], [])],
    ['market.dividends', 'Array.from', market({ dividends: new Float64Array(1) })],
    ['market.rate.times[0]', 'later than now', rateCurve([0, 1], [0, 0])],
    ['market.rate.times[2]', 'differ from market.rate.times[0]', rateCurve([1, 2, 1], [0, 0, 0])],
    ['market.rate.values', 'each of the 2 times, but has 1', rateCurve([1, 2], [0])],
    ['market.dividendYield', 'rather than null', market({ dividendYield: null })],
    ['market.dividendyeild', 'Did you mean "dividendYield"?', market({ dividendyeild: 0 })],
    ['market.volatility', 'belongs in the model', market({ volatility: 0.2 })],
    ['market.dayCount', 'Did you mean "act/360"?', market({ dayCount: 'ACT/360' })],
    ['market.dividends[0]', 'but is missing', market({ dividends: new Array(2) })],
    ['market.dividends[0].amount', 'but is missing', dividend({})],
    ['market.dividends[0].amount', 'but is -1', dividend({ amount: -1 })],
    ['market.dividends[0].amount', 'with a fraction', dividend({ amount: 1, fraction: 0.1 })],
    ['market.dividends[0].fraction', 'Write 0.03 for 3%', dividend({ fraction: 3 })],
    ['contract.type', 'but is missing', contract({ type: undefined })],
    ['contract.right', 'Did you mean "put"?', contract({ right: 'Put' })],
    ['contract.strike', 'but is -1', contract({ strike: -1 })],
    ['contract.strik', 'Did you mean "strike"?', contract({ strik: 1, strike: undefined })],
    ['contract.cash', 'Use "type", "right", "strike"', contract({ cash: 1 })],
    ['contract.maturity', 'Is it in days?', contract({ maturity: 180 })],
    ['contract.maturity', 'a date or a timestamp', contract({ maturity: 20270618 })],
    ['contract.maturity', 'in the past', contract({ maturity: -0.1 })],
    ['contract.maturity', 'without quotes', contract({ maturity: '0.5' })],
    ['contract.maturity', 'toISOString', contract({ maturity: new Date(0) })],
    ['contract.exercise', '{ type: "bermudan", times }', contract({ exercise: 'bermudan' })],
    ['contract.exercise.from', 'no later than maturity', contract({ exercise: { type: 'american', from: 2 } })],
    ['contract.exercise.times[1]', 'no later than', contract({ exercise: { type: 'bermudan', times: [1, 1.01] } })],
    ['contract.barrier', 'a lower level, an upper one or both', barrier({})],
    ['contract.barrier.lower', 'below the upper level 90', barrier({ lower: 90, upper: 90 })],
    ['contract.barrier.times[0]', 'no later than maturity', barrier({ lower: 90, times: [2] })],
    ['contract.strikes', 'three strikes', butterfly(90, 100)],
    ['contract.strikes', 'three strikes', butterfly(90, 100, 110, 120)],
    ['contract.strikes', 'piecewise-linear', butterfly(90, 100, 110.001)],
    ['contract.strikes', 'increasing', butterfly(110, 100, 90)],
    ['contract.spots', 'two or more', lines([1], [1])],
    ['contract.spots[1]', 'cannot jump', lines([1, 1], [0, 1])],
    ['contract.payoffs', 'each of the 2 spots', lines([1, 2], [0])],
    ['contract.choices', 'one or more', contract(chooser([]))],
    ['contract.choices[1].maturity', 'count from now', contract(chooser([put, { ...put, maturity: 0.5 }]))],
    ['contract.choices[0].strike', 'but is true', contract(chooser([{ ...put, strike: true }]))],
    ['model.correlation', 'needs several assets', { model: { correlation: 0.5 } }],
    ['model.volatility', 'market.spot is one number', volatility([0.2, 0.3])],
    ['market.dividendYield', 'market.spot is one number', market({ dividendYield: [0, 0] })],
    ['contract.underlying', 'needs several assets', contract({ underlying: { weights: [1, -1] } })],
    ['id', 'a string', { id: 7 }],
  ])('at %s says: %s', (path, words, changes) => {
    const error = refusalOf(changes);
    expect([error.code, error.path]).toEqual(['invalid-input', path]);
    expect(error.message).toContain(words);
  });

  it('includes a curve that runs away only after the choice is made', () => {
    const curve = rateCurve([1, 1.01], [0.01, 0.05]);
    expect(refusalOf({ ...curve, contract: chooser([{ ...put, maturity: 5 }]) }).path).toBe('market.rate');
  });
});

describe('what is not built', () => {
  it.each<[string, string, Changes]>([
    ['contract.choices[0].type', 'an Asian as a choice', contract(chooser([{ ...put, type: 'asian' }]))],
  ])('at %s is named: %s', (path, feature, changes) => {
    const { code, path: found, message } = refusalOf(changes);
    expect({ code, path: found }).toEqual({ code: 'unsupported', path });
    expect(message).toContain(feature);
  });
});
