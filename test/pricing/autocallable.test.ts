import { describe, expect, it } from 'vitest';
import { autocallableSolver } from '../../bench/truth/autocallable.mjs';
import { price, solve } from '../../src/index';
import { recipes } from '../../src/methods/index';
import { revalue } from '../../src/risk/index';

const every = (period, count, terms) => Array.from({ length: count }, (_, k) => ({ time: period * (k + 1), ...terms }));

const noteOf = (contract = {}, market = {}, model = {}) => ({
  contract: {
    type: 'autocallable',
    face: 100,
    maturity: 2,
    initialSpot: 100,
    observations: every(0.5, 4, { callLevel: 1, coupon: 3.5, couponLevel: 0.75 }),
    put: { strike: 1, barrier: 0.65 },
    ...contract,
  },
  market: { spot: 98, rate: 0.04, dividendYield: 0.02, ...market },
  model: model.type ? model : { type: 'black-scholes', volatility: 0.3, ...model },
});

const PAIR = [
  { spot: [102, 48], dividendYield: [0.02, 0.01] },
  { volatility: [0.25, 0.32], correlation: 0.6 },
];
const pairOf = (contract = {}) =>
  noteOf(
    {
      initialSpot: [100, 50],
      observations: every(0.5, 4, { callLevel: 1, coupon: 4.5, couponLevel: 0.7 }),
      put: { strike: 1, barrier: 0.6 },
      ...contract,
    },
    ...PAIR,
  );

function expectPrice(request, truth, options) {
  const valuation = price(request, options);
  expect(valuation.converged).toBe(true);
  expect(Math.abs(valuation.price - truth)).toBeLessThan(valuation.errorEstimate + 2e-5);
  return valuation;
}

const byQuadrature = (request) => autocallableSolver(request).solve(request).at(request.market.spot);

describe('an autocallable', () => {
  const watched = { strike: 1, barrier: 0.7, watch: 'continuous' };
  const dividends = [
    { time: 0.5, amount: 3 },
    { time: 1.25, fraction: 0.04 },
    { time: 2, amount: 2 },
  ];
  it.each([
    ['with memory and unpaid coupons', noteOf({ memory: true, unpaidCoupons: 7 })],
    [
      'whose coupons need more than its calls',
      noteOf({ memory: true, observations: every(0.5, 3, { callLevel: 0.9, coupon: 5, couponLevel: 1.05 }) }),
    ],
    ['with a watched put and dividends on its dates', noteOf({ memory: true, put: watched }, { dividends })],
    ['that has knocked in', noteOf({ put: { ...watched, knockedIn: true } })],
    ['whose spot is below its watched barrier', noteOf({ put: watched }, { spot: 60 })],
    ['with no put, no call and plain coupons', noteOf({ put: undefined, observations: every(0.5, 4, { coupon: 2 }) })],
    [
      'with dates that only call, and one that is over',
      noteOf({
        memory: true,
        observations: [
          { time: 1.5, coupon: 4, couponLevel: 0.9 },
          { time: 0, coupon: 9 },
          { time: 0.5, coupon: 4, couponLevel: 0.9 },
          { time: 1, callLevel: 1.1 },
        ],
      }),
    ],
  ])('%s has the value of a quadrature that counts the missed coupons', (_, request) => {
    expectPrice(request, byQuadrature(request));
  });

  it('has the reference value under Heston', () => {
    const model = { type: 'heston', v0: 0.05, kappa: 2, theta: 0.06, volOfVol: 0.55, correlation: -0.7 };
    expect(expectPrice(noteOf({}, {}, model), 97.18581061).delta).toBeCloseTo(0.2325268391, 4);
  });

  it.each([
    { type: 'kou', volatility: 0.2, jumps: { intensity: 1, upProbability: 0.3, upRate: 10, downRate: 5 } },
    {
      type: 'bates',
      v0: 0.05,
      kappa: 2,
      theta: 0.06,
      volOfVol: 0.5,
      correlation: -0.6,
      jumps: { intensity: 0.3, mean: -0.2, stdDev: 0.2 },
    },
  ])('that is never called is a sum of digitals under $type', (model) => {
    const request = noteOf({ put: undefined, observations: every(0.5, 4, { coupon: 3, couponLevel: 0.8 }) }, {}, model);
    const digital = (maturity) =>
      price({ ...request, contract: { type: 'digital', right: 'call', strike: 80, cash: 3, maturity } }).price;
    expectPrice(request, 100 * Math.exp(-0.08) + digital(0.5) + digital(1) + digital(1.5) + digital(2));
  });

  it('without volatility follows its one path, and reaches a level that it is exactly on', () => {
    const observations = [
      { time: 0.5, coupon: 3, couponLevel: 0.6 },
      { time: 1, coupon: 3, couponLevel: 0.55, callLevel: 0.55 },
    ];
    const request = noteOf(
      { observations, memory: true },
      { spot: 55, rate: 0.04, dividendYield: 0.04 },
      { volatility: 0 },
    );
    expect(price(request).price).toBeCloseTo(106 * Math.exp(-0.04), 10);
  });

  it('is read at a later time as it would be priced then', () => {
    const solution = solve(noteOf(), { timeRange: { min: 0, max: 0.3 } });
    const observations = noteOf().contract.observations.map((each) => ({ ...each, time: each.time - 0.3 }));
    expect(solution.at({ spot: 92, time: 0.3 }).price).toBeCloseTo(
      byQuadrature(noteOf({ observations, maturity: 1.7 }, { spot: 92 })),
      2,
    );
  });
});

describe('a five-year quarterly note', () => {
  const requestOf = (initialSpot, observations, put, market, model) => ({
    contract: { type: 'autocallable', face: 100, maturity: 5, initialSpot, observations, put },
    market,
    model: { type: 'black-scholes', ...model },
  });

  // Monte Carlo with exact steps, on 16 scrambles of 2^20 Sobol points. The second number is its standard error.
  it.each([
    [[80.1043, 0.0025], [100, 100], [95, 104], 0.7, [1.48, 0.65], [0.01, 0.02], [0.21, 0.5], 0.92],
    [[93.7024, 0.0016], [37.5, 4500], [38.01, 4657.94], 0.5, [0.48, 26.38], [0.009, 0.021], [0.17, 0.42], 0.95],
  ])(
    'on two shares that go ex-dividend on its dates is worth %j',
    ([truth, noise], initialSpot, spot, barrier, cash, dividendYield, volatility, correlation) => {
      const observations = every(0.25, 20, { callLevel: 1, coupon: 2.4, couponLevel: 0.7 });
      delete observations[0].callLevel;
      const dividends = cash.map((amount) => every(0.25, 19, { amount }));
      const market = { spot, rate: 0, dividendYield, dividends };
      const put = { strike: barrier, barrier };
      const found = price(requestOf(initialSpot, observations, put, market, { volatility, correlation }));
      expect(found.converged).toBe(true);
      expect(Math.abs(found.price - truth)).toBeLessThan(3 * noise);
    },
  );

  it('on three shares converges to the value by quadrature', () => {
    const spot = [100, 50, 200];
    const found = price(
      requestOf(
        spot,
        every(0.25, 20, { callLevel: 1, coupon: 2, couponLevel: 0.7 }),
        { strike: 1, barrier: 0.6 },
        { spot, rate: 0.04, dividendYield: 0.02 },
        { volatility: [0.25, 0.3, 0.22], correlation: 0.5 },
      ),
    );
    expect(found.converged).toBe(true);
    expect(Math.abs(found.price - 87.4726)).toBeLessThan(found.errorEstimate);
  });
});

describe('an autocallable on the worst of several', () => {
  it('has the reference value on two, and Greeks in the spots as they are quoted', () => {
    const { delta, gamma, vega } = expectPrice(pairOf(), 94.46288847, { greeks: ['vega'] });
    const at = (spot, volatility = [0.25, 0.32]) =>
      price(
        { ...pairOf(), market: { ...pairOf().market, spot }, model: { ...pairOf().model, volatility } },
        { tolerance: 1e-4 },
      ).price;
    const [down, middle, up] = [47.5, 48, 48.5].map((spot) => at([102, spot]));
    expect(delta[1]).toBeCloseTo(up - down, 2);
    expect(gamma[1][1]).toBeCloseTo(4 * (up - 2 * middle + down), 2);
    expect(vega[1] / (50 * (at([102, 48], [0.25, 0.33]) - at([102, 48], [0.25, 0.31])))).toBeCloseTo(1, 2);
    expect(solve(pairOf()).at({ spot: [102, 47.5] }).price).toBeCloseTo(down, 2);
  });

  it('has the reference value on three, with memory', () => {
    const observations = [1, 0.95, 0.9, 0.85].map((callLevel, k) => ({
      time: (k + 1) / 2,
      callLevel,
      coupon: 5,
      couponLevel: 0.7,
    }));
    const correlation = [
      [1, 0.6, 0.5],
      [0.6, 1, 0.4],
      [0.5, 0.4, 1],
    ];
    const request = noteOf(
      { initialSpot: [100, 50, 200], observations, memory: true, put: { strike: 1, barrier: 0.6 } },
      { spot: [100, 51, 194], dividendYield: [0.02, 0.01, 0.03] },
      { volatility: [0.25, 0.3, 0.22], correlation },
    );
    expectPrice(request, 96.45594632);
  });

  it.each([
    ['far above the first', [98, 5000], 0.3],
    ['its twin', [98, 49], 1],
  ])('is the note on one asset if the second is %s', (_, spot, correlation) => {
    const terms = { memory: true, put: { strike: 1, barrier: 0.65, watch: 'continuous' } };
    const request = noteOf({ ...terms, initialSpot: [100, 50] }, { spot }, { correlation });
    expectPrice(request, byQuadrature(noteOf(terms)));
  });
});

describe('revaluing an autocallable', () => {
  it('calls it, pays its coupon or remembers that, by the spot of each scenario', () => {
    const request = noteOf({ memory: true, unpaidCoupons: 1 }, { spot: 100 });
    const scenarios = [0.05, -0.1, -0.3].map((spotReturn) => ({ spotReturn, days: 219 }));
    const { base, total } = revalue([{ request, quantity: 1 }], scenarios);
    const observations = request.contract.observations.map((each) => ({ ...each, time: each.time - 0.6 }));
    const later = (spot, unpaidCoupons) =>
      byQuadrature(noteOf({ memory: true, unpaidCoupons, observations, maturity: 1.4 }, { spot }));
    [104.5, 4.5 + later(90, 0), later(70, 4.5)].forEach((value, k) => expect(base[0] + total[k]).toBeCloseTo(value, 2));
  });

  it('knocks a watched put in, on the worst of two', () => {
    const put = { strike: 1, barrier: 0.6, watch: 'continuous' };
    const { base, total } = revalue([{ request: pairOf({ put }), quantity: 1 }], [{ spotReturn: -0.4 }]);
    const fallen = pairOf({ put: { ...put, knockedIn: true } });
    fallen.market.spot = [61.2, 28.8];
    expect(Math.abs(base[0] + total[0] - price(fallen).price)).toBeLessThan(0.02);
  });
});

describe('an autocallable is refused with', () => {
  it.each([
    [noteOf({ observations: [{ time: 1, callLevel: 100 }] }), 'contract.observations[0].callLevel', /Write 1 for 100%/],
    [noteOf({ observations: [{ time: 3 }] }), 'contract.observations[0].time', /no later than maturity/],
    [noteOf({ observations: [{ time: 1 }, { time: 1 }] }), 'contract.observations[1].time', /Merge/],
    [noteOf({ unpaidCoupons: 2 }), 'contract.unpaidCoupons', /needs memory/],
    [noteOf({ put: { strike: 1, watch: 'continuous' } }), 'contract.put.watch', /needs a barrier/],
    [noteOf({ initialSpot: [100, 50] }), 'contract.initialSpot', /market.spot is one number/],
    [pairOf({ initialSpot: [1, 2, 3] }), 'contract.initialSpot', /2 assets/],
    [noteOf({}, {}, { type: 'leland', volatility: 0.2, lelandNumber: 0.3 }), 'model.type', /linear model/],
  ])('%#', (request, path, words) => {
    expect(() => price(request)).toThrow(expect.objectContaining({ path, message: expect.stringMatching(words) }));
  });

  it("every paper's scheme", () => {
    for (const method of Object.values(recipes))
      for (const request of [noteOf(), pairOf()])
        expect(() => price(request, { method })).toThrow(expect.objectContaining({ code: 'unsupported' }));
  });
});
