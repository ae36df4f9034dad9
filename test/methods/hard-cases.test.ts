import { describe, expect, it } from 'vitest';
import { normalDensity } from '../../bench/truth/normal.mjs';
import { integrate } from '../../bench/truth/quadrature.mjs';
import { chooser, put } from '../request/helpers';
import { exactly, expectWithin, onGrid, requestOf } from '../support';

describe('a cash dividend that can take the whole share', () => {
  const contracts = {
    put: { strike: 40 },
    call: { right: 'call', strike: 20 },
    forward: { type: 'forward', strike: 10 },
  };
  describe.each(Object.entries(contracts))('under a %s', (_, contract) => {
    it.each([
      { amount: 60, time: 0.5, volatility: 0.6 },
      { amount: 100, time: 0.25, volatility: 0.3 },
      { amount: 130, time: 0.9, volatility: 0.4 },
    ])('matches quadrature for $amount at $time', ({ volatility, ...dividend }) => {
      const request = requestOf({ contract, market: { dividends: [dividend] }, model: { volatility } });
      expectWithin(onGrid(request, { tolerance: 1e-6 }).price, exactly(request), 1e-6);
    });
  });
});

describe('an American chooser on choices with dates', () => {
  const TOLERANCE = 1e-3;
  const call = { ...put, right: 'call' };
  const market = { rate: 0.08, dividendYield: 0.06 };
  const valueOf = (contract: object, tolerance = TOLERANCE) =>
    onGrid(requestOf({ contract, market }), { tolerance }).price;
  const choosing = (choices: object[], exercise: unknown = 'american') => ({ ...chooser(choices, 0.6), exercise });

  const times = [0.2, 0.4, 0.8];
  const bermudans = [put, call].map((choice) => ({ ...choice, exercise: { type: 'bermudan', times } }));

  it('is worth its only choice, if that is Bermudan', () => {
    expectWithin(valueOf(choosing([bermudans[0]])), valueOf(bermudans[0], 1e-6), TOLERANCE);
  });

  // Between its dates a choice is a martingale once discounted, so nothing is lost by waiting for the next.
  it('need choose between Bermudans only on their dates', () => {
    const american = valueOf(choosing(bermudans));
    expectWithin(american, valueOf(choosing(bermudans, { type: 'bermudan', times: [0.2, 0.4] }), 1e-5), TOLERANCE);
    for (const choice of bermudans) expect(american).toBeGreaterThan(valueOf(choice));
  });

  it('escapes a knock-out by choosing after its last observation', () => {
    const choice = { ...put, barrier: { type: 'out', lower: 85, times: [0.3, 0.5] } };
    expectWithin(valueOf(choosing([choice])), exactly(requestOf({ market })), TOLERANCE);
  });

  it('matches quadrature for a knock-out that is observed once, before the last moment to choose', () => {
    // The holder chooses on the observation if the rebate beats the put there, and otherwise just after it.
    const [time, lower, rebate, volatility] = [0.3, 95, 12, 0.2];
    const deviation = volatility * Math.sqrt(time);
    const median = 100 * Math.exp((market.rate - market.dividendYield) * time - deviation ** 2 / 2);
    const putAt = (z: number) =>
      exactly(
        requestOf({ contract: { maturity: 1 - time }, market: { ...market, spot: median * Math.exp(deviation * z) } }),
      );
    const breach = Math.log(lower / median) / deviation;
    let [indifferent, above] = [-9, breach];
    for (let i = 0; i < 60; i++) {
      const middle = (indifferent + above) / 2;
      if (putAt(middle) > rebate) indifferent = middle;
      else above = middle;
    }
    const gain = integrate((z: number) => normalDensity(z) * (rebate - putAt(z)), [indifferent, breach], 100);
    expect(gain).toBeGreaterThan(0.1);
    const expected = exactly(requestOf({ market })) + Math.exp(-market.rate * time) * gain;
    const choice = { ...put, barrier: { type: 'out', lower, rebate, times: [time] } };
    expectWithin(valueOf(choosing([choice])), expected, TOLERANCE);
  });
});

describe('an American payoff with several peaks', () => {
  const request = requestOf({
    contract: {
      type: 'piecewise-linear',
      spots: [642.583, 807.218, 1022.75, 1126.13, 1474.67, 1665.38, 2401.75],
      payoffs: [427.6, 331.3, 49.95, 63.23, 345.7, 316.4, 857.2],
      maturity: 4.35957,
      exercise: { type: 'american', from: 0.693922 },
    },
    market: { spot: 1183, rate: 0.0704 },
    model: { volatility: 0.177 },
  });
  /** From a far tighter solve by the same method. */
  const VALUE = 328.5247355;

  it.each([1e-4, 1e-5, 1e-6])('is within its estimate at a relative tolerance of %d', (relativeTolerance) => {
    const { price, errorEstimate } = onGrid(request, { relativeTolerance });
    expectWithin(price, VALUE, errorEstimate);
  });
});
