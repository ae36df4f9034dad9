import { describe, expect, it } from 'vitest';
import { expectValues, request, revalueOne, vanilla } from './support';

/** A fifth of a year. */
const days = 73;

describe("a barrier's window", () => {
  const put = (type, from, to, terms = {}) =>
    vanilla('put', { barrier: { type, lower: 90, rebate: 1, from, to }, ...terms });
  const later = { maturity: 0.8 };

  it('is touched only once it has opened', () => {
    expectValues(request(put('out', 0.1, 0.5)), [
      [{ spotReturn: -0.15 }, request(put('out', 0.1, 0.5), { spot: 85 })],
      [{ days, spotReturn: -0.15 }, 1],
      [{ days, spotReturn: -0.05 }, request(put('out', 0, 0.3, later), { spot: 95 })],
    ]);
    expectValues(request(put('in', 0.1, 0.15), { spot: 80 }), [
      [{ days }, request(vanilla('put', later), { spot: 80 })],
      [{ days, spotReturn: 0.25 }, Math.exp(-0.04)],
    ]);
  });

  it('is gone once it has closed', () => {
    expectValues(request(put('out', 0, 0.1)), [
      [{ days, spotReturn: -0.05 }, request(vanilla('put', later), { spot: 95 })],
      [{ days, spotReturn: -0.15 }, 1],
    ]);
    expectValues(request(put('out', -1, -0.1)), [
      [{ days, spotReturn: -0.15 }, request(vanilla('put', later), { spot: 85 })],
    ]);
  });

  it('lets the holder exercise before it opens', () => {
    expectValues(request(put('out', 0.1, 0.5, { exercise: 'american' })), [[{ days, spotReturn: -0.15 }, 15]]);
  });
});

describe('a one-touch that pays the asset', () => {
  const touch = { type: 'digital', right: 'put', strike: 90, maturity: 1, pays: 'asset', exercise: 'american' };

  it("pays the scenario's spot, or has paid today's", () => {
    expectValues(request(touch), [[{ days, spotReturn: -0.2 }, 80]]);
    const { base, total } = revalueOne(request(touch, { spot: 80 }), [{ days, spotReturn: 0.5 }]);
    expect([base[0], total[0]]).toEqual([80, 0]);
  });
});

describe('a convertible', () => {
  const bond = (elapsed) => ({
    ...{ type: 'convertible', maturity: 1 - elapsed, face: 100, redemption: 105, conversionRatio: 2 },
    coupons: [{ time: 1 - elapsed, amount: 3, accrualStart: -elapsed }],
    conversion: { from: 0.3 - elapsed },
    calls: [{ from: -elapsed, to: 1 - elapsed, cleanPrice: 100, trigger: 1.3 }],
    dividendPassThrough: { threshold: 0.5 },
  });
  const market = (elapsed, spot, amount = 1) => ({
    spot,
    dividends: [0.1, 0.6].map((time) => ({ time: time - elapsed, amount })),
  });

  it('keeps its terms, and counts the scaled dividends that are passed through as cash', () => {
    expectValues(request(bond(0), market(0, 50)), [
      [{ days, spotReturn: 0.2 }, request(bond(0.2), market(0.2, 60)), 1],
      [{ days, dividendScale: 2 }, request(bond(0.2), market(0.2, 50, 2)), 3],
      [{ dividendScale: 2 }, request(bond(0), market(0, 50, 2))],
      [{ days, spotReturn: 0.4 }, 140, 1],
      [{ days: 500 }, 108, 2],
    ]);
  });
});
