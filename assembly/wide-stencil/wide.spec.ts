import { expectNear } from '../batch/spec-support';
import { floats, zeros } from '../sparse/spec-support';
import { resetArms, wideDiffusion } from './arms';
import { Control, measureCurvatures, searchPerimeter } from './fixed';
import { linkLattice } from './lattice';
import { openRow, rise, row, stencilNode, Terms, visit } from './stencil-node';

/** Puts xx x^2 + xy x y + yy y^2 on the whole numbers from 0 to 4. */
function layQuadratic(xx: f64, xy: f64, yy: f64): void {
  stencilNode.xs = stencilNode.ys = floats([0, 1, 1, 1, 2, 1, 3, 1, 4, 0]);
  stencilNode.lastI = stencilNode.lastJ = 4;
  stencilNode.width = 5;
  stencilNode.values = zeros(25);
  for (let i = 0; i < 5; i++) {
    for (let j = 0; j < 5; j++) store<f64>(stencilNode.values + 8 * (5 * i + j), xx * i * i + xy * i * j + yy * j * j);
  }
  resetArms();
}

describe('the wide stencil', () => {
  it('is exact for x y, which interpolation keeps, with whole and with shortened arms', () => {
    layQuadratic(0, 1, 0);
    for (let k = 0; k < 8; k++) {
      const rho = k & 1 ? -0.6 : 0.9;
      visit(k & 2 ? 1 : 2, 2);
      expectNear(wideDiffusion(1.2, 0.7, rho, 1.5, k > 3), rho * 1.2 * 0.7);
    }
  });
});

describe('the fixed stencil', () => {
  it('finds a best volatility between the ends of its range', () => {
    // a^2 + 2 rho a b - b^2 is greatest at the greatest a and rho, and at b = rho a.
    layQuadratic(1, 2, -1);
    visit(2, 2);
    measureCurvatures();
    const best = changetype<Control>(zeros(3));
    searchPerimeter(changetype<Terms>(floats([1, 2, 0.5, 3, 0, 0, 0, 0])), -0.2, 0.5, 1, best);
    expectNear(best.a, 2);
    expectNear(best.b, 1);
    expectNear(best.rho, 0.5);
  });
});

describe('the lattice stencil', () => {
  it('is exact for a quadratic, with positive weights, where seven points have a negative one', () => {
    layQuadratic(1, 2, -1);
    visit(2, 2);
    row.columns = zeros(4);
    row.entries = zeros(7);
    row.slots = zeros(13);
    row.end = 0;
    openRow();
    // The drifts of 0.5 and 2 are lost to the variances, so the operator gives a^2 + 2 rho a b - b^2.
    linkLattice(changetype<Terms>(floats([1, 1, 2, 2, 0.5, 2, 0, 0])), floats([1, 0, 0, 1]), 0, 0.9, 0.9, 1);
    let sum: f64 = 0;
    for (let p = 1; p < row.end; p++) {
      const weight = load<f64>(row.entries + 8 * p);
      expectNear(weight, abs(weight));
      sum += weight * rise(load<i32>(row.columns + 4 * p) - stencilNode.node);
    }
    expectNear(sum, 0.6);
  });
});
