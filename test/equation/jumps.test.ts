import { describe, expect, it } from 'vitest';
import { call, equationOf, expectPrice, expectValue, priced, share } from './helpers';

const cgmy = (C, G, M, Y) => ({
  kind: 'proportional',
  density: (y) => (C * Math.exp(y < 0 ? G * y : -M * y)) / Math.abs(y) ** (1 + Y),
});
const normal = ({ intensity, mean, stdDev }) => ({
  kind: 'proportional',
  density: (y) => (intensity * Math.exp(-(((y - mean) / stdDev) ** 2) / 2)) / (stdDev * Math.sqrt(2 * Math.PI)),
});
const pureJumps = { factors: [share({ drift: (s) => 0.1 * s, volatility: 0 })], discount: 0.1 };
const CRASH = { intensity: 0.1, mean: -0.9, stdDev: 0.45 };
const underMerton = (contract, jumps = CRASH) => priced(contract, { type: 'merton', jumps }, {}, 2e-5);

describe('an equation with jumps', () => {
  // The Fourier values of Fang and Oosterlee (2008).
  it.each([
    [0.5, 19.812948843],
    [1.5, 49.790905469],
    [1.98, 99.99990551],
  ])('has the value of a call under CGMY with Y = %d', (Y, truth) => {
    expectValue(equationOf({ ...pureJumps, payoff: call(100), jumps: cgmy(1, 5, 5, Y) }), truth);
  });

  it('has the value of a call under variance gamma', () => {
    const [tilt, root] = [0.14 / 0.12 ** 2, Math.sqrt(0.14 ** 2 / 0.12 ** 4 + 2 / (0.2 * 0.12 ** 2))];
    expectValue(
      equationOf({ ...pureJumps, payoff: call(90), jumps: cgmy(5, root - tilt, root + tilt, 0) }),
      19.099354724,
    );
  });

  it('finds a density that is one narrow peak', () => {
    const jumps = { intensity: 0.5, mean: -0.37, stdDev: 0.002 };
    expectPrice(equationOf({ jumps: normal(jumps) }), underMerton({}, jumps));
  });

  it('exercises early, and has theta', () => {
    const request = underMerton({ exercise: 'american' });
    expect(expectPrice(equationOf({ jumps: normal(CRASH), exercise: 'american' }), request).theta).toBeCloseTo(
      request.theta,
      2,
    );
  });

  it('pays only the rebate after a jump across a barrier at which the holder would have exercised', () => {
    const equation = equationOf({
      jumps: normal(CRASH),
      exercise: 'american',
      factors: [share({ lower: { at: 88, value: 1 } })],
    });
    expectPrice(equation, underMerton({ exercise: 'american', barrier: { type: 'out', lower: 88, rebate: 1 } }));
  });

  it('takes upward jumps from an end', () => {
    const factors = [{ start: 0.01, lower: 0, drift: (r) => 0.5 * (0.1 - r), volatility: (r) => 0.3 * Math.sqrt(r) }];
    const jumps = { kind: 'additive', density: (y) => (y > 0 ? (100 * Math.exp(-50 * y)) / 2 : 0) };
    // The second moment m solves m' = (2 kappa theta + sigma^2) mean - 2 kappa m + the jumps' variance.
    const [rate, jumped, decay] = [0.1 + 0.09, 2 / 50 ** 2, Math.exp(-1)];
    const truth = 1e-4 * decay ** 2 + (0.1 * rate + jumped) * (1 - decay ** 2) - 0.09 * rate * 2 * (decay - decay ** 2);
    expectValue({ factors, jumps, maturity: 2, payoff: (r) => r * r }, truth);
  });
});
