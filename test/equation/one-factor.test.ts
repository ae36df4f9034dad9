import { describe, expect, it } from 'vitest';
import { equationValue } from '../../bench/truth/equations/index.mjs';
import { solveEquation } from '../../src/equation/index';
import { call, equationOf, expectPrice, expectValue, priced, put, share } from './helpers';

const digital = (strike, changes = {}) => priced({ type: 'digital', right: 'call', strike, cash: 1, ...changes });
const cir = (start) => ({ start, lower: 0, drift: (r) => 0.3 * (0.04 - r), volatility: (r) => 0.4 * Math.sqrt(r) });

/** The bond's value is A exp(-B r). */
function cirBond(maturity) {
  const gamma = Math.sqrt(0.3 ** 2 + 2 * 0.4 ** 2);
  const grown = Math.expm1(gamma * maturity);
  const below = (gamma + 0.3) * grown + 2 * gamma;
  const A = ((2 * gamma * Math.exp(((0.3 + gamma) * maturity) / 2)) / below) ** ((2 * 0.3 * 0.04) / 0.4 ** 2);
  return { A, B: (2 * grown) / below };
}

describe('an equation of one factor', () => {
  it('has the value and the Greeks of an American put', () => {
    const { gradient, hessian, theta } = expectValue(
      equationOf({ exercise: 'american' }),
      6.0903706,
      { tolerance: 1e-4 },
      1e-7,
    );
    const request = priced({ exercise: 'american' });
    expect(gradient[0]).toBeCloseTo(request.delta, 4);
    expect(hessian[0][0]).toBeCloseTo(request.gamma, 4);
    expect(theta).toBeCloseTo(request.theta, 2);
  });

  it('is the payoff where the holder exercises', () => {
    const solution = solveEquation(equationOf({ exercise: 'american', factors: [share({ start: 70 })] }));
    expect(solution).toMatchObject({ value: 30, theta: 0, converged: true });
    expect(solution.gradient[0]).toBeCloseTo(-1, 9);
  });

  it('finds both ends of an exercise region under a negative rate', () => {
    const equation = equationOf({
      factors: [share({ drift: (s) => 0.03 * s })],
      discount: -0.01,
      maturity: 5,
      exercise: 'american',
    });
    expectPrice(
      equation,
      priced({ exercise: 'american', maturity: 5 }, {}, { rate: -0.01, dividendYield: -0.04 }, 1e-5),
    );
  });

  it('takes CEV with absorption at zero', () => {
    const model = { type: 'cev', volatility: 8, beta: 0.5 };
    const contract = { type: 'vanilla', right: 'put', strike: 100, maturity: 3 };
    const truth = equationValue({ contract, market: { spot: 100, rate: 0.05 }, model, scale: 100 });
    expectValue(
      equationOf({ maturity: 3, factors: [share({ volatility: (s) => 8 * Math.sqrt(s) })] }),
      truth,
      {},
      1e-7,
    );
  });

  it.each([0.03, 1e-7, 0])('takes a bond under CIR from %d, with the Feller condition broken', (start) => {
    const { A, B } = cirBond(10);
    const truth = A * Math.exp(-B * start);
    const { gradient, hessian } = expectValue(
      { factors: [cir(start)], maturity: 10, discount: (r) => r, payoff: 1 },
      truth,
    );
    expect(gradient[0] / (-B * truth)).toBeCloseTo(1, 3);
    expect(hessian[0][0] / (B * B * truth)).toBeCloseTo(1, 1);
  });

  it('follows a payoff that grows fast', () => {
    const equation = equationOf({ factors: [share({}, 0.4)], maturity: 2, payoff: (s) => (s / 100) ** 4 });
    expectValue(equation, Math.exp((3 * 0.05 + 6 * 0.4 ** 2) * 2));
  });

  it('does not converge where the value depends on what happens at infinity', () => {
    const equation = equationOf({ factors: [share({ volatility: (s) => 0.01 * s * s })], payoff: call(100) });
    expect(solveEquation(equation).converged).toBe(false);
  });

  it('exercises on dates, also where that pays a step', () => {
    const times = [0.2, 0.45, 0.7, 1];
    const exercise = { type: 'bermudan', times };
    expectPrice(equationOf({ exercise: { times } }), priced({ exercise }));
    expectPrice(equationOf({ exercise: { times }, payoff: (s) => +(s > 111.1) }), digital(111.1, { exercise }));
  });

  it('exercises in a window that the reward states', () => {
    const equation = equationOf({ exercise: 'american', exerciseValue: (s, t) => (t < 0.4 ? 0 : put(100)(s)) });
    expectPrice(equation, priced({ exercise: { type: 'american', from: 0.4 } }));
  });

  it('pays a barrier its value, which may change with time', () => {
    const barrier = { type: 'out', lower: 80, upper: 130, rebate: 2 };
    const factors = [share({ lower: { at: 80, value: 2 }, upper: { at: 130, value: 2 } })];
    expectPrice(equationOf({ factors }), priced({ barrier }));
    const forward = (s, t) => s - 90 * Math.exp(-0.05 * (1 - t));
    const held = [share({ lower: { at: 85, value: forward } })];
    expectValue(equationOf({ factors: held, payoff: (s) => s - 90 }), forward(100, 0));
  });

  it('reads a range on both sides of the exercise boundary', () => {
    const solution = solveEquation(equationOf({ exercise: 'american' }), {
      range: { min: 60, max: 140 },
      tolerance: 1e-4,
    });
    for (const spot of [60, 80.5, 81.3, 97, 140])
      expect(Math.abs(solution.at([spot]) - priced({ exercise: 'american' }, {}, { spot }).price)).toBeLessThan(1e-4);
    expect(() => solution.at([141])).toThrow(/point\[0\] must be within the ends of options.range/);
  });

  it('reads any point without a range, and has a grid to plot', () => {
    const solution = solveEquation(equationOf(), { tolerance: 1e-4 });
    for (const spot of [101, 30, 300])
      expect(Math.abs(solution.at([spot]) - priced({}, {}, { spot }).price)).toBeLessThan(1e-4);
    const { axes, values } = solution.grid;
    const node = axes[0].nodes.findIndex((x) => x > 110);
    expect(values[node]).toBeCloseTo(priced({}, {}, { spot: axes[0].nodes[node] }).price, 3);
  });

  it('is the payoff at maturity', () => {
    const solution = solveEquation(equationOf({ maturity: 0, payoff: put(110) }));
    expect([solution.value, solution.errorEstimate, solution.at([105])]).toEqual([10, 0, 5]);
  });
});

describe('what an equation does not announce', () => {
  it.each([77.7, 100, 100.001, 131.3])('a step in the payoff at %d', (strike) => {
    expectPrice(equationOf({ payoff: (s) => +(s > strike) }), digital(strike), { tolerance: 1e-6 });
  });

  it('a lone band a thousandth of a deviation wide', () => {
    const equation = equationOf({ payoff: (s) => 1000 * +(s > 107.31 && s < 107.33) });
    expectValue(equation, 1000 * (digital(107.31).price - digital(107.33).price), { tolerance: 1e-5 });
  });

  it('a narrow smooth peak', () => {
    const [width, centre] = [0.003, 0.337];
    const equation = {
      factors: [{ start: 0, drift: 0, volatility: 1 }],
      maturity: 1,
      payoff: (x) => Math.exp(-(((x - centre) / width) ** 2) / 2),
    };
    const variance = 1 + width ** 2;
    expectValue(equation, (width / Math.sqrt(variance)) * Math.exp(-(centre ** 2) / (2 * variance)), {
      tolerance: 1e-7,
    });
  });

  it('a step in the volatility', () => {
    // Oscillating Brownian motion from its threshold ends above it with a chance of below / (below + above).
    const factors = [{ start: 0.123, drift: 0, volatility: (x) => (x < 0.123 ? 1 : 3) }];
    expectValue({ factors, maturity: 1, payoff: (x) => +(x > 0.123) }, 1 / 4, { tolerance: 1e-6 });
  });

  it('a volatility that is high for one day, given by a rest parameter too', () => {
    const volatility = (s, t) => s * (t > 0.3 && t < 0.3 + 1 / 365 ? 2 : 0.2);
    const truth = priced({}, { volatility: Math.sqrt((364 * 0.04 + 4) / 365) });
    expectPrice(equationOf({ factors: [share({ volatility })] }), truth);
    const hidden = (...point) => point[0] * (point[1] < 0.37 ? 0.1 : 0.3);
    expectPrice(
      equationOf({ factors: [share({ volatility: hidden })] }),
      priced({}, { volatility: Math.sqrt(0.37 * 0.01 + 0.63 * 0.09) }),
    );
  });

  it('a cash flow in a corridor far from the start, for a while', () => {
    const [from, to, count] = [0.55, 0.7, 8];
    const inCorridor = (maturity) => digital(125, { maturity }).price - digital(128, { maturity }).price;
    const weights = Array.from({ length: count + 1 }, (_, k) => (k % count ? 2 + 2 * (k % 2) : 1));
    const simpson = weights.reduce((sum, weight, k) => sum + weight * inCorridor(from + (k * (to - from)) / count), 0);
    const cashFlow = (s, t) => +(s > 125 && s < 128 && t > from && t < to);
    expectValue(equationOf({ payoff: 0, cashFlow }), (simpson * (to - from)) / (3 * count), { tolerance: 1e-7 });
  });

  it('calls a function that takes no time far less often than there are node-steps', () => {
    let calls = 0;
    const factors = [share({ volatility: (s) => (calls++, 0.2 * s) })];
    const { nodes, steps } = solveEquation(equationOf({ factors, exercise: 'american' }), {
      tolerance: 1e-5,
    }).diagnostics;
    expect(calls).toBeLessThan(3 * nodes[0] + 2000);
    expect(steps).toBeGreaterThan(100);
  });
});
