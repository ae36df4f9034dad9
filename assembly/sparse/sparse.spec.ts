import { dotAndSquare, moveIterate, turnDirection } from './krylov';
import { productByRuns } from './product';
import { findRuns, runAt } from './runs';
import { expectEntries, floats, ints, zeros } from './spec-support';
import { solveLower, solveUpper } from './substitute';

const halves = floats([0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]);

describe('runs', () => {
  it('are found in the two kinds of row of a prolongation, and multiply', () => {
    const starts = ints([0, 1, 3, 4, 6, 7, 9, 10, 12, 13]);
    const columns = ints([0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4]);
    const runs = zeros(10);
    expect(findRuns(starts, columns, 9, false, runs)).toBe(1);
    expect(findRuns(starts, columns, 9, true, runs)).toBe(3);
    expect(runAt(runs, 1).rowStep).toBe(2);
    const target = zeros(9);
    productByRuns(starts, columns, halves, runs, 3, floats([2, 4, 6, 8, 10]), target);
    expectEntries(target, [1, 3, 2, 5, 3, 7, 4, 9, 5]);
  });

  it('carry a substitution downwards and upwards', () => {
    const runs = zeros(8);
    const x = floats([16, 0, 0, 0, 0]);
    const lower = ints([0, 0, 1, 2, 3, 4]);
    solveLower(lower, ints([0, 1, 2, 3]), halves, runs, findRuns(lower, ints([0, 1, 2, 3]), 5, false, runs), x, x);
    expectEntries(x, [16, -8, 4, -2, 1]);
    const upper = ints([0, 1, 2, 3, 4, 4]);
    const count = findRuns(upper, ints([1, 2, 3, 4]), 5, false, runs);
    solveUpper(upper, ints([1, 2, 3, 4]), halves, runs, count, floats([0, 0, 0, 1, 32]), x);
    expectEntries(x, [2.25, -4.5, 9, -18, 32]);
  });
});

describe("BiCGSTAB's vector work", () => {
  it('covers an odd length', () => {
    const sums = zeros(2);
    const ones = floats([1, 1, 1, 1, 1]);
    const residual = floats([1, 2, 3, 4, 5]);
    const x = zeros(5);
    dotAndSquare(ones, residual, 5, sums);
    expectEntries(sums, [15, 55]);
    moveIterate(x, ones, residual, ones, 2, ones, 5, sums);
    expectEntries(sums, [5, 15]);
    turnDirection(x, residual, ones, 10, 0.5, 5);
    expectEntries(x, [14, 15, 16, 17, 18]);
  });
});
