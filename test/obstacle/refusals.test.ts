import { describe, expect, it } from 'vitest';
import { poisson } from '../../bench/papers/hinrichsen-bischoff-2022/problems.mjs';
import { allenCahn, solveObstacle } from '../../src/obstacle/index';
import { errorOf } from '../request/helpers';

const matrix = (xx, xy, yx, yy) => [
  [xx, xy],
  [yx, yy],
];
const apart = [poisson.domain, { x: { min: 2, max: 3 }, y: { min: 0, max: 1 } }];

describe('solveObstacle refuses', () => {
  it.each([
    ['diffusion', { diffusion: matrix(1, 0.2, 0.1, 1) }, /not symmetric/],
    ['drift', { drift: [1, 0] }, /not symmetric/],
    ['diffusion', { diffusion: matrix(1, 2, 2, 1) }, /not coercive/],
    ['diffusion', { diffusion: (x) => x - 0.5 }, /not coercive/],
    ['reaction', { reaction: -100 }, /coercive/],
    ['boundary', { boundary: { flux: 0 } }, /not coercive/],
    ['boundary', { boundary: { flux: 0 }, reaction: 1e-12 }, /not coercive/],
    ['boundary', { domain: apart, boundary: (x) => (x > 1.5 ? { flux: 0 } : { value: 0 }) }, /not coercive/],
    ['upper', { lower: (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.2 ? 2 : -1), upper: 1 }, /bounds cross/],
    ['boundary', { lower: 1 }, /crosses the bound/],
    ['source', { source: (x) => Math.sqrt(x - 0.5) }, /NaN/],
    ['diffusion', { diffusion: () => NaN }, /NaN/],
    ['lower', { lower: () => NaN }, /NaN/],
    ['boundary', { boundary: () => ({ value: NaN }) }, /finite/],
    ['domain.x.max', { domain: { ...poisson.domain, x: { min: 1, max: 1 } } }, /above min/],
    ['sorce', { sorce: 1 }, /source/],
  ])('a bad %s', (field, changes, message) => {
    const error = errorOf(() => solveObstacle({ ...poisson, ...changes }));
    expect([error.code, error.path]).toEqual(['invalid-input', `problem.${field}`]);
    expect(error.message).toMatch(message);
  });

  it('a first mesh over the cap', () => {
    expect(errorOf(() => solveObstacle(poisson, { cells: 2048 })).code).toBe('limit-exceeded');
  });

  it('a point outside the domain', () => {
    const solution = solveObstacle({ domain: apart }, { refinement: 'none' });
    expect([solution.contains(1.5, 0.5), solution.contains(3, 1)]).toEqual([false, true]);
    expect(errorOf(() => solution.value(1.5, 0.5)).path).toBe('point');
  });
});

describe('allenCahn refuses', () => {
  const problem = { domain: poisson.domain, epsilon: 0.1, initial: 0.5, timeStep: 0.005, steps: 1 };

  it.each([
    ['timeStep', { timeStep: 0.01 }, /unstable/],
    ['timeStep', { potential: { type: 'logarithmic', theta: 0.1, thetaC: 2 } }, /unstable/],
    ['initial', { initial: (x) => 2 * x }, /-1 to 1/],
    ['initial', { initial: () => NaN }, /NaN/],
  ])('a bad %s', (field, changes, message) => {
    const error = errorOf(() => allenCahn({ ...problem, ...changes }));
    expect(error.path).toBe(`problem.${field}`);
    expect(error.message).toMatch(message);
  });

  it('no long step that is semi-implicit', () => {
    expect(allenCahn({ ...problem, timeStep: 1, scheme: 'semi-implicit' }).value(0.5, 0.5)).toBeCloseTo(1, 9);
  });
});
