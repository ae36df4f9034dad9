import { describe, expect, it } from 'vitest';
import { price, solve } from '../../src/index';
import { bondScheme } from '../../src/methods/index';
import { errorOf } from '../request/helpers';
import { exactly, expectWithin, requestOf } from '../support';

const TOLERANCE = 1e-3;
const SPREAD = { type: 'tsiveriotis-fernandes', spread: 0.03 };
const HAZARD = { type: 'ayache-forsyth-vetzal', hazardRate: 0.04, recovery: 0.4, stockDrop: 0.5 };
const COUPONS = [1, 2, 3].map((time) => ({ time, amount: 5 }));

const bondOf = ({ contract, ...rest } = {}) =>
  requestOf({ contract: { type: 'convertible', maturity: 3, face: 100, conversionRatio: 1, ...contract }, ...rest });
const softCall = (trigger, cleanPrice = 100, from = 0, to = 3) => ({ from, to, cleanPrice, trigger });

function expectPrice(request, truth: number): void {
  const valuation = price(request, { tolerance: TOLERANCE });
  expect(valuation.converged).toBe(true);
  expectWithin(valuation.price, truth, valuation.errorEstimate + 1e-9);
}

describe('a soft call', () => {
  // Without coupons or a yield, nobody acts below the trigger.
  const knockOut = (spot, upper) => {
    const payoff = { type: 'piecewise-linear', spots: [50, 100, 150], payoffs: [100, 100, 150], maturity: 3 };
    return requestOf({ contract: { ...payoff, barrier: { type: 'out', upper, rebate: upper } }, market: { spot } });
  };

  it.each([90, 125, 129.99])('is a knock-out that pays the shares, from a spot of %d', (spot) => {
    const request = bondOf({ contract: { calls: [softCall(1.3)] }, market: { spot } });
    expectPrice(request, exactly(knockOut(spot, 130)));
    const [below, above] = [-1e-3, 1e-3].map((shift) => exactly(knockOut(spot + shift, 130)));
    expectWithin(price(request).delta, (above - below) / 2e-3, 1e-4);
  });

  it('takes the lowest of overlapping triggers', () => {
    expectPrice(bondOf({ contract: { calls: [softCall(1.5, 90), softCall(1.3, 104)] } }), exactly(knockOut(100, 130)));
  });

  it('is met by a spot on a trigger that rounds upwards', () => {
    const contract = { coupons: COUPONS, calls: [softCall(1.1)] };
    const valuation = price(bondOf({ contract, market: { spot: 110 }, credit: SPREAD }));
    expect(valuation).toMatchObject({ price: 110, delta: 1, bondPart: 0 });
  });

  it('holds the issuer back at a trigger below the call price', () => {
    // The bond is worth more than the call price, so it is called as soon as the spot reaches the trigger.
    const payoff = { type: 'piecewise-linear', spots: [1, 2], payoffs: [150, 150], maturity: 3 };
    const truth = requestOf({
      contract: { ...payoff, barrier: { type: 'out', upper: 93, rebate: 101 } },
      market: { spot: 80 },
    });
    expectPrice(
      bondOf({ contract: { redemption: 150, calls: [softCall(0.93, 101)] }, market: { spot: 80 } }),
      exactly(truth),
    );
  });

  it('lets a trigger pass the nodes that follow the call price', () => {
    const payoff = { type: 'piecewise-linear', spots: [1, 2], payoffs: [158, 158], maturity: 3 };
    const market = { spot: 80, rate: 0 };
    // At no rate, the interest that a call pays is worth the coupon's rate times the mean time to the call.
    const worth = (terms, maturity = 3) => exactly(requestOf({ contract: { ...payoff, maturity, ...terms }, market }));
    const surviving = (time) => worth({ payoffs: [1, 1], barrier: { type: 'out', upper: 93 } }, time);
    const alive = Array.from({ length: 3000 }, (_, k) => surviving((k + 0.5) / 1000)).reduce((a, b) => a + b) / 1000;
    const truth = worth({ barrier: { type: 'out', upper: 93, rebate: 101 } }) + (8 / 3) * (alive - 3 * surviving(3));
    const contract = { redemption: 150, coupons: [{ time: 3, amount: 8 }], calls: [softCall(0.93, 101)] };
    expectPrice(bondOf({ contract, market }), truth);
  });

  it.each([undefined, SPREAD, HAZARD])('is a plain call with a trigger that is always met, under %j', (credit) => {
    const [soft, hard] = [0.001, undefined].map((trigger) =>
      bondOf({ contract: { coupons: COUPONS, calls: [softCall(trigger, 110, 1)] }, credit }),
    );
    expectWithin(price(soft).price, price(hard).price, 2 * TOLERANCE);
  });

  it('is read at later times for what it would cost then', () => {
    const then = (elapsed, spot) =>
      bondOf({
        contract: {
          maturity: 3 - elapsed,
          coupons: COUPONS.map(({ time, amount }) => ({
            time: time - elapsed,
            amount,
            accrualStart: time - elapsed - 1,
          })),
          calls: [softCall(1.02, 100, -elapsed, 3 - elapsed)],
        },
        market: { spot },
        credit: HAZARD,
      });
    const solution = solve(then(0, 95), { timeRange: { min: 0, max: 0.7 }, tolerance: 5e-3 });
    for (const time of [0.2, 0.6])
      expectWithin(solution.at({ spot: 101, time }).price, price(then(time, 101)).price, 6e-3);
  });

  it('is made at the moment that a certain path meets it', () => {
    const contract = { coupons: COUPONS, calls: [softCall(1.13)] };
    const coupons = 5 * Math.exp(-0.05) + 5 * Math.exp(-0.1);
    expectWithin(price(bondOf({ contract, model: { volatility: 0 } })).price, 100 + coupons, 1e-9);
  });
});

describe('a conversion window', () => {
  // The true values are from binomial trees over the window, extrapolated from up to 13,440 steps.
  it.each([
    [1, { spot: 56.7, rate: 0.04, dividendYield: 0.03 }, 0.8, 57.54447],
    [10, { spot: 109.1, rate: 0.01, dividendYield: 0.08 }, 1, 110.89862],
  ])('follows a boundary across many nodes in a step, from day %d of thirty', (day, market, volatility, truth) => {
    const contract = { maturity: 20, conversion: { from: day / 365, to: 30 / 365 } };
    expectPrice(bondOf({ contract, market, model: { type: 'black-scholes', volatility } }), truth);
  });

  const market = { dividendYield: 0.08 };

  it.each([0.2, 0])('at maturity alone makes a bond and a European call, at a volatility of %d', (volatility) => {
    const call = requestOf({
      contract: { right: 'call', strike: 107, maturity: 3 },
      market: { ...market, spot: 130 },
      model: { volatility },
    });
    const contract = { redemption: 107, conversion: { from: 3 } };
    expectPrice(
      bondOf({ contract, market: call.market, model: { volatility } }),
      107 * Math.exp(-0.15) + exactly(call),
    );
  });

  it('that is over leaves a straight bond', () => {
    const request = bondOf({ contract: { conversion: { to: -0.1 } }, market: { spot: 200 }, credit: HAZARD });
    expectWithin(price(request).price, 100 * Math.exp(-3 * (0.05 + 0.04 * 0.6)), TOLERANCE);
  });

  it('leaves a called holder the put, where that is above the call', () => {
    // Below the put's price the bond is worth just that, and above it is called as soon as it is worth its shares.
    const puts = [{ from: 0, to: 3, cleanPrice: 135 }];
    const contract = { conversion: { from: 3 }, calls: [softCall(0.5)], puts };
    const forward = { type: 'forward', strike: 0, maturity: 3 };
    const rest = { market: { ...market, spot: 140 } };
    const barrier = { type: 'out', lower: 135, rebate: 135 };
    expectPrice(bondOf({ contract, ...rest }), exactly(requestOf({ contract: { ...forward, barrier }, ...rest })));
  });

  it('lets the issuer wait while the bond is worth less than its shares', () => {
    const contract = { conversion: { from: 3 }, calls: [softCall(1.3)] };
    const { price: value } = price(bondOf({ contract, market: { ...market, spot: 2000 } }));
    expectWithin(value, 2000 * Math.exp(-0.24), TOLERANCE);
  });
});

describe('dividend pass-through', () => {
  it.each([0.2, 0])('is a coupon that does not accrue, at a volatility of %d', (volatility) => {
    const dividends = [0.5, 1.5].map((time, k) => ({ time, amount: [0.4, 3][k] }));
    const rest = { market: { dividends }, model: { volatility }, credit: SPREAD };
    const coupons = [{ time: 1.5, amount: 2, accrualStart: 1.4 }];
    const passed = price(bondOf({ contract: { dividendPassThrough: { threshold: 1 } }, ...rest }));
    expectWithin(passed.price, price(bondOf({ contract: { coupons }, ...rest })).price, 2 * TOLERANCE);
    expect(passed.accruedInterest).toBe(0);
  });
});

describe('the terms of a convertible', () => {
  it('take dates', () => {
    const market = { valuationDate: '2027-01-01' };
    const [dated, inYears] = [
      { from: '2028-01-01', to: '2028-12-31' },
      { from: 1, to: 2 },
    ].map((conversion) => price(bondOf({ contract: { conversion }, market })).price);
    expect(dated).toBe(inYears);
  });

  it.each([
    [{ calls: [softCall(130)] }, 'contract.calls[0].trigger', 'percentage'],
    [{ calls: [softCall(1.3)], conversionRatio: 0 }, 'contract.calls[0].trigger', 'conversionRatio'],
    [{ puts: [softCall(1.3)] }, 'contract.puts[0].trigger', 'trigger'],
    [{ conversion: { from: 2, to: 1 } }, 'contract.conversion.from', 'no later than its end'],
    [{ conversion: { to: 4 } }, 'contract.conversion.to', 'no later than maturity'],
    [{ dividendPassThrough: { threshold: -1 } }, 'contract.dividendPassThrough.threshold', 'from 0'],
  ])('are refused as %j', (contract, path, words) => {
    const error = errorOf(() => price(bondOf({ contract })));
    expect(error).toMatchObject({ code: 'invalid-input', path });
    expect(error.message).toContain(words);
  });

  it.each([{ calls: [softCall(1.3)] }, { conversion: { to: 2 } }, { dividendPassThrough: { threshold: 0 } }])(
    'are unsupported by a scheme as %j',
    (contract) => {
      const request = bondOf({ contract, market: { dividends: [{ time: 1, amount: 1 }] } });
      expect(errorOf(() => price(request, { method: bondScheme() })).code).toBe('unsupported');
    },
  );
});
