import { expectEntries, floats, ints, zeros } from '../sparse/spec-support';
import { markFree } from './project';
import { divideByDiagonal, relaxSparse } from './sparse';
import { listDiagonals, loadStencil, relaxStencil } from './stencil';
import { holdUnknowns } from './subset';

// The rows (-1, 2, -1).
const starts = ints([0, 2, 5, 7]);
const columns = ints([0, 1, 0, 1, 2, 1, 2]);
const values = floats([2, -1, -1, 2, -1, -1, 2]);
const halves = floats([0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0, 0, 0]);
const rhs = floats([2, 2, 2]);

describe('compressed rows', () => {
  it('give steps, and none for a missing or vanishing diagonal', () => {
    const steps = floats([9, 9, 9]);
    divideByDiagonal(ints([0, 1, 1, 2]), ints([0, 2]), floats([4, 0]), 3, 1.5, 1e-290, steps, 0);
    expectEntries(steps, [0.375, 0, 0]);
  });

  it('are swept within two bounds, after Gauss and Seidel or after Jacobi', () => {
    const x = zeros(3);
    const target = zeros(3);
    const norms = zeros(2);
    relaxSparse(starts, columns, values, 3, halves, rhs, 0, 0, x, target, 0, norms);
    expectEntries(target, [1, 1, 1]);
    relaxSparse(starts, columns, values, 3, halves, rhs, floats([2, 0, 0]), floats([9, 9, 1]), x, x, 0, norms);
    expectEntries(x, [2, 2, 1]);
    expectEntries(norms, [2, 9]);
  });

  it('hold an unknown exactly, or by a penalty', () => {
    const free = floats([1, 1, 1]);
    const nearest = zeros(3);
    expect(markFree(floats([1, 7, 1]), zeros(3), floats([5, 5, 5]), free, nearest, 3)).toBe(1);
    expectEntries(nearest, [1, 5, 1]);
    const held = zeros(7);
    const heldRhs = zeros(3);
    holdUnknowns(starts, columns, values, 3, rhs, free, nearest, 0, held, heldRhs);
    expectEntries(held, [2, 0, 0, 1, 0, 0, 2]);
    expectEntries(heldRhs, [7, 5, 7]);
    holdUnknowns(starts, columns, values, 3, rhs, free, nearest, 3, held, heldRhs);
    expectEntries(held, [2, -1, -0.25, 2, -0.25, -1, 2]);
    expectEntries(heldRhs, [2, 8, 2]);
  });
});

describe('a stencil', () => {
  it('is loaded with its steps', () => {
    expect(listDiagonals(starts, columns, 3, zeros(3) + 12, zeros(2), 2)).toBe(-1);
    expect(listDiagonals(starts, columns, 3, zeros(3) + 12, zeros(2), 3)).toBe(3);
    const far = zeros(16);
    const near = zeros(3);
    loadStencil(starts, columns, values, 3, halves, ints([-1, 0, 1]) + 4, far, 2, near, 1);
    expectEntries(far, [-1, -1, -1, 0, 0, 0, 0, 0, 0.5, 0.5, 0]);
    expectEntries(near, [0, 0.5, 0.5]);
  });

  it('carries new values through pairs, bounds and the last rows', () => {
    // x[i] = 1 + x[i - 1] / 2 on ten rows.
    const far = zeros(16);
    for (let i = 0; i < 10; i++) store<f64>(far + 8 * i, -1);
    const twos = floats([2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 0, 0, 0, 0, 0, 0]);
    const lower = floats([0, 0, 6, 0, 0, 0, 0, 0, 0, 0]);
    const upper = floats([9, 9, 9, 9, 9, 1, 9, 9, 9, 9]);
    const x = zeros(16);
    const norms = zeros(2);
    relaxStencil(far, ints([0]), 1, halves, 1, zeros(8), 10, halves, twos, lower, upper, x, x, 0, norms);
    expectEntries(x, [1, 1.5, 6, 4, 3, 1, 1.5, 1.75, 1.875, 1.9375]);
    expectEntries(norms, [6, 77.83203125]);
  });
});
