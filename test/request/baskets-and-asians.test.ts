import { describe, expect, it } from 'vitest';
import { readRequest } from '../../src/request/read-request';
import { asianOf, basketOf } from '../support';
import { chooser, errorOf, put } from './helpers';

const triple = (model: object) => basketOf({ market: { spot: [100, 95, 90] }, model: { volatility: 0.2, ...model } });
const correlated = (correlation: unknown) => basketOf({ model: { correlation } });
const on = (underlying: unknown) => basketOf({ contract: { underlying } });
const asian = (contract: object, market?: object) => asianOf({ contract, market });
const choosing = (...underlyings: unknown[]) =>
  basketOf({
    contract: { ...chooser(underlyings.map((underlying) => ({ ...put, underlying }))), underlying: undefined },
  });

describe.each<[string, [string, string, unknown][]]>([
  [
    'invalid-input',
    [
      ['market.spot', 'two or three spots', basketOf({ market: { spot: [100] } })],
      ['market.spot', 'Array.from', basketOf({ market: { spot: Float64Array.of(100, 95) } })],
      ['market.dividendYield', 'each of the 2 assets, but has 3', basketOf({ market: { dividendYield: [0, 0, 0] } })],
      ['model.volatility', 'each of the 3 assets, but has 2', triple({ volatility: [0.2, 0.3] })],
      ['model.volatility[1]', 'percentage', basketOf({ model: { volatility: [0.2, 30] } })],
      ['model.correlation', 'but is missing', correlated(undefined)],
      ['model.correlation[1]', 'each of the 2 assets', correlated([[1, 0], [1]])],
      [
        'model.correlation[0][0]',
        'diagonal',
        correlated([
          [0.04, 0],
          [0, 0.09],
        ]),
      ],
      [
        'model.correlation[0][1]',
        'symmetric',
        correlated([
          [1, 0.5],
          [0, 1],
        ]),
      ],
      ['model.correlation', 'not positive semi-definite', triple({ correlation: -0.6 })],
      [
        'model.correlation',
        'from 0.62 to 1, but is 0',
        triple({
          correlation: [
            [1, 0.9, 0.9],
            [0.9, 1, 0],
            [0.9, 0, 1],
          ],
        }),
      ],
      ['contract.underlying', 'as there are several assets, but is missing', on(undefined)],
      ['contract.underlying', 'but is missing', choosing(undefined, undefined)],
      ['contract.underlying.weights', 'each of the 2 assets', on({ weights: [1] })],
      ['contract.strike', 'Did you mean "floating"?', asian({ strike: 'float' })],
      ['contract.fixings', 'a list of times', asian({ fixings: 12 })],
      ['contract.fixings', 'no average', asian({ fixings: [] })],
      ['contract.fixings[1]', 'no later than maturity', asian({ fixings: [1, 1.1] })],
      ['contract.fixings[1]', 'belong in contract.accrued', asian({ fixings: [1, -0.1] })],
      ['contract.fixings[0]', 'time of day', asian({ fixings: ['2027-02-01'] }, { valuationDate: '2027-02-01T10:00' })],
      [
        'contract.accrued',
        '{ average, fixings } for a discrete one',
        asian({ fixings: [1], accrued: { average: 100 } }),
      ],
      [
        'contract.accrued.years',
        'does not suit a discrete',
        asian({ fixings: [1], accrued: { average: 9, years: 1 } }),
      ],
      ['contract.accrued.years', 'with fixings', asian({ accrued: { average: 9, years: 1, fixings: 2 } })],
      ['contract.accrued.fixings', 'does not suit a continuous', asian({ accrued: { average: 9, fixings: 2 } })],
      ['contract.accrued.fixings', 'whole number', asian({ fixings: [1], accrued: { average: 9, fixings: 0.5 } })],
    ],
  ],
  [
    'unsupported',
    [
      ['market.spot', 'more than three assets', basketOf({ market: { spot: [1, 2, 3, 4] } })],
      ['model.type', '"heston" on several assets', basketOf({ model: { type: 'heston' } })],
      ['model.type', '"merton" on three assets', triple({ type: 'merton', volatility: [0.2, 0.2, 0.2] })],
      ['contract.type', 'an Asian on several assets', basketOf({ contract: { type: 'asian' } })],
      ['contract.choices[1].underlying', 'differs', choosing('min', 'max')],
      ['contract.barrier', 'An Asian with a barrier', asian({ barrier: { type: 'out', lower: 50 } })],
    ],
  ],
])('%s', (code, cases) => {
  it.each(cases)('at %s says: %s', (path, words, request) => {
    const error = errorOf(() => readRequest(request));
    expect([error.code, error.path]).toEqual([code, path]);
    expect(error.message).toContain(words);
  });
});

it('takes the underlying of a chooser from whichever choice states it', () => {
  expect(readRequest(choosing(undefined, 'max', undefined)).contract.underlying).toBe('max');
});

it('takes a singular correlation matrix', () => {
  const correlation = [
    [1, 0.6, 0.8],
    [0.6, 1, 0],
    [0.8, 0, 1],
  ];
  expect(readRequest(triple({ correlation })).model).toMatchObject({ correlation });
});

it('turns the dates of fixings and of each asset into years', () => {
  const market = { valuationDate: '2027-01-01', dayCount: '30/360' };
  expect(readRequest(asian({ fixings: ['2027-07-01', '2027-01-01'] }, market)).contract).toMatchObject({
    fixings: [0.5, 0],
  });
  const { model } = readRequest(
    basketOf({ market, model: { volatility: [0.2, { times: ['2027-04-01'], values: [0.3] }] } }),
  );
  expect(model).toMatchObject({ volatility: [0.2, { times: [0.25] }] });
});
