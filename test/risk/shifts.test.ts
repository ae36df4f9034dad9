import { describe, expect, it } from 'vitest';
import { price, priceMany } from '../../src/index';
import { recipes } from '../../src/methods/index';
import { revalue } from '../../src/risk/index';
import { american, blackScholes, DIVIDENDS, expectValues, request, revalueOne, surface, vanilla } from './support';

const jumps = { intensity: 0.3, mean: -0.1, stdDev: 0.15 };
const heston = (root) => ({ type: 'heston', v0: root ** 2, kappa: 2, theta: 0.04, volOfVol: 0.3, correlation: -0.5 });
const butterfly = { type: 'butterfly', strikes: [85, 100, 115], maturity: 0.5 };
const party = { hazardRate: 0.03, recovery: 0.4 };
const paying = { dividends: DIVIDENDS };
const onTwo = (underlying, terms) => (volatility, spot, rate) =>
  request(
    vanilla('put', { underlying, maturity: 0.5, ...terms }),
    { spot: [spot, 0.9 * spot], rate, dividendYield: [0.02, 0] },
    { type: 'black-scholes', volatility: [volatility, volatility + 0.1], correlation: 0.3 },
  );
const onOne =
  (contract, changes = {}, model: (volatility: number, rate: number) => object = blackScholes, credit?) =>
  (volatility, spot, rate) => ({ ...request(contract, { ...changes, spot, rate }, model(volatility, rate)), credit });

/** Each makes its request from a volatility, a spot and a rate. */
const KINDS = {
  european: onOne(vanilla('call')),
  american: onOne(american),
  'an American call with a yield': onOne(vanilla('call', { exercise: 'american' }), { dividendYield: 0.08 }),
  dividends: onOne(american, paying),
  escrow: onOne(american, { ...paying, dividendModel: 'escrowed' }),
  'an escrowed Bermudan': onOne(vanilla('put', { exercise: { type: 'bermudan', times: [0.3, 0.6] } }), {
    ...paying,
    dividendModel: 'escrowed',
  }),
  future: onOne(american, { asset: 'future' }),
  'knock-out': onOne(vanilla('call', { barrier: { type: 'out', lower: 90, rebate: 1 } })),
  'knock-in': onOne(vanilla('put', { exercise: 'american', barrier: { type: 'in', lower: 90 } })),
  chooser: onOne({ type: 'chooser', maturity: 0.5, choices: [vanilla('call'), american] }),
  asian: onOne({ type: 'asian', right: 'call', strike: 100, maturity: 1, fixings: [0, 0.5, 1] }),
  convertible: onOne({ type: 'convertible', maturity: 2, face: 100, conversionRatio: 1 }, {}, blackScholes, {
    type: 'tsiveriotis-fernandes',
    spread: 0.02,
  }),
  'a curve': onOne(american, {}, (level) => blackScholes({ times: [0.5, 1], values: [level, level + 0.02] })),
  'local volatility': onOne(american, {}, (level) => ({ type: 'local-volatility', volatility: surface(level) })),
  merton: onOne(american, {}, (volatility) => ({ type: 'merton', volatility, jumps })),
  'a Heston European': onOne(vanilla('put'), {}, heston),
  'a Heston American': onOne({ ...american, maturity: 0.25 }, {}, heston),
  'uncertain volatility': onOne(butterfly, {}, (level) => ({
    type: 'uncertain-volatility',
    bound: 'lower',
    volatility: { min: level - 0.03, max: level + 0.03 },
  })),
  leland: onOne(butterfly, {}, (volatility) => ({ type: 'leland', volatility, lelandNumber: 0.3 })),
  'borrow-lend': onOne({ type: 'straddle', strike: 100, maturity: 1 }, {}, (volatility, rate) => ({
    ...{ type: 'borrow-lend', bound: 'upper', volatility },
    ...{ borrowRate: rate + 0.02, stockBorrowFee: 0.004 },
  })),
  xva: onOne({ type: 'forward', strike: 100, maturity: 1 }, {}, blackScholes, {
    ...{ type: 'xva', own: party, counterparty: party, fundingSpread: 0.01 },
  }),
  'the least of two': onTwo('min', {}),
  'a geometric mean': onTwo('geometric', { exercise: 'american' }),
  'an exchange': onTwo({ weights: [1, -1] }, { strike: 0, exercise: 'american' }),
};
const LOOSE = { 'a Heston American': 1e-2, 'the least of two': 1e-2 };

const MOVES = [
  [0, -0.15, 0],
  [0, 0.1, 0],
  [0.002, 0.1, 0],
  [0, 0, 0.001],
  [0.3, -0.15, -0.02],
];

describe('shifts of the spot, the volatility and the rate', () => {
  it.each(Object.keys(KINDS))('agree with price for %s', (name) => {
    const make = KINDS[name];
    const cases = MOVES.map(([volatilityShift, spotReturn, rateShift]): [object, object] => [
      { volatilityShift, spotReturn, rateShift },
      make(0.2 + volatilityShift, 100 * (1 + spotReturn), 0.05 + rateShift),
    ]);
    expectValues(make(0.2, 100, 0.05), cases, { tolerance: LOOSE[name] ?? 1e-3 });
  });

  it('agree with priceMany over a ladder of dividend Americans', () => {
    const book = [80, 100, 125].flatMap((strike) =>
      [0.03, 0.3, 2].flatMap((maturity) => ['call', 'put'].map((right) => ({ ...american, right, strike, maturity }))),
    );
    const scenarios = [-0.05, 0, 0.05].flatMap((volatilityShift) =>
      Array.from({ length: 21 }, (_, k) => ({ volatilityShift, spotReturn: 0.02 * (k - 10) })),
    );
    const { base, change } = revalue(
      book.map((contract) => ({ request: request(contract, paying), quantity: -2 })),
      scenarios,
    );
    const requests = scenarios.flatMap(({ volatilityShift, spotReturn }) =>
      book.map((each) =>
        request(each, { ...paying, spot: 100 + 100 * spotReturn }, blackScholes(0.2 + volatilityShift)),
      ),
    );
    const misses = priceMany(requests, { tolerance: 2e-4 }).map((each, k) =>
      Math.abs(each.price + (base[k % book.length] + change[k]) / 2),
    );
    expect(Math.max(...misses)).toBeLessThan(1e-3);
  });

  it('stop a volatility at zero, and reach spots far apart', () => {
    const forward = 100 - 100 * Math.exp(-0.05);
    expectValues(request(vanilla('call')), [[{ volatilityShift: -0.5 }, forward]]);
    expectValues(request(american, paying), [
      [{ volatilityShift: -0.5, spotReturn: -0.3 }, request(american, { ...paying, spot: 70 }, blackScholes(0))],
      [{ spotReturn: -0.99 }, request(american, { ...paying, spot: 1 })],
      [{ spotReturn: -0.7 }, request(american, { ...paying, spot: 30 })],
      [{ spotReturn: 50 }, 0],
    ]);
  });

  it('reach the end of a wide range of spots at a lower volatility', () => {
    const dividends = [
      { time: 0.001, amount: 2 },
      { time: 0.09, amount: 0.5 },
    ];
    const held = request(
      { ...american, maturity: 0.1 },
      { rate: 0, dividendYield: 0.03, dividends },
      blackScholes(0.03),
    );
    expectValues(held, [
      [{ volatilityShift: -0.002 }, 2.7936413],
      [{ volatilityShift: -0.002, spotReturn: 2 }, 0],
    ]);
  });

  it('hold at a lower volatility after a dividend that may take the whole share', () => {
    const under = (volatility) =>
      request({ ...american, strike: 50 }, { dividends: [{ time: 0.25, amount: 70 }] }, blackScholes(volatility));
    expectValues(under(0.2), [[{ volatilityShift: -0.02 }, under(0.18)]]);
  });

  it('stop a forward volatility at zero', () => {
    const held = request(vanilla('put'), { rate: 0 }, blackScholes({ times: [0.5, 1], values: [0.3, 0.22] }));
    const firstHalf = request(vanilla('put', { maturity: 0.5 }), { rate: 0 }, blackScholes(0.2));
    expectValues(held, [[{ volatilityShift: -0.1 }, firstHalf]]);
  });

  it('run a named method, and fall back on the default once the contract has expired', () => {
    const options = { method: recipes['christara-leung'] };
    const moved = request(american, { spot: 90 }, blackScholes(0.201));
    const cases: [object, unknown][] = [
      [{ spotReturn: -0.1, volatilityShift: 0.001 }, moved],
      [{ spotReturn: -0.1, days: 400 }, 10],
    ];
    expectValues(request(american), cases, options);
    const [{ error }] = revalueOne(KINDS.asian(0.2, 100, 0.05), [{}], options).errors;
    expect(error).toMatchObject({ code: 'unsupported', path: 'options.method' });
  });
});

describe('yields and dividends', () => {
  it('move as by hand', () => {
    const held = (scale, dividendYield) =>
      request(vanilla('call', { exercise: 'american' }), {
        dividendYield,
        dividends: [
          { time: 0.3, amount: 2 * scale },
          { time: 0.8, fraction: 0.02 * scale },
        ],
      });
    expectValues(held(1, 0), [
      [{ dividendScale: 0 }, held(0, 0)],
      [
        { dividendScale: 1.01, spotReturn: 0.1 },
        { ...held(1.01, 0), market: { ...held(1.01, 0).market, spot: 110 } },
      ],
      [{ dividendScale: 1.5, yieldShift: 0.03 }, held(1.5, 0.03)],
      [{ yieldShift: -0.001 }, held(1, -0.001)],
    ]);
  });

  it('scale a fraction that is close to the whole share', () => {
    const paid = (fraction) => request(american, { dividends: [{ time: 0.5, fraction }] });
    expectValues(paid(0.95), [[{ dividendScale: 1.01 }, paid(0.9595)]]);
  });

  it('leave a future alone', () => {
    const { total, errorEstimate } = revalueOne(request(american, { asset: 'future' }), [{ yieldShift: 0.01 }]);
    expect([total[0], errorEstimate[0]]).toEqual([0, 0]);
  });
});

describe('a window', () => {
  const window = { min: 0.25, max: 0.75 };
  const times = [0.25, 0.75, 1];
  const raised = (level, size) => [level, level + (2 / 3) * size, level + size / 2];
  const volatilities = [0.2, Math.sqrt((0.04 + 2 * 0.09) / 3), Math.sqrt((0.04 + 0.09) / 2)];

  it('shifts forward values alone', () => {
    expectValues(request(american), [
      [{ rateShift: 0.03, window }, request(american, { rate: { times, values: raised(0.05, 0.03) } })],
      [{ rateShift: 1e-3, window }, request(american, { rate: { times, values: raised(0.05, 1e-3) } })],
      [{ yieldShift: 0.03, window }, request(american, { dividendYield: { times, values: raised(0, 0.03) } })],
      [{ volatilityShift: 0.1, window }, request(american, {}, blackScholes({ times, values: volatilities }))],
    ]);
  });

  const flat = { spots: [100], times: [0], values: [[0.2]] };
  it.each([
    [{ type: 'local-volatility', volatility: flat }],
    [{ type: 'uncertain-volatility', bound: 'upper', volatility: { min: 0.1, max: 0.2 } }],
    [{ type: 'leland', volatility: 0.2, lelandNumber: 0 }],
    [{ type: 'borrow-lend', bound: 'upper', volatility: 0.2, borrowRate: 0.05, stockBorrowFee: 0 }],
  ])('gives the curves of Black-Scholes under %j', (model) => {
    const rate = { times, values: raised(0.05, 0.02) };
    const curve = blackScholes({ times, values: volatilities });
    const scenario = { volatilityShift: 0.1, rateShift: 0.02, window };
    expectValues(request(american, {}, model), [[scenario, request(american, { rate }, curve)]]);
    const asian = { type: 'asian', right: 'call', strike: 100, maturity: 1 };
    if (model.type !== 'borrow-lend')
      expectValues(request(asian, {}, model), [[scenario, request(asian, { rate }, curve)]]);
  });

  it('adds its variance to a European under jumps, on one asset and on two', () => {
    const scenario = { volatilityShift: 0.1, window };
    const under = (volatility) => request(vanilla('put'), {}, { type: 'merton', volatility, jumps });
    expectValues(under(0.2), [[scenario, under(volatilities[2])]]);
    const pair = { intensity: 0.3, mean: [-0.1, 0], stdDev: [0.1, 0.1], correlation: 0 };
    const onPair = (level) =>
      request(
        vanilla('put', { underlying: 'min' }),
        { spot: [100, 100] },
        { type: 'merton', volatility: [level, level], correlation: 0.3, jumps: pair },
      );
    expectValues(onPair(0.2), [[scenario, onPair(volatilities[2])]], { tolerance: 1e-2 });
  });

  it.each(['dividends', 'knock-out', 'local volatility', 'a Heston European'])(
    'has buckets that add up for %s',
    (name) => {
      const edges = [0, 0.3, 0.6, 1, 5];
      const shift = { volatilityShift: 1e-5, rateShift: 1e-5 };
      const buckets = edges.slice(1).map((max, k) => ({ ...shift, window: { min: edges[k], max } }));
      const { total } = revalueOne(KINDS[name](0.2, 100, 0.05), [
        ...buckets,
        { volatilityShift: 1e-5 },
        { rateShift: 1e-5 },
      ]);
      expect(total[3]).toBe(0);
      const miss = total[0] + total[1] + total[2] - total[4] - total[5];
      expect(Math.abs(miss)).toBeLessThan(3e-3 * (Math.abs(total[4]) + Math.abs(total[5])));
    },
  );
});

describe('small differences', () => {
  const barrier = { ...american, barrier: { type: 'out', upper: 120 } };
  const CASES = {
    plain: (level) => request(american, {}, blackScholes(level)),
    'a put in the money': (level) => request({ ...american, strike: 112 }, paying, blackScholes(level)),
    'a call with dividends': (level) =>
      request({ ...american, right: 'call', strike: 90 }, { ...paying, rate: 0.01 }, blackScholes(level)),
    barrier: (level) => request(barrier, paying, blackScholes(level)),
    'local volatility': (level) => request(american, paying, { type: 'local-volatility', volatility: surface(level) }),
  };
  const levels = Array.from({ length: 9 }, (_, k) => 0.2 + 0.002 * k);

  it.each(Object.keys(CASES))('give a volga that is smooth as the volatility moves: %s', (name) => {
    const volgas = levels.map((level) => {
      const { total } = revalueOne(CASES[name](level), [{ volatilityShift: 1e-3 }, { volatilityShift: -1e-3 }]);
      return (total[0] + total[1]) * 1e6;
    });
    const at = (level) => price(CASES[name](level), { tolerance: 1e-5 }).price;
    const truth = (at(0.198) + at(0.218) - 2 * at(0.208)) / 1e-4;
    const allowed = 0.3 + 0.02 * Math.abs(truth);
    expect(Math.abs(volgas[4] - truth)).toBeLessThan(allowed);
    for (let k = 1; k < 8; k++) expect(Math.abs((volgas[k - 1] + volgas[k + 1]) / 2 - volgas[k])).toBeLessThan(allowed);
  });

  it('leave an option that is exercised at its payoff, though a greater volatility would hold it', () => {
    const { exerciseBoundary } = price(request(american, {}, blackScholes(0.602)));
    const held = request(american, { spot: exerciseBoundary }, blackScholes(0.6));
    const { total } = revalueOne(held, [{ volatilityShift: 1e-3 }, { volatilityShift: -1e-3 }]);
    expect([...total]).toEqual([0, 0]);
  });

  it('are as smooth around a large shift', () => {
    const shifts = [0.099, 0.1, 0.101].map((volatilityShift) => ({ volatilityShift }));
    const { total } = revalueOne(CASES.barrier(0.2), shifts);
    const { volga } = price(CASES.barrier(0.3), { greeks: ['volga'], greekTolerance: 1e-2 });
    expect(((total[0] + total[2] - 2 * total[1]) * 1e6) / volga).toBeCloseTo(1, 1);
  });

  it.each([...Object.keys(CASES), 'convertible', 'the least of two'])('give the Greeks however tiny: %s', (name) => {
    const held = CASES[name]?.(0.2) ?? KINDS[name](0.2, 100, 0.05);
    const scenarios = [{ spotReturn: 1e-6 }, { spotReturn: -1e-6 }, { days: 1e-4 }, { rateShift: 1e-8 }];
    const { total } = revalueOne(held, scenarios);
    const truth = price(held, { greeks: ['rho'], relativeTolerance: name in CASES ? 1e-6 : undefined });
    const spots = [held.market.spot].flat();
    const cashGamma = [truth.gamma].flat(2).reduce((sum, each, k) => sum + each * spots[k % 2] * spots[k >> 1], 0);
    const found = [(total[0] + total[1]) * 1e12, total[2] * 365e4, total[3] * 1e8];
    [cashGamma, truth.theta, truth.rho].forEach((each, k) => expect(Math.abs(found[k] / each - 1)).toBeLessThan(0.02));
  });

  it('give the slope by the dividends', () => {
    const at = (scale) => {
      const dividends = DIVIDENDS.map(({ time, amount }) => ({ time, amount: scale * amount }));
      return price(request(barrier, { dividends }), { tolerance: 1e-5 }).price;
    };
    const { total } = revalueOne(CASES.barrier(0.2), [{ dividendScale: 1 + 1e-7 }]);
    expect((total[0] * 1e7) / ((at(1.05) - at(0.95)) / 0.1)).toBeCloseTo(1, 2);
  });

  it('vanish exactly in a scenario that changes nothing', () => {
    const zero = { spotReturn: 0, volatilityShift: 0, rateShift: 0, yieldShift: 0, dividendScale: 1, days: 0 };
    const positions = Object.keys(CASES).map((name) => ({ request: CASES[name](0.2), quantity: -3 }));
    const { change, errorEstimate } = revalue(positions, [{}, zero, { volatilityShift: 1e-3, spotReturn: 0.1 }]);
    expect([...change.subarray(0, 10), ...errorEstimate.subarray(0, 2)]).toEqual(Array(12).fill(0));
  });
});
