// The error of one row of a march, from three levels around its own spot and at its own expiry.
import { type Approximation, richardson } from '../../accuracy/extrapolation';
import { LocalValues } from '../../numerics/samples';

/** Where levels are compared, in cells of the coarsest from the row's spot. */
const NEAR = [-1, -0.5, 0, 0.5, 1];
const FAR = [-3, -2, 2, 3];
/**
 * Shares of the change between extrapolations, near the row and over all probes, and of the last difference between
 * levels. The far probes count because the errors in the spot, the variance and time can cancel over a few cells.
 * An exercise boundary leaves an erratic error of second order, which only the last share covers. Where the diffusion
 * is degenerate, coarse levels show no order at all, and the whole change counts.
 */
const SHARES = {
  erratic: { nearChange: 0.3, change: 0.2, gap: 0.35 },
  smooth: { nearChange: 0.5, change: 0.3, gap: 0.05 },
  degenerate: { nearChange: 1, change: 0.5, gap: 0.35 },
};

export type Regularity = keyof typeof SHARES;

const [coarse, middle, fine] = [0, 1, 2].map(() => new LocalValues(false));

/** On different sides of the exercise boundary two levels' errors have nothing in common, and are not extrapolated. */
const limitOf = (finer: LocalValues, coarser: LocalValues): number =>
  finer.region === coarser.region ? richardson(finer.value, coarser.value) : finer.value;

/** `cellRatio` is that of the two ends of the coarsest level's cell at the spot. */
export function pointError(
  levels: readonly Approximation[],
  spot: number,
  time: number,
  cellRatio: number,
  regularity: Regularity,
): number {
  const shares = SHARES[regularity];
  let [gap, change, isExercised] = [0, 0, true];
  const compare = (cells: number): void => {
    [coarse, middle, fine].forEach((local, k) => levels[k].read(spot * cellRatio ** cells, time, local));
    gap = Math.max(gap, Math.abs(fine.value - middle.value));
    change = Math.max(change, Math.abs(limitOf(fine, middle) - limitOf(middle, coarse)));
    isExercised &&= fine.region !== 0 && middle.region !== 0;
  };
  NEAR.forEach(compare);
  const near = shares.nearChange * change;
  // Well inside the exercise region the price is the payoff, however slowly the levels converge outside it.
  if (isExercised) return near + gap;
  FAR.forEach(compare);
  return near + shares.change * change + shares.gap * gap;
}
