import { describe, expect, it } from 'vitest';
import { allocate, type Allocation, type AllocationOptions, type AllocationProblem } from '../../src/control';

type Scheme = NonNullable<AllocationOptions['scheme']>;

const MA = { horizon: 10, wealth: 100, rate: 0.03, riskPremium: 1.605, maxLeverage: 2, targetWealth: 270 };
const HESTON: AllocationProblem = {
  ...MA,
  model: { type: 'heston', v0: 0.0457, kappa: 5.07, theta: 0.0457, volOfVol: 0.48, correlation: -0.767 },
};
const CONSTANT: AllocationProblem = { ...MA, model: { type: 'black-scholes', volatility: Math.sqrt(0.0457) } };
const SAVER: AllocationProblem = {
  ...{ horizon: 30, periods: 30, wealth: 0, contribution: 10, rate: 0.00827, drift: 0.08885, targetWealth: 1022 },
  model: {
    type: 'kou',
    volatility: 0.14777,
    jumps: { intensity: 0.3222, upProbability: 0.2758, upRate: 4.4273, downRate: 5.262 },
  },
};

const wide = (...nodes: number[]): Scheme => ({ type: 'wide-stencil', nodes });
const fourier = (...nodes: number[]): Scheme => ({ type: 'fourier', nodes });

/** The error is within the estimate, and that is below `most`. */
function expectMoments(found: Allocation, { mean, stdDev }: { mean: number; stdDev: number }, most: number): void {
  expect(Math.max(Math.abs(found.mean - mean), Math.abs(found.stdDev - stdDev))).toBeLessThan(found.errorEstimate);
  expect(found.errorEstimate).toBeLessThan(most);
}

describe('the wide-stencil scheme', () => {
  it("nears the limit of Ma's example under Heston's model, with a policy that does better still", () => {
    const found = allocate(HESTON, { scheme: { ...wide(57, 29), controls: 5 } });
    expectMoments(found, { mean: 214.49, stdDev: 58.728 }, 25);
    const { mean, stdDev } = found.simulate({ paths: 10_000, steps: 80 });
    expect(Math.hypot(270 - mean, stdDev) / Math.sqrt(6530.3)).toBeLessThan(1.04);
    expect(found.diagnostics).toMatchObject({ method: 'wide-stencil', nodes: [57, 29] });
  });

  it('is of first order under a constant volatility', () => {
    const [coarse, fine] = [113, 225].map((count) => allocate(CONSTANT, { scheme: wide(count) }).value - 7212.35);
    expect(Math.abs(Math.log2(coarse / fine) - 1)).toBeLessThan(0.3);
  });

  it('meets the closed form for unbounded leverage', () => {
    const found = allocate({ ...CONSTANT, maxLeverage: 1e6 }, { scheme: wide(445) });
    expect(Math.abs(found.mean - 213.247)).toBeLessThan(Math.min(found.errorEstimate, 1));
  });

  it('takes contributions and a negative rate', () => {
    const problem = { ...CONSTANT, wealth: 20, contribution: 8, rate: -0.01 };
    expectMoments(allocate(problem, { scheme: wide(225) }), allocate(problem), 4);
  });
});

describe('the Fourier scheme', () => {
  it("is of second order on Forsyth and Labahn's example", () => {
    const [coarse, fine] = [fourier(256, 153), fourier(512, 305)].map((scheme) => allocate(SAVER, { scheme }));
    expect(Math.abs(Math.log2((coarse.value - 97151.08) / (fine.value - 97151.08)) - 2)).toBeLessThan(0.3);
    expectMoments(fine, { mean: 823.8497, stdDev: 240.5983 }, 3);
    const { mean, standardError } = fine.simulate({ paths: 20_000 });
    expect(Math.abs(mean - 823.8497)).toBeLessThan(3 * standardError);
  });

  it('agrees with the default for a lump sum and few periods', () => {
    const problem = { ...CONSTANT, maxLeverage: 1, periods: 4 };
    expectMoments(allocate(problem, { scheme: fourier(1024, 513) }), allocate(problem), 0.5);
  });
});

it.each<[AllocationProblem, Scheme, string]>([
  [SAVER, wide(33), 'does not take periods'],
  [HESTON, wide(33), 'one for the variance'],
  [
    {
      ...CONSTANT,
      riskPremium: undefined,
      drift: 0.9,
      maxLeverage: 1e6,
      model: { type: 'black-scholes', volatility: 0.01 },
    },
    wide(33),
    'maxLeverage above',
  ],
  [CONSTANT, fourier(64, 33), 'does not take continuous rebalancing'],
  [{ ...SAVER, maxLeverage: 0.5 }, fourier(64, 33), 'maxLeverage other than 1'],
  [SAVER, { ...fourier(64, 33), steps: 10 }, 'options.scheme.steps'],
])('a scheme refuses what it does not take (%#)', (problem, scheme, words) => {
  expect(() => allocate(problem, { scheme })).toThrow(words);
});
