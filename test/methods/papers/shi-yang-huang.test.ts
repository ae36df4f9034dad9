import { expect, it } from 'vitest';
import { price } from '../../../src/index';
import { heatEquation, type HeatEquationOptions, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { expectAgreement, expectRefusal, MERTON, optionUnder } from './support';

const recipe = recipes['shi-yang-huang'];
const model = { type: 'black-scholes', volatility: 0.2 };
const terms = { right: 'put', maturity: 0.5, exercise: 'american' };
const put = optionUnder(model, terms);
const domain = { min: 100 * Math.exp(-1.5), max: 100 * Math.exp(1.5) };
const loose = { tolerance: 1e-6, norm: 'euclidean', start: 'bound' } as const;

const onGrid = (options: HeatEquationOptions) =>
  price(put, { method: heatEquation({ domain, grid: { cells: [400], steps: 200 }, ...options }) });

it.each([
  [{ type: 'fixed-point', ...loose }, 4.653438, 1795],
  [{ type: 'relaxation', omega: 'optimal', ...loose }, 4.65316, 1698],
] as const)('%o gives Table 1', (constraint, value, sweeps) => {
  const { price: ours, diagnostics } = onGrid({ constraint });
  expectWithin(ours, value, 1e-6);
  // The paper leaves out the last sweep of each step.
  expect(diagnostics.counts?.sweeps).toBe(sweeps + 200);
});

it.each(['direct-sweep', 'multigrid', 'two-phase'] as const)('converges to the solution of %s', (type) => {
  expectWithin(onGrid({}).price, onGrid({ constraint: { type } }).price, 1e-8);
});

it("converges on long steps, where the paper's factor does not", () => {
  const grid = { cells: [800], steps: 20 };
  expectWithin(onGrid({ grid }).price, onGrid({ grid, constraint: { type: 'direct-sweep' } }).price, 1e-7);
});

it.each([0, 1])('takes a theta of %d', (theta) => {
  expectAgreement(put, heatEquation({ theta }), 5e-3);
});

it('takes calls, yields and European exercise', () => {
  expectAgreement(optionUnder(model, { ...terms, right: 'call' }, { spot: 107, dividendYield: 0.08 }), recipe, 5e-3);
  expectAgreement(optionUnder(model, { right: 'put' }, { spot: 93, rate: -0.01 }), recipe, 5e-3);
});

it('refuses what it cannot solve', () => {
  expectRefusal(optionUnder({ ...model, volatility: 0.01 }, terms, { rate: 0.15 }), recipe, 'transformation');
  expectRefusal(optionUnder(MERTON, terms), recipe, 'jumps');
  expect(() => onGrid({ theta: 0 })).toThrow('unstable with fewer than 356 steps');
  expect(() => heatEquation({ constraint: { type: 'fixed-point', ...loose } })).toThrow('needs a fixed grid');
});
