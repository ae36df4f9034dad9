import { expectEntries, floats, ints, zeros } from '../sparse/spec-support';
import { gapsToBound, takeUpSlack, tightestGaps } from './bounds';
import { addCorrection, weightedResidual } from './correction';
import { multiplySparse } from './galerkin';

// Linear interpolation from two nodes to three, and its transpose.
const starts = ints([0, 1, 3, 4]);
const columns = ints([0, 0, 1, 1]);
const values = floats([1, 0.5, 0.5, 1]);
const rStarts = ints([0, 2, 4]);
const rColumns = ints([0, 1, 1, 2]);

describe('transfers', () => {
  it('multiply, whole and truncated', () => {
    const product = zeros(4);
    const both = ints([0, 1, 0, 1]);
    multiplySparse(rStarts, rColumns, values, starts, columns, values, rStarts, both, product, 2, 0, zeros(4));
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
      zeros(4),
    );
    expectEntries(product, [0.25, 0.25, 0.25, 1.25]);
  });

  it('add a correction without clipping, and report its overshoot', () => {
    const x = floats([1, 1, 1]);
    expect(addCorrection(x, floats([-4, -1, 2]), floats([1, 1, 0]), zeros(3), 0, 3)).toBe(3);
    expectEntries(x, [-3, 0, 1]);
  });

  it('weigh a residual', () => {
    const product = floats([0, 0, 4]);
    weightedResidual(floats([2, 2, 2]), floats([3, 0, 1]), product, 3);
    expectEntries(product, [6, 0, -2]);
  });

  it('coarsen a bound: quasi-optimally, and then optimised', () => {
    const gaps = zeros(3);
    const coarse = zeros(2);
    gapsToBound(zeros(3), floats([1, 2, 8]), 0, -1, floats([1, 1, 1]), zeros(3), gaps, 3);
    tightestGaps(rStarts, rColumns, ints([0, 2, 1, 0]), 1, gaps, coarse);
    expectEntries(coarse, [-1, -2]);
    takeUpSlack(rStarts, rColumns, values, 2, floats([0, -0.5, -6]), coarse);
    expectEntries(coarse, [-1, -3]);
  });
});
