import { describe, it } from 'vitest';
import { normalCdf as N } from '../../bench/truth/normal.mjs';
import { equationOf, expectPrice, expectValue, priced, put, share } from './helpers';

const WIENER = { start: 0, drift: 0, volatility: 1 };
const bell = (y, mean, deviation) =>
  Math.exp(-(((y - mean) / deviation) ** 2) / 2) / (deviation * Math.sqrt(2 * Math.PI));
const onWiener = (changes) => ({ factors: [WIENER], maturity: 1, payoff: 0, ...changes });
const onTwo = (changes) => onWiener({ factors: [WIENER, WIENER], ...changes });

function simpson(of, from, to, count = 200) {
  let sum = of(from) + of(to);
  for (let k = 1; k < count; k++) sum += (k % 2 ? 4 : 2) * of(from + (k * (to - from)) / count);
  return (sum * (to - from)) / (3 * count);
}

describe('the survey of an equation finds', () => {
  it('a seasonal volatility over whole years', () => {
    const factors = [share({ volatility: (s, t) => 0.2 * s * (1 + 0.9 * Math.cos(2 * Math.PI * t)) })];
    const truth = priced({ maturity: 8, strike: 70 }, { volatility: 0.2 * Math.sqrt(1.405) });
    expectPrice(equationOf({ factors, maturity: 8, payoff: put(70) }), truth);
  });

  it.each([16, 28, 32])('a seasonal cash flow over %d years', (maturity) => {
    const equation = equationOf({ maturity, payoff: 100, cashFlow: (_, t) => 5 + 2 * Math.sin(2 * Math.PI * t) });
    const truth = 100 + (4 * Math.PI * -Math.expm1(-0.05 * maturity)) / (0.05 ** 2 + 4 * Math.PI ** 2);
    expectValue(equation, truth, { tolerance: 1e-2 });
  });

  it.each([1e-3, 1, 1e4])('a second kind of jump, far from the first, at a scale of %d', (scale) => {
    const jumps = { kind: 'additive', density: (y) => bell(y, 0, scale) + 0.01 * bell(y, 50 * scale, 2 * scale) };
    const factors = [{ ...WIENER, volatility: scale }];
    expectValue(onWiener({ factors, jumps, payoff: (x) => (x / scale) ** 2 }), 27.04);
  });

  it('jumps of nearly one size, or none', () => {
    const payoff = (x) => x * x;
    const density = (y) => (y > -0.305 && y < -0.3 ? 200 : 0);
    expectValue(onWiener({ payoff, jumps: { kind: 'additive', density } }), 1 + (200 * (0.305 ** 3 - 0.3 ** 3)) / 3);
    expectValue(onWiener({ payoff, jumps: { kind: 'additive', density: () => 0 } }), 1);
  });

  it('what a barrier pays where jumps land', () => {
    // Between jumps the factor hardly moves, and any jump crosses the barrier.
    const lower = { at: -1, value: (x) => 100 * +(x > -3.1 && x < -3) };
    const factors = [{ start: 0, drift: -3, volatility: 0.08, lower }];
    const jumps = { kind: 'additive', density: (y) => +(y > -3.5 && y < -2.5) };
    expectValue(onWiener({ factors, jumps }), -10 * Math.expm1(-1), { tolerance: 0.05 });
  });

  it('a barrier that pays in a short window, and only for some values of the other factor', () => {
    const upper = { at: 0.5, value: (_, y, t) => (t > 0.35 && t < 0.36 ? 100 * Math.max(y, 0) : 0) };
    const truth = simpson(
      (t) => (0.5 / t) * bell(0.5, 0, Math.sqrt(t)) * 100 * Math.sqrt(t / (2 * Math.PI)),
      0.35,
      0.36,
    );
    expectValue(onTwo({ factors: [{ ...WIENER, upper }, WIENER] }), truth, { tolerance: 3e-3 });
  });

  it('a far barrier that pays a fortune', () => {
    const factors = [{ ...WIENER, upper: { at: 7, value: 1e12 } }];
    expectValue(onWiener({ factors, payoff: 1 }), 1 + 2e12 * 1.279812543885835e-12, { tolerance: 1e-2 });
  });

  it('a small box in two factors', () => {
    const payoff = (x, y) => +(x > 0.2 && x < 0.5 && y > 0.2 && y < 0.4);
    expectValue(onTwo({ payoff }), (N(0.5) - N(0.2)) * (N(0.4) - N(0.2)));
  });

  it('what default and rest parameters take', () => {
    expectValue(onTwo({ payoff: (x, y = 0, t = 0) => x * x + t * y * y }), 2);
    expectValue(onWiener({ cashFlow: (_, t = 0) => (t > 0.5 && t < 0.51 ? 100 : 0) }), 1);
    const volatility = (...[s, t]) => s * (t > 0.5 && t < 0.5 + 1 / 365 ? 1.5 : 0.2);
    expectPrice(
      equationOf({ factors: [share({ volatility })] }),
      priced({}, { volatility: Math.sqrt(0.04 + 2.21 / 365) }),
    );
  });

  it('that an end is out of reach, so that the payoff need have no value there', () => {
    const factors = [{ start: 1, lower: 0, drift: 0, volatility: (s) => s }];
    expectValue({ factors, maturity: 10, payoff: Math.log }, -5);
  });
});
