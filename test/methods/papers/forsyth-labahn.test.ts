import { expect, it } from 'vitest';
import { price, type PricingRequest } from '../../../src/index';
import { fourierStepping, type FourierSteppingOptions, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { expectAgreement, expectRefusal, KOU, MERTON, optionUnder } from './support';

const recipe = recipes['forsyth-labahn'];
const domain = { min: 100 * Math.exp(-10), max: 100 * Math.exp(10) };
const shortCall = optionUnder(KOU, { right: 'call', maturity: 0.001 });

const onNodes = (request: PricingRequest, nodes: number, options?: FourierSteppingOptions) =>
  price(request, { method: fourierStepping({ domain, grid: { cells: [nodes], steps: 1 }, ...options }) });

it.each([
  ['linear', 3.98085162],
  ['constant', 3.94439587],
] as const)('%s weights give Table 2', (weights, value) => {
  const { price: ours, diagnostics } = onNodes(optionUnder(KOU, { right: 'call' }), 512, { weights });
  expectWithin(ours, value, 1e-8);
  expect(diagnostics.counts).toEqual({ alpha: 2 });
});

it("stays right on a short step, where Simpson's rule does not", () => {
  const { price: ours, diagnostics } = onNodes(shortCall, 2048);
  expectWithin(ours, 0.19376652, 1e-8);
  expect(diagnostics.counts).toEqual({ alpha: 8 });
  expect(onNodes(shortCall, 512, { weights: 'simpson' }).price).toBeGreaterThan(100);
});

it('has weights that sum to the discount factor', () => {
  const certain = optionUnder(KOU, { right: 'put', strike: 1e9 });
  const lower = optionUnder(KOU, { right: 'put', strike: 0.5e9 });
  expectWithin((onNodes(certain, 64).price - onNodes(lower, 64).price) / 0.5e9, Math.exp(-0.05 * 0.25), 1e-12);
});

it('takes Bermudan exercise with dividends', () => {
  const exercise = { type: 'bermudan', times: [0.5, 1, 1.5] };
  const dividends = [
    { time: 1, amount: 4 },
    { time: 1.2, fraction: 0.02 },
  ];
  for (const right of ['put', 'call'])
    expectAgreement(optionUnder(MERTON, { right, maturity: 2, exercise }, { dividends }), recipe, 5e-3);
  expectRefusal(optionUnder(MERTON, { right: 'put', exercise: 'american' }), recipe, 'American exercise');
});
