import { describe, expect, it } from 'vitest';
import { errorOf, lShape, poisson, radial } from '../../bench/papers/hinrichsen-bischoff-2022/problems.mjs';
import { solveObstacle } from '../../src/obstacle/index';
import { expectWithin } from '../support';

const { domain } = poisson;

describe('the Newton multigrid', () => {
  it.each([
    ['the radial problem', radial.problem, {}],
    ['the L-shape', lShape.problem, {}],
    ['two bounds', { domain, source: (x) => 200 * (x - 0.5), lower: -0.2, upper: 0.1 }, {}],
    ['partitions', radial.problem, { partitions: 7 }],
    ['plain sweeps', radial.problem, { sweeps: 1 }],
    ['degree 5 from zero', radial.problem, { degree: 5, refinement: 'none', tolerance: 1e-8 }],
  ])('never raises the energy: %s', (_, problem, options) => {
    let [last, compared] = [Infinity, 0];
    const onIteration = ({ iteration, energy }) => {
      if (iteration > 1) {
        expect(energy).toBeLessThanOrEqual(last + 1e-11);
        compared++;
      }
      last = energy;
    };
    solveObstacle(problem, { tolerance: 1e-2, ...options, onIteration });
    expect(compared).toBeGreaterThan(5);
  });

  it.each([1e-4, 1e-6, 1e-8])('finds the level that a reaction of %d alone holds', (reaction) => {
    const problem = { domain, reaction, source: (x) => 2 * x * reaction, boundary: { flux: 0 } };
    const solution = solveObstacle(problem, { tolerance: 1e-5 });
    expect(solution.converged).toBe(true);
    expectWithin(solution.integral, 1, 1e-4);
  });

  it('goes on to its own tolerance, in fewer iterations with more sweeps', () => {
    const options = { refinement: 'none', tolerance: 10, solverTolerance: 1e-9 };
    const [few, many] = [1, 6].map((sweeps) => solveObstacle(radial.problem, { ...options, sweeps }));
    expectWithin(few.value(1.1, 0.3), many.value(1.1, 0.3), 1e-8);
    expect(2 * many.diagnostics.iterations).toBeLessThan(few.diagnostics.iterations);
  });

  it('gives the same solution with the l1 smoother', () => {
    const options = { refinement: 'none', tolerance: 1e-7 };
    const [whole, parted] = [1, 16].map((partitions) => solveObstacle(radial.problem, { ...options, partitions }));
    expectWithin(parted.value(1.1, 0.3), whole.value(1.1, 0.3), 1e-9);
  });
});

describe('the elements', () => {
  it('have a correction of about the size of their error', () => {
    const solution = solveObstacle(radial.problem, { tolerance: 2e-2 });
    expectWithin(solution.diagnostics.correction / errorOf(solution, radial).energy, 1, 0.5);
  });

  it.each([
    [1, 0.664],
    [2, 1.9e-2],
    [3, 9.32e-3],
  ])('of degree %i have the known error on 16 cells', (degree, error) => {
    const solution = solveObstacle(radial.problem, { cells: 16, degree, penalty: 1.6, refinement: 'none' });
    expectWithin(errorOf(solution, radial).full / error, 1, 5e-3);
  });

  it('are exact for a quadratic, under a full diffusion matrix, a reaction and both kinds of boundary', () => {
    const value = (x, y) => x * x + x * y;
    const solution = solveObstacle(
      {
        domain,
        diffusion: [
          [2, 0.5],
          [0.5, 1],
        ],
        reaction: 3,
        source: (x, y) => 3 * value(x, y) - 5,
        boundary: (x, y) => (x === 1 ? { flux: 4.5 + 2 * y } : { value: value(x, y) }),
      },
      { tolerance: 1e-8 },
    );
    expect(solution.diagnostics.meshes).toBe(1);
    expectWithin(solution.value(0.9, 0.37), value(0.9, 0.37), 1e-9);
    expectWithin(solution.gradient(0.3, 0.6)[0], 1.2, 1e-8);
    expectWithin(solution.integral, 7 / 12, 1e-9);
  });

  it('treat an upper bound as the mirror of a lower', () => {
    const below = solveObstacle({ ...poisson, lower: -0.5 }, { tolerance: 1e-2 });
    const above = solveObstacle({ domain, source: 10, upper: 0.5 }, { tolerance: 1e-2 });
    expectWithin(above.energy, below.energy, 1e-9);
    expect([below.contact(0.5, 0.5), above.contact(0.5, 0.5)]).toEqual(['lower', 'upper']);
  });
});

describe('the estimate covers', () => {
  const ends = (valueAt) => (x) => (x === 0 || x === 1 ? { value: valueAt(x) } : { flux: 0 });
  const unit = { x: { min: 0, max: 1 }, y: { min: 0, max: 1 } };
  const plate = (x) => (x > 0.37 && x < 0.63 ? 0.3 : -Infinity);

  // Each true error is in closed form, against what the first mesh gives: the solution without the strip.
  it.each([
    ['an unmet boundary value', { diffusion: 1e-8, reaction: 1, source: 1 }, Math.sqrt(4e-4)],
    [
      'a jump of the diffusion by an edge',
      { diffusion: (x) => (x < 0.503 ? 1 : 1e4), boundary: ends((x) => x) },
      0.109,
    ],
    ['a jump of the source by an edge', { source: (x) => (x < 0.503 ? 100 : 0), boundary: ends(() => 0) }, 0.149],
    [
      'a jump of the reaction by an edge',
      { reaction: (x) => (x < 0.503 ? 1e-4 : 0), source: (x) => (x < 0.5 ? 100 : 0), boundary: ends(() => 1e6) },
      0.149,
    ],
    ['a jump of the lower bound by an edge', { lower: plate, boundary: ends(() => 0) }, 0.0805],
    ['a jump of the upper bound by an edge', { upper: (x) => -plate(x), boundary: ends(() => 0) }, 0.0805],
  ])('%s', (_, problem, error) => {
    const solution = solveObstacle({ domain: unit, ...problem }, { tolerance: 1e-2, refinement: 'none' });
    expect(solution.converged).toBe(false);
    expect(solution.errorEstimate).toBeGreaterThan(error);
    expect(solution.errorEstimate).toBeLessThan(4 * error);
  });
});

describe('refinement', () => {
  it.each([
    ['radial', radial],
    ['L-shaped', lShape],
  ])('has an estimate above the true error and near it: %s', (_, exact) => {
    const ratios = [];
    const onMesh = (each) => ratios.push(each.errorEstimate / errorOf(each, exact).energy);
    expect(solveObstacle(exact.problem, { tolerance: 1e-2, cells: 16, onMesh }).converged).toBe(true);
    expect(ratios.length).toBeGreaterThan(1);
    expect(Math.min(...ratios)).toBeGreaterThan(1);
    expect(Math.max(...ratios)).toBeLessThan(6);
  });

  it('splits at the corner, raises degrees away from it, and tiles the domain', () => {
    const { mesh, errorEstimate } = solveObstacle(lShape.problem, { tolerance: 1e-2 });
    const width = ({ x }) => x.max - x.min;
    const smallest = mesh.reduce((least, each) => (width(each) < width(least) ? each : least));
    expect(Math.hypot(smallest.x.min, smallest.y.min)).toBeLessThan(4 * width(smallest));
    expect(mesh.some(({ degree }) => degree > 2)).toBe(true);
    const area = mesh.reduce((sum, each) => sum + width(each) * (each.y.max - each.y.min), 0);
    expectWithin(area, 12, 1e-12);
    expectWithin(Math.hypot(...mesh.map(({ error }) => error)) / errorEstimate, 1, 1e-2);
  });

  it('ends at the cap on unknowns, not converged', () => {
    const solution = solveObstacle(radial.problem, { tolerance: 1e-9, maxUnknowns: 3000 });
    expect(solution.converged).toBe(false);
    expect(solution.diagnostics.unknowns).toBeLessThanOrEqual(3000);
    expect(errorOf(solution, radial).energy).toBeLessThan(solution.errorEstimate);
    expect(solution.errorEstimate).toBeLessThan(0.03);
  });
});
