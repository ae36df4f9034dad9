import { project } from '../../numerics/projection';
import type { Axis } from '../../numerics/samples';
import type { LocalVolatility } from '../../problem/volatility';
import { piecewiseOfLinear } from '../../solver/date-rules';

type Tables = [early: Float64Array, late: Float64Array];

interface Made {
  scale: number;
  slices: number[];
  tables: Tables;
}

/** The last that were made on each axis. A march goes on to need both again, or the early one as its late one. */
const latest = new WeakMap<Axis, Map<LocalVolatility, Made>>();

/** The local volatility at `scale` times each node, on the surface's slices before and after `time`. Read only. */
export function volatilityTables(volatility: LocalVolatility, time: number, axis: Axis, scale = 1): Tables {
  let onAxis = latest.get(axis);
  if (!onAxis) latest.set(axis, (onAxis = new Map<LocalVolatility, Made>()));
  const last = onAxis.get(volatility);
  const slices = [volatility.early(time), volatility.late(time)];
  const tables = slices.map(
    (k) =>
      (last?.scale === scale && last.tables[last.slices.indexOf(k)]) ||
      project(piecewiseOfLinear(volatility.slice(k)), axis, scale, 1, axis.nodes.length - 2),
  ) as Tables;
  onAxis.set(volatility, { scale, slices, tables });
  return tables;
}
