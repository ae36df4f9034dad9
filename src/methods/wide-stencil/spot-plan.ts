// The nodes of Ma (2015), section 2.3: a tensor grid in the two spots.
import { sinhAxis } from '../../numerics/mesh/sinh-axis';
import type { BasketDynamics, BasketProblem } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import type { BasketGoal } from '../../solver/method';
import { boxOf } from '../common/basket-box';
import type { WideStencilOptions } from './options';
import {
  boundsOf,
  deviationsOf,
  type OfSpots,
  resolvingCells,
  type WideMesh,
  type WidePlan,
  WIDTH,
} from './wide-problem';

/** Of a node's solves, and of its search for each control. */
const COST = { solves: 150, control: 10 };
const LEAST_CELLS = 45;
const CELLS_PER_STEP = 4;
/** The thesis has three intervals on each side of the box of volatilities for 90 cells. */
const CELLS_PER_INTERVAL = 30;

/** The axes are the spots in units of their deviations to maturity, since the length of an arm is not free of scale. */
export function spotPlan(
  problem: BasketProblem,
  goal: BasketGoal,
  { stencil = 'hybrid', directions = 'rotation', arm = 1 }: WideStencilOptions,
): WidePlan {
  const { spots } = problem;
  const { ranges, errorFloor } = boxOf(problem, goal, undefined);
  const deviations = deviationsOf(problem);
  const units = spots.map((spot, i) => spot * deviations[i]);
  const designs = ranges.map(({ min, max }, i) => ({
    min: Math.log(min / spots[i]),
    max: Math.log(max / spots[i]),
    width: WIDTH * deviations[i],
  }));
  /** Of each axis in units, if all its cells were like those at the spot. */
  const lengths = designs.map(({ min, max, width }) => WIDTH * (Math.asinh(max / width) - Math.asinh(min / width)));
  const least = Math.max(LEAST_CELLS, resolvingCells(problem, Math.max(...lengths)));

  function mesh(cells: readonly number[]): WideMesh {
    // From zero to the far edge. One more beyond it holds the asymptote for arms.
    const axes = designs.map((design, i) => {
      const logs = sinhAxis({ ...design, centre: 0, centreAt: 'node' }, cells[i] - 1);
      return Float64Array.from([0, ...logs.map((log) => spots[i] * Math.exp(log)), 2 * ranges[i].max]);
    });
    const [xs, ys] = axes.map((axis, k) => axis.map((spot) => spot / units[k]));
    const spacing = Math.max(...lengths.map((length, i) => length / cells[i]));
    // In the axes' units a column of the Cholesky factor is about one over the root of the maturity.
    const reach = arm * Math.sqrt(spacing * (directions === 'factoring' ? horizonOf(problem) : 1));
    /** On the last two lines of each axis, or on every node. */
    const write = (values: Float64Array, valueOf: OfSpots, everywhere = false): void =>
      axes[0].forEach((spot, i) => {
        const from = everywhere || i >= xs.length - 2 ? 0 : ys.length - 2;
        for (let j = from; j < ys.length; j++) values[i * ys.length + j] = valueOf(spot, axes[1][j]);
      });
    return {
      design: { xs, ys, stencil, directions, arm: reach },
      nodes: { axes, logarithmic: false },
      start: (values, payoff) => write(values, payoff, true),
      hold: (values, valueOf) => write(values, valueOf),
      terms: (dynamics, time) => termsOn(axes, units, dynamics, time),
    };
  }

  return {
    coarsest: { cells: [least, least], steps: Math.ceil(least / CELLS_PER_STEP) },
    errorFloor,
    smallShare: 1 / 50,
    intervals: (cells) => Math.ceil(Math.max(...cells) / CELLS_PER_INTERVAL),
    cost: (controls) => COST.solves + COST.control * controls,
    mesh,
  };
}

/** Equation 2.5. The far edges, and the lines beyond them, have none. */
function termsOn(
  axes: readonly Float64Array[],
  units: readonly number[],
  dynamics: BasketDynamics,
  time: number,
): ReturnType<WideMesh['terms']> {
  const decay = dynamics.rate.at(time);
  const [first, second] = boundsOf(dynamics).volatilities.map(({ min, max }, k) =>
    Array.from(axes[k].subarray(0, -2), (spot) => {
      const place = spot / units[k];
      const range = [place * min.at(spot, time), place * max.at(spot, time)] as const;
      return { range, drift: place * (decay - dynamics.yields[k].at(time)) };
    }),
  );
  return (i, j) =>
    i < first.length && j < second.length
      ? { a: first[i].range, b: second[j].range, x: first[i].drift, y: second[j].drift, decay }
      : undefined;
}
