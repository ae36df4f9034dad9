import { expect, it } from 'vitest';
import { recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { AFV, convertible, expectConvertiblesBy, FULL, onGrid } from './convertibles';

const SPLINES = { basis: 'cubic-spline', constraint: { type: 'penalty', mass: 'consistent' } } as const;

it('has the same limit with a triple knot and with weights', () => {
  const weights = (spot: number): number => 1 + 2 * Math.exp(-(Math.log(spot / 100) ** 2));
  const prices = [{}, { kinkAt: 'repeated-knot' } as const, { weights }].map(
    (space) => onGrid(convertible(AFV, FULL), { ...SPLINES, ...space }, 200).price,
  );
  for (const each of prices) expectWithin(each, 124.9178, 0.01);
  expect(new Set(prices).size).toBe(3);
  expect(() => onGrid(convertible(AFV), { ...SPLINES, weights: () => 0 }, 32)).toThrow('bondScheme.weights');
});

it('prices convertibles by the recipe', () => expectConvertiblesBy(recipes['kazbek-iga']));
