import { it } from 'vitest';
import { price } from '../../../src/index';
import { monotoneIntegration, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { basketOption, expectBasketAgreement, expectFailure } from './basket-support';

const recipe = recipes['zhou-dang-2024'];
const jumps = { intensity: 0.6, mean: [-0.1, 0.1], stdDev: [0.17, 0.13], correlation: -0.2 };
const caseOne = (terms?: object, market?: object, model?: object) =>
  basketOption(
    { right: 'put', strike: 100, maturity: 1, exercise: 'american', underlying: 'min', ...terms },
    { spot: [90, 90], rate: 0.05, ...market },
    { type: 'merton', volatility: [0.12, 0.15], correlation: 0.3, jumps, ...model },
  );

function onGrid(spot: number, cells: number, steps: number) {
  const domain = [0, 1].map(() => ({ min: spot * Math.exp(-1.5), max: spot * Math.exp(1.5) }));
  return monotoneIntegration({ domain, grid: { cells: [cells, cells], steps } });
}

it.each([
  ['min', 90, 16.37470245],
  [{ weights: [0.5, 0.5] }, 100, 3.43195921],
])('gives level 0 for %j', (underlying, spot, value) => {
  const request = caseOne({ underlying }, { spot: [spot, spot] });
  expectWithin(price(request, { method: onGrid(spot, 256, 50) }).price, value, 1e-7);
});

it.each([
  caseOne({}, { spot: [90, 110] }),
  caseOne({ right: 'call', underlying: 'max', exercise: 'european' }, { dividendYield: [0.04, 0.01] }),
])('agrees with the default (%#)', (request) => expectBasketAgreement(request, recipe, 0.05));

it('refuses a kernel that its cells do not resolve, and what else it cannot take', () => {
  expectFailure(caseOne(), onGrid(90, 128, 100), 'numerical-failure', 'more cells');
  expectFailure(caseOne({}, {}, { correlation: 1 }), recipe, 'unsupported', 'correlation');
  expectFailure(caseOne({}, { rate: { times: [0.5, 1], values: [0.01, 0.05] } }), recipe, 'unsupported', 'curves');
});
