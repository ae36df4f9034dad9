import { describe, expect, it } from 'vitest';
import { price, solve } from '../../src/index';
import { revalue } from '../../src/risk/index';
import { alternatingDirections } from '../../src/methods/index';

const vanilla = (right, strike, terms?) => ({ type: 'vanilla', right, strike, maturity: 1, ...terms });
const pair = (volatility, correlation) => ({ type: 'black-scholes', volatility, correlation });
const cash = (time, amount) => ({ time, amount });

/** Converged, and within its estimate of a value that may itself be off by `slack`. */
function expectHonest(valuation, truth, slack = 0) {
  expect(valuation.converged).toBe(true);
  expect(Math.abs(valuation.price - truth)).toBeLessThanOrEqual(valuation.errorEstimate + slack);
}

const spread = {
  contract: vanilla('call', 5, { underlying: { weights: [1, -1] } }),
  market: { spot: [100, 92], rate: 0.05, dividends: [[cash(0.25, 2), cash(0.75, 2)], [cash(0.5, 4)]] },
  model: pair([0.3, 0.2], 0.5),
};
const withMarket = (changes, request = spread) => ({ ...request, market: { ...request.market, ...changes } });

const note = {
  contract: {
    type: 'autocallable',
    face: 100,
    maturity: 2,
    initialSpot: [100, 50],
    memory: true,
    put: { strike: 1, barrier: 0.6 },
    observations: [1, 1, 0.95, 0.9].map((callLevel, k) => ({
      time: (k + 1) / 2,
      callLevel,
      coupon: 4.5,
      couponLevel: 0.7,
    })),
  },
  market: {
    spot: [101, 49],
    rate: 0.04,
    dividends: [[cash(0.25, 2.5), cash(1.25, 2.5)], [0.75, 1.75].map((time) => ({ time, fraction: 0.03 }))],
  },
  model: pair([0.25, 0.3], 0.55),
};

// By backward convolution on three grids, and the note by a Fourier series of the surviving density.
it.each([
  ['a spread', spread, 11.78639867, 8e-5],
  [
    'a put on the least, with cash and a fraction on one date',
    {
      contract: vanilla('put', 95, { maturity: 1.5, underlying: 'min' }),
      market: {
        spot: [100, 105],
        rate: 0.04,
        dividendYield: [0, 0.01],
        dividends: [
          [cash(0.5, 4), { time: 0.5, fraction: 0.05 }],
          [
            { time: 0.3, fraction: 0.02 },
            { time: 1.1, fraction: 0.03 },
          ],
        ],
      },
      model: pair([0.25, 0.35], 0.4),
    },
    16.90895431,
    5e-4,
  ],
  [
    'an American call on the greatest',
    {
      contract: vanilla('call', 95, { underlying: 'max', exercise: 'american' }),
      market: { spot: [100, 98], rate: 0.04, dividends: [[cash(0.7, 6)], [{ time: 0.7, fraction: 0.05 }]] },
      model: pair([0.25, 0.3], 0.5),
    },
    19.309394,
    3e-5,
  ],
  ['a worst-of note', note, 95.15964437, 1e-6],
])('prices %s', (_, request, truth, slack) => expectHonest(price(request, { tolerance: 2e-3 }), truth, slack));

// The one-asset engines shift whole functions of the spot, and share no step with the lattice.
describe('a sum with one weight is that asset', () => {
  const american = { exercise: 'american' };
  const bermudan = { exercise: { type: 'bermudan', times: [0.25, 0.5, 0.75] } };
  const observed = { barrier: { type: 'out', lower: 85, times: [0.25, 0.5, 1] } };
  const onOwnDates = [cash(0.25, 2), cash(0.5, 3), { time: 1, fraction: 0.03 }];

  function compare(contract, dividends, volatility, tolerance, jumps?) {
    const type = jumps ? 'merton' : 'black-scholes';
    const one = price(
      { contract, market: { spot: 100, rate: 0.05, dividends }, model: { type, volatility, jumps } },
      { tolerance: 2e-4 },
    );
    const two = price(
      {
        contract: { ...contract, underlying: { weights: [1, 0] } },
        market: { spot: [100, 60], rate: 0.05, dividends: [dividends, [cash(0.5, 2), cash(0.7, 1)]] },
        model: {
          ...pair([volatility, 0.7 * volatility], 0.5),
          type,
          jumps: jumps && { ...jumps, mean: [jumps.mean, 0], stdDev: [jumps.stdDev, 0.1], correlation: 0.3 },
        },
      },
      { tolerance },
    );
    expectHonest(two, one.price, one.errorEstimate);
  }

  it.each([
    ['an American call', vanilla('call', 95, american)],
    ['an American put', vanilla('put', 105, american)],
    ['a Bermudan put', vanilla('put', 105, bermudan)],
    ['an American straddle', { type: 'straddle', strike: 98, maturity: 1, ...american }],
    ['an observed American put', vanilla('put', 105, { ...american, ...observed })],
    [
      'an American put that a dividend can knock out',
      vanilla('put', 105, { ...american, barrier: { type: 'out', lower: 80 } }),
    ],
    ['an up-and-out call', vanilla('call', 90, { barrier: { type: 'out', upper: 130 } })],
    [
      'a Bermudan call that knocks in',
      vanilla('call', 80, { ...bermudan, barrier: { type: 'in', lower: 92, times: [0.25, 0.5] } }),
    ],
    [
      'a chooser',
      { type: 'chooser', maturity: 0.5, choices: [vanilla('call', 95, american), vanilla('put', 100, bermudan)] },
    ],
  ])('for %s with dividends on its own dates, with volatility and without', (_, contract) => {
    compare(contract, onOwnDates, 0.3, 1e-2);
    compare(contract, [...onOwnDates, cash(0.5, 20)], 0, 1e-2);
  });

  it('with an ex-date tomorrow', () => compare(vanilla('call', 80, american), [cash(0.003, 4)], 0.2, 1e-2));

  it('with jumps', () =>
    compare(vanilla('put', 100), onOwnDates, 0.2, 2e-3, { intensity: 0.5, mean: -0.1, stdDev: 0.15 }));

  it.each([
    ['five years of quarterly cash', Array.from({ length: 20 }, (_, k) => cash(k / 4 + 0.1, 2.5))],
    ['more cash than the share is worth', [cash(2, 1000)]],
    ['the whole share', [{ time: 2, fraction: 1 }]],
  ])('where %s can leave nothing', (_, dividends) =>
    compare(vanilla('put', 60, { maturity: 5 }), dividends, 0.4, 1e-2),
  );
});

it('takes proportional dividends on three assets as lower spots', () => {
  const request = { contract: vanilla('put', 95, { underlying: 'min' }), model: pair([0.2, 0.3, 0.25], 0.4) };
  const dividends = [[{ time: 0.2, fraction: 0.1 }], [], [{ time: 1, fraction: 0.05 }]];
  const lower = price({ ...request, market: { spot: [90, 100, 95], rate: 0.03 } });
  expectHonest(
    price({ ...request, market: { spot: [100, 100, 100], rate: 0.03, dividends } }),
    lower.price,
    lower.errorEstimate,
  );
});

it.each([
  ['a geometric mean', vanilla('call', 90, { underlying: 'geometric' })],
  ['an exchange', vanilla('call', 0, { underlying: { weights: [1, -1] } })],
])('pays dividends on %s, which would otherwise be one asset', (_, contract) => {
  const request = { ...spread, contract };
  const lower = price(withMarket({ spot: [90, 92], dividends: [[cash(0, 5), cash(2, 5)], []] }, request));
  expect(lower.diagnostics.method).toBe('closed-form');
  expectHonest(price(withMarket({ dividends: [[{ time: 0.4, fraction: 0.1 }], []] }, request)), lower.price, 1e-9);
});

it('reads dates as the years that they stand for', () => {
  const dividends = [[cash('2027-03-15', 2)], [cash('2026-12-01', 9), cash('2027-05-27', 4)]];
  expect(price(withMarket({ valuationDate: '2027-01-01', dividends })).price).toBeCloseTo(
    price(withMarket({ dividends: [[cash(0.2, 2)], [cash(0.4, 4)]] })).price,
    10,
  );
});

describe.each([
  ['a spread', spread],
  ['a note', note],
])('for %s', (_, request) => {
  const { market, contract } = request;
  const valueOf = (changed) => price(changed, { tolerance: 2e-4 }).price;
  const aged = (years, scale = 1) => ({
    ...request,
    contract: {
      ...contract,
      maturity: contract.maturity - years,
      observations: contract.observations?.map((each) => ({ ...each, time: each.time - years })),
    },
    market: {
      ...market,
      dividends: market.dividends.map((own) =>
        own.map(({ time, amount, fraction }) =>
          amount ? cash(time - years, scale * amount) : { time: time - years, fraction: scale * fraction },
        ),
      ),
    },
  });

  it('gives the Greeks that differences of prices do', () => {
    const { delta, theta, vega } = price(request, { tolerance: 1e-3, greeks: ['vega'] });
    const bySpot = (size) => valueOf(withMarket({ spot: [market.spot[0] + size, market.spot[1]] }, request));
    const [first, second] = request.model.volatility;
    const byVolatility = (size) =>
      valueOf({ ...request, model: { ...request.model, volatility: [first + size, second] } });
    expect(delta[0] / (bySpot(0.5) - bySpot(-0.5))).toBeCloseTo(1, 2);
    expect((0.02 * theta) / (valueOf(aged(0.01)) - valueOf(aged(-0.01)))).toBeCloseTo(1, 2);
    expect((0.01 * vega[0]) / (byVolatility(0.005) - byVolatility(-0.005))).toBeCloseTo(1, 2);
  });

  it('solves over ranges', () => {
    const solution = solve(request, {
      tolerance: 2e-3,
      spotRange: market.spot.map((spot) => ({ min: 0.5 * spot, max: 1.2 * spot })),
    });
    const spot = [0.55 * market.spot[0], 0.6 * market.spot[1]];
    expect(Math.abs(solution.at({ spot }).price - valueOf(withMarket({ spot }, request)))).toBeLessThan(2e-3);
  });

  it('revalues with scaled dividends, and past an ex-date', () => {
    const { base, change } = revalue([{ request, quantity: 1 }], [{ dividendScale: 0.5 }, { days: 109.5 }], {
      tolerance: 2e-3,
    });
    expect(Math.abs(base[0] + change[0] - valueOf(aged(0, 0.5)))).toBeLessThan(2e-3);
    expect(Math.abs(base[0] + change[1] - valueOf(aged(0.3)))).toBeLessThan(2e-3);
  });
});

const wiped = withMarket({ dividends: [[cash(0.5, 90)], []] });
const range = { min: 0.2, max: 0.3 };

it.each([
  [
    'invalid-input',
    'market.dividends',
    'one list for each asset',
    withMarket({ dividends: [cash(0.5, 1), cash(0.7, 1)] }),
  ],
  ['invalid-input', 'market.dividends', 'each of the 2 assets', withMarket({ dividends: [[cash(0.5, 1)]] })],
  ['invalid-input', 'market.dividends[1][0].amount', 'but is -1', withMarket({ dividends: [[], [cash(0.5, -1)]] })],
  [
    'invalid-input',
    'market.dividends[1]',
    'for a future',
    withMarket({ asset: 'future', dividends: [[], [cash(0.5, 1)]] }),
  ],
  [
    'invalid-input',
    'market.dividends[0]',
    'one asset takes a single list',
    {
      contract: vanilla('put', 100),
      market: { spot: 100, rate: 0, dividends: [[]] },
      model: { type: 'black-scholes', volatility: 0.2 },
    },
  ],
  ['unsupported', 'market.dividendModel', 'on one asset', withMarket({ dividendModel: 'escrowed' })],
  [
    'unsupported',
    'market.dividends',
    'uncertain-volatility',
    { ...spread, model: { ...pair([range, range], 0.3), type: 'uncertain-volatility', bound: 'upper' } },
  ],
  [
    'unsupported',
    'market.dividends[0]',
    'at zero',
    {
      ...wiped,
      contract: vanilla('put', 100, { underlying: 'min', barrier: { type: 'out', lower: 0, times: [0.7] } }),
    },
  ],
])('refuses as %s at %s: %s', (code, path, words, request) => {
  expect(() => price(request)).toThrow(
    expect.objectContaining({ code, path, message: expect.stringContaining(words) }),
  );
});

it("is refused by a paper's scheme", () => {
  expect(() => price(spread, { method: alternatingDirections({}) })).toThrow(
    /does not take dividends on several assets/,
  );
});
