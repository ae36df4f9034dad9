import { expect, it } from 'vitest';
import { basisFrom, combination, dot, eigenpairs, type Matrix, normalised, times } from '../../src/numerics/matrices';

function expectOrthonormal(rows: Matrix): void {
  rows.forEach((a, i) => rows.forEach((b, j) => expect(dot(a, b)).toBeCloseTo(+(i === j), 13)));
}

it('multiplies from either side', () => {
  const matrix = [
    [1, 2],
    [3, 4],
  ];
  expect(times(matrix, [5, 6])).toEqual([17, 39]);
  expect(combination(matrix, [5, 6])).toEqual([23, 34]);
});

it.each([
  {
    values: [3, 1],
    matrix: [
      [2, -1],
      [-1, 2],
    ],
  },
  {
    values: [5, 1],
    matrix: [
      [1, 0],
      [0, 5],
    ],
  },
  {
    values: [2 + Math.SQRT2, 2, 2 - Math.SQRT2],
    matrix: [
      [2, -1, 0],
      [-1, 2, -1],
      [0, -1, 2],
    ],
  },
  {
    values: [3, 0, 0],
    matrix: [
      [1, 1, 1],
      [1, 1, 1],
      [1, 1, 1],
    ],
  },
])('finds the eigenvalues $values with orthonormal vectors', ({ values, matrix }) => {
  const pairs = eigenpairs(matrix);
  expectOrthonormal(pairs.map(({ vector }) => vector));
  pairs.forEach(({ value, vector }, k) => {
    expect(value).toBeCloseTo(values[k], 13);
    times(matrix, vector).forEach((each, i) => expect(each).toBeCloseTo(value * vector[i], 13));
  });
});

it.each([[[1]], [[-1, 0]], [[0, 1]], [[1, 0, 0]], [[-2, 1, 3]]])('completes %j to a basis', (direction) => {
  const first = normalised(direction);
  const basis = basisFrom(first);
  expectOrthonormal(basis);
  expect(Math.abs(dot(basis[0], first))).toBeCloseTo(1, 13);
});
