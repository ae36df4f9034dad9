// Hinrichsen-Bischoff (2022). The values are from exact solutions, or from extrapolated five-point differences.
import { describe, expect, it } from 'vitest';
import { lShape, poisson, radial } from '../../bench/papers/hinrichsen-bischoff-2022/problems.mjs';
import { allenCahn, solveObstacle } from '../../src/obstacle/index';
import { expectWithin } from '../support';

function expectValues(solution, { at, ...totals }, within) {
  expect(solution.converged).toBe(true);
  for (const [name, value] of Object.entries(totals)) expectWithin(solution[name], value, within);
  for (const [x, y, value] of at) expectWithin(solution.value(x, y), value, within);
}

describe("the thesis's obstacle problems", () => {
  it('7.1, with a circular free boundary', () => {
    const solution = solveObstacle(radial.problem, { tolerance: 8e-5 });
    const at = [
      [1.25, 0, 0.05810645],
      [1, 1, 0.15342641],
    ];
    expectValues(solution, { energy: 3.98099576, integral: 1.12767008, at }, 1e-7);
    expectWithin(solution.contactArea, Math.PI, 5e-3);
    expect([solution.contact(0.7, 0.7), solution.contact(0.72, 0.72)]).toEqual(['lower', undefined]);
  });

  it('7.6, with a singular corner', () => {
    const at = [
      [-0.25, 0.25, 0.46823821],
      [0, 0.5, 0.27278091],
      [-0.125, -0.125, 0.15749013],
    ];
    const solution = solveObstacle(lShape.problem, { tolerance: 2e-5 });
    expectValues(solution, { energy: -0.69148442, integral: 0.19121605, at }, 1e-7);
  });

  it('7.13, without an obstacle', () => {
    const expected = { energy: -1.7572127, integral: -0.3514425, at: [[0.5, 0.5, -0.7367135]] };
    expectValues(solveObstacle(poisson, { tolerance: 2e-5 }), expected, 5e-7);
  });

  it('7.13, with one', () => {
    const expected = { energy: -1.667192, integral: -0.28866, at: [[0.5, 0.5, -0.5]] };
    expectValues(solveObstacle({ ...poisson, lower: -0.5 }, { tolerance: 5e-4 }), expected, 5e-6);
  });
});

describe('one Allen-Cahn step', () => {
  const step = { epsilon: 0.1, timeStep: 0.005, steps: 1 };
  const side = { min: -1, max: 1 };
  const edge = (Math.PI * step.epsilon) / 2;
  const initial = (x) => Math.sin(Math.max(-edge, Math.min(x, edge)) / step.epsilon);
  const stationary = {
    energy: 3.14159265,
    at: [
      [0.05, 0, 0.47942554],
      [0.1, 0, 0.84147098],
      [0.5, 0, 1],
    ],
  };

  it('leaves a planar front in place', () => {
    // The square in three strips, so that the straight free boundaries are lines of the mesh.
    const domain = [-1, -edge, edge].map((min, k) => ({ x: { min, max: [-edge, edge, 1][k] }, y: side }));
    expectValues(allenCahn({ ...step, domain, initial }, { tolerance: 1e-5 }), stationary, 1e-7);
  });

  it('does so less exactly on a mesh that its edges cut', () => {
    expectValues(allenCahn({ ...step, domain: { x: side, y: side }, initial }, { tolerance: 1e-2 }), stationary, 1e-5);
  });

  it.each([
    ['implicit', 0.867650487],
    ['semi-implicit', 0.706038034],
  ])('moves a constant state under the logarithmic potential: %s', (scheme, value) => {
    const potential = { type: 'logarithmic', theta: 0.1, thetaC: 1 };
    const problem = { ...step, domain: poisson.domain, initial: 0.5, potential, scheme };
    expectValues(allenCahn(problem, { tolerance: 1e-6 }), { at: [[0.5, 0.5, value]] }, 1e-8);
  });
});
