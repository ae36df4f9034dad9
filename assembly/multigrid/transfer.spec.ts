import { expectEntries, floats, ints, zeros } from '../sparse/spec-support';
import { addProlonged, coarsenBound, multiplySparse } from './transfer';

// Linear interpolation from two nodes to three, and its transpose.
const starts = ints([0, 1, 3, 4]);
const columns = ints([0, 0, 1, 1]);
const values = floats([1, 0.5, 0.5, 1]);
const rStarts = ints([0, 2, 4]);
const rColumns = ints([0, 1, 1, 2]);

function coarseBound(bound: StaticArray<f64>, sign: f64, optimise: bool, free: usize): usize {
  const coarse = zeros(2);
  const sums = floats([1, 1, 1]);
  coarsenBound(
    rStarts,
    rColumns,
    values,
    2,
    starts,
    columns,
    values,
    sums,
    free,
    zeros(3),
    floats(bound),
    sign,
    optimise,
    coarse,
  );
  return coarse;
}

describe('transfers', () => {
  it('multiply, whole and truncated', () => {
    const product = zeros(4);
    const both = ints([0, 1, 0, 1]);
    multiplySparse(rStarts, rColumns, values, starts, columns, values, rStarts, both, product, 2, 0, zeros(2));
    expectEntries(product, [1.25, 0.25, 0.25, 1.25]);
    multiplySparse(
      rStarts,
      rColumns,
      values,
      starts,
      columns,
      values,
      rStarts,
      both,
      product,
      2,
      floats([0, 1, 1]),
      zeros(2),
    );
    expectEntries(product, [0.25, 0.25, 0.25, 1.25]);
  });

  it('add a correction without clipping, and report its overshoot', () => {
    const x = floats([1, 1, 1]);
    expect(addProlonged(starts, columns, values, 3, floats([1, 1, 0]), floats([-4, 2]), x, zeros(3), 0)).toBe(3);
    expectEntries(x, [-3, 0, 1]);
  });

  it('coarsen either bound: quasi-optimally, optimised or truncated', () => {
    expectEntries(coarseBound([-1, -2, -8], 1, false, 0), [-1, -2]);
    expectEntries(coarseBound([-1, -2, -8], 1, true, 0), [-1, -3]);
    expectEntries(coarseBound([1, 2, 8], -1, true, 0), [1, 3]);
    expectEntries(coarseBound([-1, 0, -8], 1, true, floats([1, 0, 1])), [-1, -8]);
  });
});
