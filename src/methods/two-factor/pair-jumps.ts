// Jumps of two log spots together, as the chances of a lattice's cells (Clift 2007, section 2.4.3 and appendix B).
import { normal } from '../../wasm/normal';
import type { LatticeLaw } from '../../numerics/two-factor/correlation';
import { type Box, Frame, type Point } from '../../numerics/two-factor/operator';
import { jumpCovarianceOf, type PairLaw, quadrantsOf } from '../../problem/basket';
import { deviationsFor } from '../../solver/domain';

type Law<Kind> = Extract<PairLaw, { kind: Kind }>;

/** A normal law is integrated in bins that move either jump by no more than a cell over this. */
const BINS = 4;

/** Where jumps land from the origin, but for a small chance. Upwards they are weighted by the spot. */
export function pairReach(law: PairLaw, chance: number): Box {
  const reach = (asset: number, sign: number): number => {
    if (law.kind === 'normal') {
      const stdDev = law.stdDev[asset];
      return Math.max(sign * law.mean[asset] + (deviationsFor(chance) + Math.max(...law.stdDev)) * stdDev, 0);
    }
    const rates = quadrantsOf(law)
      .filter(({ signs }) => signs[asset] === sign)
      .map(({ own, common }) => own[asset] + common - +(sign > 0));
    return -Math.log(chance) / Math.min(...rates);
  };
  return { left: -reach(0, -1), right: reach(0, 1), bottom: -reach(1, -1), top: reach(1, 1) };
}

export function pairLattice(law: PairLaw, chance: number, spacing: Point): LatticeLaw {
  const frame = new Frame([0, 0], [spacing[0], 0], [0, spacing[1]]);
  if (law.kind === 'normal')
    return { frame, mean: law.mean, cells: normalCells(law, deviationsFor(chance) + Math.max(...law.stdDev), spacing) };
  const meanOf = (asset: number): number =>
    quadrantsOf(law).reduce(
      (sum, each) => sum + (each.chance * each.signs[asset]) / (each.own[asset] + each.common),
      0,
    );
  return { frame, mean: [meanOf(0), meanOf(1)], cells: marshallOlkinCells(law, pairReach(law, chance), spacing) };
}

/**
 * Rounding jumps to cells widens them, at second order. Second differences of the chances restore the true covariance,
 * and may leave some negative.
 */
export function withTrueCovariance(lattice: LatticeLaw, law: PairLaw): LatticeLaw {
  const { frame, mean } = lattice;
  const spacing = [frame.first[0], frame.second[1]];
  const cells: LatticeLaw['cells'] = (add) => {
    const sums = { chance: 0, a: 0, b: 0, aa: 0, bb: 0, ab: 0 };
    lattice.cells((a, b, chance) => {
      sums.chance += chance;
      sums.a += a * chance;
      sums.b += b * chance;
      sums.aa += a * a * chance;
      sums.bb += b * b * chance;
      sums.ab += a * b * chance;
    });
    const moments = jumpCovarianceOf({ intensity: 1, law });
    const means = [sums.a / sums.chance, sums.b / sums.chance];
    const lacking = (i: number, j: number, sum: number): number =>
      (moments[i][j] - mean[i] * mean[j]) / (spacing[i] * spacing[j]) - (sum / sums.chance - means[i] * means[j]);
    const [aa, bb, ab] = [lacking(0, 0, sums.aa), lacking(1, 1, sums.bb), lacking(0, 1, sums.ab)];
    lattice.cells((a, b, chance) => {
      add(a, b, chance * (1 - aa - bb));
      for (let step = -1; step <= 1; step += 2) {
        add(a + step, b, (chance * aa) / 2);
        add(a, b + step, (chance * bb) / 2);
        add(a + step, b + step, (chance * ab) / 4);
        add(a + step, b - step, (-chance * ab) / 4);
      }
    });
  };
  return { frame, mean, cells };
}

/** The second jump is normal given the first, whose own noise is z. */
function normalCells(
  { mean, stdDev, correlation }: Law<'normal'>,
  deviations: number,
  [h, k]: Point,
): LatticeLaw['cells'] {
  const [centre, spread] = [mean[0] / h, stdDev[0] / h];
  const slope = spread > 0 ? (correlation * stdDev[1]) / k : 0;
  const rest = Math.sqrt(Math.max((stdDev[1] / k) ** 2 - slope * slope, 0));
  /** Gives each whole number near a normal variable the standardised ends of its cell. */
  const eachCell = (middle: number, width: number, visit: (cell: number, from: number, to: number) => void): void => {
    const last = Math.round(middle + deviations * width);
    for (let cell = Math.round(middle - deviations * width), from = -deviations; cell <= last; cell++) {
      const to = cell < last ? (cell + 0.5 - middle) / width : deviations;
      visit(cell, from, to);
      from = to;
    }
  };
  return (add) =>
    eachCell(centre, spread, (a, from, to) => {
      const bins = Math.ceil(BINS * Math.max(Math.abs(slope) * (to - from), 1));
      for (let bin = 0, length = (to - from) / bins; bin < bins; bin++) {
        const z = from + (bin + 0.5) * length;
        const chance = normal(z + length / 2) - normal(z - length / 2);
        eachCell(mean[1] / k + slope * z, rest, (b, low, high) => add(a, b, chance * (normal(high) - normal(low))));
      }
    });
}

/** The cells' chances from the survival function: each quadrant's diagonal has a chance of its own and no density. */
function marshallOlkinCells(law: Law<'marshall-olkin'>, reach: Box, [h, k]: Point): LatticeLaw['cells'] {
  return (add) => {
    for (const { chance, signs, own, common } of quadrantsOf(law)) {
      const beyond = (a: number, b: number): number => {
        const [x, y] = [Math.max(a - 0.5, 0) * h, Math.max(b - 0.5, 0) * k];
        return Math.exp(-own[0] * x - own[1] * y - common * Math.max(x, y));
      };
      const [width, height] = [signs[0] > 0 ? reach.right : -reach.left, signs[1] > 0 ? reach.top : -reach.bottom];
      for (let a = 0; (a - 0.5) * h < width; a++) {
        for (let b = 0; (b - 0.5) * k < height; b++) {
          const share = beyond(a, b) - beyond(a + 1, b) - beyond(a, b + 1) + beyond(a + 1, b + 1);
          add(signs[0] * a, signs[1] * b, chance * Math.max(share, 0));
        }
      }
    }
  };
}
