import type { Probes } from '../../accuracy/estimate';
import { clamp } from '../../numerics/floats';
import type { Axis } from '../../numerics/samples';
import { typicalDeviation } from '../../problem/analysis';
import { EXERCISED } from '../../problem/problem';
import type { Range } from '../../solver/method';
import type { Run } from '../grid/grid-run';

/** Where probes lie around a single spot, in standard deviations and in cells. */
const DEVIATION_OFFSETS = [-0.4, -0.2, 0.2, 0.4];
const CELL_OFFSETS = [-2, 3];
const DEEP_CELL_OFFSETS = [-12, -6, 0, 7, 13];
/** Beside the boundary on two factors, so many distances from it stand for a deviation, but no less than this share of one. */
const BESIDE = { distances: 2.5, leastShare: 0.2 };
const MOST_SPOTS = 256;
const MOST_STATES = 3;
const MOST_TIMES_IN_PERIOD = 24;
/** This many time slices next to a date are always compared, since the solution is least smooth there. */
const ROUGH_SLICES = 3;

/** Adds to `spots` some on either side of `middle`. */
export function spotsAround(middle: number, deviation: number, axis: Axis, spots: number[]): number[] {
  const { nodes } = axis;
  for (const offset of DEVIATION_OFFSETS) spots.push(middle * (1 + offset * Math.min(deviation, 1)));
  const cell = axis.cell(middle);
  for (const offset of CELL_OFFSETS) spots.push(nodes[Math.max(1, Math.min(cell + offset, nodes.length - 2))]);
  return spots;
}

/**
 * The points at which levels are compared for the error estimate: all over the ranges asked for, and around them if
 * they are narrow.
 */
export function probesOf({ plan, axis, history, states: lines }: Run): Probes {
  const { problem, focus, frame } = plan;
  const { spot } = problem;
  const { min, max } = focus.spots;
  const { nodes } = axis;
  const top = nodes.length - 2;
  if (lines && min === max && !focus.variances) {
    // In the exercise region the price is the payoff, however slowly a two-factor grid converges further out. Only the
    // boundary's place is in doubt, and the cells around the spot show that.
    const cell = axis.cell(spot);
    const around = DEEP_CELL_OFFSETS.map((offset) => nodes[Math.max(1, Math.min(cell + offset, top))]);
    if (history.today.pieceAt(spot).region & EXERCISED) return { spots: [spot, ...around], times: [0] };
  }
  let deviation = typicalDeviation(problem);
  // Errors shrink towards the boundary, so those far out say little of a spot beside it.
  if (lines && focus.closeUp)
    deviation = clamp(
      BESIDE.distances * Math.abs(Math.log(focus.closeUp / spot)),
      BESIDE.leastShare * deviation,
      deviation,
    );
  const spots = spotsAround(Math.sqrt(min * max), deviation, axis, min < max ? [spot, min, max] : [spot]);

  const first = axis.cell(min) + 1;
  const end = axis.cell(max) + 1;
  // An odd stride visits nodes that coarser levels lack.
  const stride = Math.floor((end - first) / MOST_SPOTS) | 1;
  for (let i = first; i < end; i += stride) spots.push(nodes[i]);

  const { variances } = focus;
  const states = variances && lines && [undefined, variances.min, variances.max, ...midpointsWithin(lines, variances)];
  const times = [0];
  if (focus.times.max === 0) return { spots, times, states };
  const candidates = [focus.times.min, focus.times.max, ...history.onDates.keys()];
  for (const snapshots of history.snapshotSeries) {
    const count = snapshots.times.length;
    const timeStride = Math.floor(count / MOST_TIMES_IN_PERIOD) | 1;
    for (let k = count - 1; k > 0; k -= k >= count - ROUGH_SLICES ? 1 : timeStride) {
      candidates.push((snapshots.times[k] + snapshots.times[k - 1]) / 2);
    }
  }
  for (const time of candidates) if (time > 0 && time >= focus.times.min && time <= focus.times.max) times.push(time);
  if (frame.moving) {
    // A moving frame carries other nodes into the spot range by the last time, and narrow features with them, so probe
    // those too.
    const scale = frame.scale(0, focus.times.max);
    for (let i = 1; i <= top; i += stride)
      if (nodes[i] * scale > min && nodes[i] * scale < max) spots.push(nodes[i] * scale);
  }
  return { spots, times, states };
}

function midpointsWithin(nodes: Float64Array, { min, max }: Range): number[] {
  const all = Array.from(nodes.subarray(1), (node, k) => (node + nodes[k]) / 2).filter(
    (each) => each > min && each < max,
  );
  return all.filter((_, k) => k % Math.ceil(all.length / MOST_STATES) === 0);
}
