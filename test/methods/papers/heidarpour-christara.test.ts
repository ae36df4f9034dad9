import { expect, it } from 'vitest';
import { type BasketRequest, price } from '../../../src/index';
import { type AlternatingDirectionOptions, alternatingDirections, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { basketOption, expectBasketAgreement, expectFailure } from './basket-support';

const recipe = recipes['heidarpour-christara'];
const spread = { maturity: 61 / 365, underlying: { weights: [1, -1] } };
const exchange = basketOption(
  { ...spread, right: 'call', strike: 0 },
  { spot: [105.84, 101.61], rate: 0.035 },
  { volatility: [0.38, 0.34], correlation: 0.35 },
);
const putWith = (terms?: object, market?: object, model?: object) =>
  basketOption(
    { ...spread, right: 'put', strike: 25, exercise: 'american', ...terms },
    { spot: [127.68, 99.43], rate: 0.035, ...market },
    { volatility: [0.35, 0.38], correlation: 0.3, ...model },
  );

function onGrid(request: BasketRequest, level: number, options?: AlternatingDirectionOptions) {
  const domain = request.market.spot.map((spot) => ({ min: 0, max: 8 * spot }));
  const grid = { cells: [32 << level, 16 << level], steps: 61 << level };
  return price(request, { method: alternatingDirections({ domain, grid, penalty: 1e5, ...options }) });
}

it('gives Table 2 on the uniform mesh', () => {
  expectWithin(onGrid(exchange, 0, { mesh: 'uniform' }).price, 8.597333, 1e-6);
  expectWithin(onGrid(exchange, 1, { mesh: 'uniform' }).price, 9.43161, 1e-6);
});

it.each(['craig-sneyd', 'douglas', 'unsplit'] as const)('%s converges on Table 4 in two passes a step', (splitting) => {
  const [coarse, fine] = [0, 1].map((level) => onGrid(putWith(), level, { splitting }));
  expect((coarse.price - 6.402406) / (fine.price - 6.402406)).toBeGreaterThan(splitting === 'douglas' ? 2 : 3);
  expectWithin(fine.price, 6.402406, Math.min(fine.errorEstimate, 0.03));
  expectWithin(fine.diagnostics.iterations / fine.diagnostics.steps, 2.1, 0.4);
});

it.each([
  putWith(),
  putWith({ exercise: { type: 'bermudan', times: [0.05, 0.1] }, underlying: 'min', strike: 110 }),
  putWith({ right: 'call' }, { rate: { times: [0.1, 0.2], values: [0.01, 0.05] }, dividendYield: [0.1, 0.02] }),
])('agrees with the default (%#)', (request) => expectBasketAgreement(request, recipe, 0.02));

it('takes adaptive steps', () =>
  expectBasketAgreement(putWith(), alternatingDirections({ timeGrid: { type: 'adaptive' } }), 0.05));

it('refuses what it cannot take', () => {
  const jumps = { intensity: 1, mean: [0, 0], stdDev: [0.1, 0.1], correlation: 0 };
  expectFailure(putWith({}, {}, { type: 'merton', jumps }), recipe, 'unsupported', 'jumps');
  expectFailure(putWith({}, {}, { volatility: [0, 0.2] }), recipe, 'unsupported', 'volatility');
  const domain = [0, 1].map(() => ({ min: 0, max: 110 }));
  expectFailure(putWith(), alternatingDirections({ domain }), 'invalid-input', 'surround');
  expectFailure(
    putWith(),
    alternatingDirections({ grid: { cells: [16, 16, 16], steps: 4 } }),
    'invalid-input',
    '3 axes',
  );
});
