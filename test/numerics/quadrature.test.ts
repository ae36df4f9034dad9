import { expect, it } from 'vitest';
import { gaussLegendre, lagrangeWeights } from '../../src/numerics/quadrature';
import { expectWithin } from '../support';

const weighted = (weights: number[], points: number[], degree: number) =>
  weights.reduce((sum, weight, k) => sum + weight * points[k] ** degree, 0);

it.each([1, 2, 5, 40, 300])('Gauss-Legendre with %i points is exact below twice that degree', (count) => {
  const { points, weights } = gaussLegendre(count);
  expect(points.filter((point, k) => point > (points[k - 1] ?? 0) && point < 1)).toHaveLength(count);
  for (let degree = 0; degree < 2 * count; degree++)
    expectWithin(weighted(weights, points, degree), 1 / (degree + 1), 1e-14);
});

it('Lagrange weights reproduce polynomials, and pick out a node', () => {
  const nodes = [0.1, 0.25, 0.7, 1];
  for (const x of [-0.5, 0.4, 1.3]) {
    for (let degree = 0; degree < 4; degree++)
      expectWithin(weighted(lagrangeWeights(nodes, x), nodes, degree), x ** degree, 1e-13);
  }
  expect(lagrangeWeights(nodes, 0.7).map(Math.abs)).toEqual([0, 0, 1, 0]);
});
