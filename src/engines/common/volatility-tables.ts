import { project } from '../../numerics/projection';
import type { Axis } from '../../numerics/samples';
import type { LocalVolatility } from '../../problem/volatility';
import { piecewiseOfLinear } from '../../solver/date-rules';

/** The local volatility at `scale` times each node, on the surface's slices before and after `time`. */
export function volatilityTables(
  volatility: LocalVolatility,
  time: number,
  axis: Axis,
  scale = 1,
): [early: Float64Array, late: Float64Array] {
  const table = (slice: number): Float64Array =>
    project(piecewiseOfLinear(volatility.slice(slice)), axis, scale, 1, axis.nodes.length - 2);
  return [table(volatility.early(time)), table(volatility.late(time))];
}
