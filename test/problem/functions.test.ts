import { describe, expect, it } from 'vitest';
import { hasPeak, isNonNegative, throughPoints, valueAt } from '../../src/problem/piecewise-linear';
import { StepFunction } from '../../src/problem/step-function';

describe('a piecewise-linear function', () => {
  const through = (ys: number[], ends: 'continue' | 'flat' = 'continue') => throughPoints([2, 4, 8], ys, ends);

  it('continues its outer lines, or is flat beyond its points', () => {
    const at = (ends: 'continue' | 'flat') => [0, 3, 4, 6, 12].map((x) => valueAt(through([3, 1, 2], ends), x));
    expect(at('continue')).toEqual([5, 2, 1, 1.5, 3]);
    expect(at('flat')).toEqual([3, 2, 1, 1.5, 2]);
  });

  it('has a peak where it is concave or jumps', () => {
    expect(hasPeak(through([3, 1, 2]))).toBe(false);
    expect(hasPeak(through([0, 4, 5]))).toBe(true);
    expect(hasPeak({ knots: [1], slopes: [0, 0], intercepts: [0, 1] })).toBe(true);
  });

  it('counts as negative if an outer line becomes so', () => {
    expect(isNonNegative(through([3, 0, 2]))).toBe(true);
    expect(isNonNegative(through([1, 4, 5]))).toBe(false);
    expect(isNonNegative(through([3, 3, 2]))).toBe(false);
  });
});

it('a step function changes at its pillars and keeps its last value', () => {
  const steps = new StepFunction([1, 3], [2, -1, 4]);
  expect([0, 1, 2, 3, 5].map((time) => steps.at(time))).toEqual([2, -1, -1, 4, 4]);
  expect([0, 1, 2, 3, 5].map((time) => steps.integral(time))).toEqual([0, 2, 1, 0, 8]);
});
