import type { Probes } from '../accuracy/estimate';
import { clamp } from '../numerics/floats';
import type { EquationRun } from './run';

/** Where probes lie around a point along the lanes: in units of the scale, and in cells. */
const [SCALE_OFFSETS, CELL_OFFSETS] = [
  [-0.4, -0.2, 0.2, 0.4],
  [-2, 3],
];
/** The most probes within a range, along the lanes and across them. */
const MOST_IN_RANGE = [256, 24];

/** Where levels are compared: around a `point`, in the factors' own order, and all over the ranges if `isRanged`. */
export function probesOf({ plan, factors }: EquationRun, point: readonly number[], isRanged: boolean): Probes {
  const [spots, states] = factors.map(({ nodes, axis, low, high }, d) => {
    const k = plan.order[d];
    const { map } = plan.survey.factors[k];
    const [min, max] = plan.terms.factors[k].range;
    const places = [point[k]];
    if (d === 0) {
      const [z, cell] = [map.coordinateOf(point[k]), axis.cell(point[k])];
      const [least, most] = [low, high].map((node) => map.coordinateOf(nodes[node]));
      const { smoothing } = map.nearest(point[k]);
      for (const offset of SCALE_OFFSETS) places.push(map.placeOf(clamp(z + offset * smoothing, least, most)));
      for (const offset of CELL_OFFSETS) places.push(nodes[clamp(cell + offset, low, high)]);
    }
    if (isRanged && min < max) {
      const [first, last] = [axis.cell(min), axis.cell(max)];
      places.push(min, max);
      // An odd stride visits cells in every position within the coarser levels' cells.
      const stride = Math.floor((last - first) / MOST_IN_RANGE[d]) | 1;
      for (let i = first; i <= last; i += stride) places.push(clamp((nodes[i] + nodes[i + 1]) / 2, min, max));
    }
    return places;
  });
  return { spots, times: [0], states };
}
