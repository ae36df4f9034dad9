import { expectEntries, floats, ints, zeros } from '../sparse/spec-support';
import { factorBand, loadBand, solveBand } from './pivoted';

const band = zeros(12);
const exchanges = zeros(2);

function factor(values: StaticArray<f64>, pivoting: bool, reversed: bool): i32 {
  loadBand(ints([0, 2, 5, 7]), ints([0, 1, 0, 1, 2, 1, 2]), floats(values), band, 3, 1, 1, reversed);
  return factorBand(band, 3, 1, 1, exchanges, pivoting);
}

describe('a band', () => {
  it('exchanges rows for a pivot, or names the row without one', () => {
    expect(factor([0, 1, 2, 1, 3, 4, 5], false, false)).toBe(0);
    expect(factor([0, 1, 2, 1, 3, 4, 5], true, false)).toBe(-1);
    const x = floats([2, 13, 23]);
    solveBand(band, 3, 1, 1, exchanges, x, 8, 0, 0);
    expectEntries(x, [1, 2, 3]);
  });

  it('lays a string over a peg at its first node when reversed', () => {
    expect(factor([2, -1, -1, 2, -1, -1, 2], false, true)).toBe(-1);
    const x = zeros(3);
    solveBand(band, 3, 1, 1, exchanges, x + 16, -8, floats([3, 0, 0]) + 16, 0);
    expectEntries(x, [3, 2, 1]);
  });
});
