// Jumps of the log spot and the variance together, as a lattice sees them (Clift 2007, section 3.4.2).
import { normal } from '../../wasm/normal';
import type { LatticeLaw } from '../../numerics/two-factor/correlation';
import { type Box, Frame, type Point } from '../../numerics/two-factor/operator';
import type { Jumps } from '../../problem/jumps';
import { asNormal } from './as-normal';

/** The variance's jump is integrated in bins of at most this share of its mean. */
const BIN_SHARE = 1 / 8;

/** Where all but the jumps beyond so many deviations land, from the origin. Upwards they are weighted by the spot. */
export function jumpReach(jumps: Jumps, deviations: number): Box {
  const { mean, stdDev } = asNormal(jumps.law);
  const { varianceMean, slope } = jumps;
  const top = (varianceMean * deviations ** 2) / 2 / Math.min(1 - slope * varianceMean, 1);
  return {
    left: Math.min(mean - deviations * stdDev + Math.min(slope * top, 0), 0),
    right: Math.max(mean + (deviations + stdDev) * stdDev + Math.max(slope * top, 0), 0),
    bottom: 0,
    top,
  };
}

/**
 * On a lattice through `origin`, with about the given spacings in the log spot and the variance. A law that lives on a
 * line gets a lattice that is turned and moved to have nodes on it.
 */
export function latticeLaw(jumps: Jumps, deviations: number, origin: Point, spacing: Point): LatticeLaw {
  const { mean, stdDev } = asNormal(jumps.law);
  const { varianceMean, slope } = jumps;
  const turned = Frame.rotated(origin, stdDev === 0 && varianceMean > 0 ? Math.atan(-slope) : 0);
  const [first, second] = [turned.first, turned.second].map(([x, v]): Point => {
    const length = 1 / Math.hypot(x / spacing[0], v / spacing[1]);
    return [x * length, v * length];
  });
  const { top } = jumpReach(jumps, deviations);
  const spread = stdDev / first[0];
  const cells: LatticeLaw['cells'] = (add) => {
    /** Spreads the chance of one jump of the variance over the cells of its row. */
    const addRow = (b: number, jump: number, chance: number): void => {
      if (stdDev === 0) return add(0, b, chance);
      const middle = (mean + slope * jump) / first[0];
      let a = Math.round(middle - deviations * spread);
      for (let below = 0, last = Math.round(middle + (deviations + stdDev) * spread); a <= last; a++) {
        const upTo = a < last ? normal((a + 0.5 - middle) / spread) : 1;
        add(a, b, chance * (upTo - below));
        below = upTo;
      }
    };
    if (varianceMean === 0) return addRow(0, 0, 1);
    for (let b = 0, from = 0; from < top; b++) {
      const to = Math.min((b + 0.5) * second[1], top);
      const bins = Math.ceil((to - from) / (BIN_SHARE * varianceMean));
      const bin = (to - from) / bins;
      const share = -Math.expm1(-bin / varianceMean);
      for (let k = 0; k < bins; k++) {
        const start = from + k * bin;
        addRow(b, start + varianceMean - bin * (1 / share - 1), share * Math.exp(-start / varianceMean));
      }
      from = to;
    }
  };
  return { frame: new Frame(origin, first, second), cells, mean: [mean + slope * varianceMean, varianceMean] };
}
