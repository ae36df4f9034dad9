import { expect, it } from 'vitest';
import { price } from '../../../src/index';
import {
  finiteDifferences,
  recipes,
  splineCollocation,
  type SplineCollocationOptions,
} from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { expectAgreement, expectRefusal, KOU, MERTON, optionUnder } from './support';

const recipe = recipes['christara-leung'];
const put = optionUnder(MERTON, { right: 'put' });
const MERTON_PUT = 3.149025739;

const atLevel = (level: number) =>
  ({ timeGrid: { type: 'adaptive' }, grid: { cells: [64 << level], steps: 8 << level } }) as const;
const bySplines = (level: number, options?: SplineCollocationOptions, request = put) =>
  price(request, { method: splineCollocation({ ...atLevel(level), ...options }) });

it('is of second order, in the steps and iterations of Table 3', () => {
  const [coarse, fine] = [0, 1].map((level) => bySplines(level));
  expectWithin(Math.log2((coarse.price - MERTON_PUT) / (fine.price - MERTON_PUT)), 2, 0.3);
  expectWithin(fine.diagnostics.steps, 50, 10);
  expectWithin(fine.diagnostics.iterations / fine.diagnostics.steps, 3.68, 0.5);
});

it('has a baseline of second order', () => {
  const options = { coordinate: 'spot', drift: 'monotone', jumps: 'fft' } as const;
  const errors = [0, 1].map(
    (level) => price(put, { method: finiteDifferences({ ...atLevel(level), ...options }) }).price - MERTON_PUT,
  );
  expectWithin(Math.log2(errors[0] / errors[1]), 2, 0.3);
});

it('loses little with about half the jump matrix', () => {
  const { price: truncated, diagnostics } = bySplines(0, { truncation: 1 });
  expectWithin(truncated, bySplines(0).price, 5e-5);
  expectWithin(Number(diagnostics.counts?.keptEntries) / Number(diagnostics.counts?.entries), 0.556, 0.1);
});

it.each([MERTON, KOU])('finds the moments of $type by quadrature too', (model) => {
  const call = optionUnder(model, { right: 'call' });
  expectWithin(bySplines(0, { jumps: 'quadrature' }, call).price, bySplines(0, {}, call).price, 1e-7);
});

it('prices the American put of Table 13', () => {
  const { price: value } = price(optionUnder(KOU, { right: 'put', exercise: 'american' }), { method: recipe });
  expectWithin(value, 2.807879, 1e-3);
});

it('takes an up-and-out barrier, and an American call on dividends', () => {
  expectAgreement(optionUnder(KOU, { right: 'call', barrier: { type: 'out', upper: 120, rebate: 2 } }), recipe, 5e-3);
  const dividends = [{ time: 0.15, amount: 3 }];
  expectAgreement(optionUnder(MERTON, { right: 'call', exercise: 'american' }, { dividends }), recipe, 5e-3);
});

it('refuses what it cannot take', () => {
  expectRefusal(optionUnder(KOU, { right: 'call', barrier: { type: 'in', upper: 120 } }), recipe, 'knock-ins');
  expectRefusal(optionUnder(KOU, { right: 'call', barrier: { type: 'out', upper: 90 } }), recipe, 'already breached');
  expect(() => splineCollocation({ truncation: 1, stepper: { type: 'bdf2' } })).toThrow(/splineCollocation.truncation/);
});
