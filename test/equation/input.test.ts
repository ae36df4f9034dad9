import { describe, expect, it } from 'vitest';
import { solveEquation } from '../../src/equation/index';
import { PricingError } from '../../src/errors/pricing-error';
import { equationOf, priced, share } from './helpers';

const withFactor = (changes) => ({ factors: [share(changes)] });
const jumping = (density, kind = 'proportional') => ({ jumps: { kind, density } });
const FACTOR = 'equation.factors[0]';

function refusalOf(changes, options) {
  try {
    solveEquation(equationOf(changes), options);
  } catch (error) {
    expect(error).toBeInstanceOf(PricingError);
    return error;
  }
  return expect.unreachable('The equation was accepted');
}

const fail = () => {
  throw new RangeError('no quote');
};

describe('solveEquation refuses', () => {
  it.each([
    [{ payoff: (s) => (s > 150 ? NaN : 1) }, 'equation.payoff', /gives NaN at x = 15\d/],
    [{ payoff: () => '1' }, 'equation.payoff', /gives "1" at x = /],
    [{ discount: (s) => (s < 70 ? fail() : 0) }, 'equation.discount', /threw at x = .*: no quote/],
    [withFactor({ volatility: (s) => (s > 150 ? -1 : 0.2 * s) }), `${FACTOR}.volatility`, /not negative/],
    [withFactor({ lower: undefined, volatility: (s) => 9 * Math.sqrt(s) }), `${FACTOR}.volatility`, /give its lower/],
    [withFactor({ volatility: 20 }), `${FACTOR}.lower`, /must vanish there/],
    [withFactor({ volatility: (s) => 2 * Math.sqrt(s), drift: -5 }), `${FACTOR}.lower`, /leads out/],
    [withFactor({ start: -1 }), `${FACTOR}.start`, /within the factor's ends/],
    [withFactor({ upper: Infinity }), `${FACTOR}.upper`, /Leave it out/],
    [withFactor({ vol: 1 }), `${FACTOR}.vol`, /not a known field/],
    [{ correlation: 0.5 }, 'equation.correlation', /two factors/],
    [{ exerciseValue: 1 }, 'equation.exerciseValue', /needs an exercise/],
    [{ exercise: { times: [0.5, 2] } }, 'equation.exercise.times[1]', /maturity/],
    [{ factors: [share(), share()], ...jumping(() => 0) }, 'equation.jumps', /one factor/],
    [jumping((y) => Math.exp(-Math.abs(5 * y)) / Math.abs(y) ** 3.2), 'equation.jumps.density', /grows too fast/],
    [jumping((y) => Math.exp(-Math.abs(y) / 2)), 'equation.jumps.density', /finite mean/],
    [jumping((y) => y), 'equation.jumps.density', /not negative/],
    [jumping((y) => Math.exp(-Math.abs(y) / 50), 'additive'), `${FACTOR}.lower`, /jumps lead out/],
  ])('%#', (changes, path, words) => {
    expect(refusalOf(changes)).toMatchObject({ path, message: expect.stringMatching(words) });
  });

  it('a range that is reversed, beyond an end or for other factors', () => {
    expect(refusalOf({}, { range: { min: 110, max: 90 } }).path).toBe('options.range.max');
    expect(refusalOf({}, { range: [{ min: -1, max: 90 }] }).path).toBe('options.range[0].min');
    expect(refusalOf({}, { range: [0, 1].map(() => ({ min: 1, max: 2 })) }).path).toBe('options.range');
  });
});

describe('solveEquation', () => {
  it('keeps an honest estimate when the work runs out', () => {
    for (const maxWork of [1, 5e3, 1e5]) {
      const { value, errorEstimate, converged } = solveEquation(equationOf(), { tolerance: 1e-8, maxWork });
      expect(converged).toBe(false);
      expect(Math.abs(value - priced().price)).toBeLessThan(errorEstimate);
    }
  });

  it('takes a payoff that is itself a price', () => {
    const payoff = (spot) => priced({ maturity: 0.5 }, {}, { spot }).price;
    const { value, errorEstimate } = solveEquation(equationOf({ maturity: 0.5, payoff }));
    expect(Math.abs(value - priced().price)).toBeLessThan(errorEstimate);
  });
});
