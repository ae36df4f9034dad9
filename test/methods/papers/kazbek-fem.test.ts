import { expect, it } from 'vitest';
import { solve } from '../../../src/index';
import { bondScheme, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { convertible, expectConvertiblesBy, TF } from './convertibles';
import { expectRefusal, optionUnder } from './support';

/** Multiples of S^2.5, on which the operator is a factor of 0.2. */
function manufactured(spot: number, time: number) {
  const [value, bondPart] = [(2 - time) * spot ** 2.5, spot ** 2.5];
  return { value, bondPart, valueSource: 1.02 * bondPart - 0.15 * value, bondSource: -0.13 * bondPart };
}

it.each([
  ['linear', 2],
  ['quadratic', 3],
] as const)('finds a manufactured solution with %s elements at order %d', (basis, order) => {
  const request = convertible(TF, { maturity: 1 }, { spot: 160 });
  const spots = Array.from({ length: 199 }, (_, i) => 101 + 0.85 * i);
  const [coarse, fine] = [16, 32].map((cells) => {
    const grid = { cells: [cells], steps: 8 };
    const method = bondScheme({
      basis,
      knots: 'uniform',
      kinkAt: 'anywhere',
      domain: { min: 100, max: 272 },
      manufactured,
      grid,
    });
    const solution = solve(request, { method, spotRange: { min: 101, max: 270 } });
    return Math.hypot(...spots.map((spot) => solution.at({ spot }).price - manufactured(spot, 0).value));
  });
  expectWithin(Math.log2(coarse / fine), order, 0.3);
});

it('prices convertibles by the recipe, and nothing else', () => {
  const method = recipes['kazbek-fem'];
  expectConvertiblesBy(method);
  expectRefusal(optionUnder({ type: 'black-scholes', volatility: 0.2 }, { right: 'put' }), method, 'this contract');
  expect(() => bondScheme({ manufactured })).toThrow('bondScheme.manufactured');
});
