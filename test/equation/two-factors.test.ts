import { describe, expect, it } from 'vitest';
import { call, equationOf, expectPrice, expectValue, priced, put, share } from './helpers';

const other = { start: 95, lower: 0, drift: (_, y) => 0.05 * y, volatility: (_, y) => 0.3 * y };
const pair = (changes) => equationOf({ factors: [share(), other], correlation: 0.5, ...changes });
const onPair = (contract, tolerance = 1e-4) =>
  priced(contract, { volatility: [0.2, 0.3], correlation: 0.5 }, { spot: [100, 95] }, tolerance);

const spot = (volatility) => ({ start: 10, lower: 0, drift: (s) => 0.1 * s, volatility });
const HESTON = { correlation: 0.1, maturity: 0.25, discount: 0.1, exercise: 'american' };

describe('an equation of two factors', () => {
  it("has the value of Ikonen and Toivanen's American put under Heston, in either order", () => {
    const variance = {
      start: 0.0625,
      lower: 0,
      drift: (_, v) => 5 * (0.16 - v),
      volatility: (_, v) => 0.9 * Math.sqrt(v),
    };
    const first = expectValue(
      { ...HESTON, factors: [spot((s, v) => s * Math.sqrt(v)), variance], payoff: put(10) },
      0.520033,
      { tolerance: 1e-4 },
      2e-6,
    );
    const factors = [
      { ...variance, drift: (v) => 5 * (0.16 - v), volatility: (v) => 0.9 * Math.sqrt(v) },
      { ...spot((v, s) => s * Math.sqrt(v)), drift: (_, s) => 0.1 * s },
    ];
    const second = expectValue(
      { ...HESTON, factors, payoff: (_, s) => put(10)(s) },
      0.520033,
      { tolerance: 1e-4 },
      2e-6,
    );
    expect(second.gradient[1]).toBeCloseTo(first.gradient[0], 3);
    expect(second.hessian[0][1]).toBeCloseTo(first.hessian[0][1], 2);
    expect(second.grid.axes[0].nodes).toContain(0.0625);
  });

  it('has the value and the Greeks of a spread', () => {
    const request = onPair({ right: 'call', strike: 3, underlying: { weights: [1, -1] } });
    const { gradient, hessian, theta } = expectPrice(pair({ payoff: (x, y) => call(3)(x - y) }), request);
    gradient.forEach((own, k) => expect(own).toBeCloseTo(request.delta[k], 3));
    expect(hessian[0][1]).toBeCloseTo(request.gamma[0][1], 3);
    expect(theta).toBeCloseTo(request.theta, 1);
  });

  it('averages a step that crosses the factors at a slant', () => {
    const contract = { type: 'digital', right: 'call', strike: 3, cash: 1, underlying: { weights: [1, -1] } };
    expectPrice(pair({ payoff: (x, y) => +(x - y > 3) }), onPair(contract, 1e-5));
  });

  it('exercises a put on the minimum, at any time or on dates', () => {
    const payoff = (x, y) => put(100)(Math.min(x, y));
    const times = [0.5, 1];
    expectPrice(pair({ payoff, exercise: 'american' }), onPair({ underlying: 'min', exercise: 'american' }, 2e-3));
    expectPrice(
      pair({ payoff, exercise: { times } }),
      onPair({ underlying: 'min', exercise: { type: 'bermudan', times } }, 1e-3),
    );
  });

  it('takes barriers on both factors, with values that change', () => {
    // The product of the shares grows at a known rate, whenever it is paid.
    const product = (x, y, t) => (x * y * Math.exp((0.05 + 0.5 * 0.2 * 0.3) * (1 - t))) / 100;
    const factors = [share({ upper: { at: 120, value: product } }), { ...other, lower: { at: 80, value: product } }];
    expectValue(pair({ factors, payoff: product }), product(100, 95, 0));
  });

  it('takes a correlation that changes with time', () => {
    const correlation = (x, y, t) => (t < 0.3 ? -0.8 : 0.9);
    const truth = 95 * Math.exp(0.05 + 0.2 * 0.3 * (-0.8 * 0.3 + 0.9 * 0.7));
    expectValue(pair({ correlation, payoff: (x, y) => (x * y) / 100 }), truth);
  });

  it('discounts at a short rate that is the second factor', () => {
    // Under Vasicek a claim to the share is worth the share.
    const rate = { start: -0.005, drift: (_, r) => 0.2 * (0.03 - r), volatility: 0.015 };
    const factors = [share({ drift: (s, r) => r * s }), rate];
    const decay = (1 - Math.exp(-0.2 * 5)) / 0.2;
    const bond = Math.exp((0.03 - 0.015 ** 2 / 0.08) * (decay - 5) - (0.015 * decay) ** 2 / 0.8 + 0.005 * decay);
    expectValue(
      { factors, correlation: -0.4, maturity: 5, discount: (_, r) => r, payoff: (s) => s - 90 },
      100 - 90 * bond,
    );
  });
});
