// Nodes for the lattice stencil. One axis is the logarithm of the spots' ratio, and the other is the mean of the log
// spots that is uncorrelated with it. So a strong correlation leaves no cross term, and no cells where paths do not go.
// The nodes move with the drift, which would otherwise outrun the little diffusion along one axis.
import { clamp } from '../../numerics/floats';
import { dot, type Matrix, times, type Vector } from '../../numerics/matrices';
import { sinhAxis } from '../../numerics/mesh/sinh-axis';
import { type BasketProblem, sizeOf } from '../../problem/basket';
import { deviationsFor, negligibleShare } from '../../solver/domain';
import type { BasketGoal, Range } from '../../solver/method';
import { probesWithin } from '../../solver/multi-asset/refinement';
import { LATTICE_STENCIL } from '../common/calibration';
import { covariancesWith, isNearlySingular, type Period, periodsOf, spreadAlong, type Spread } from './spread';
import {
  boundsOf,
  deviationsOf,
  type OfSpots,
  resolvingCells,
  type WideMesh,
  type WidePlan,
  WIDTH,
} from './wide-problem';

/** Of a node for one step, with known parameters, with a search among them, and where that is slow to settle. */
const COST = { known: 80, searched: 300, singular: 1200 };
/** Its multiples by the root of two are nearly whole, so that the spacing falls evenly from level to level. */
const LEAST_CELLS = 41;
const CELLS_PER_STEP = 7;
/** An axis along which little moves has the deviation of the livelier asset times this. */
const THIN_SHARE = 0.01;
/** The least deviation along an axis counts as at least this share of the greatest. */
const LEAST_SHARE = 0.1;
/** How far an axis may reach, in the logarithm. The limit keeps spots finite. */
const FARTHEST = 100;
const ROUNDING = 1e-12;
/** A cell's mean is taken at a Fibonacci lattice of so many points, no two of which share a row or a column. */
const MEAN = { points: 55, stride: 34 };
const RATIO = [1, -1];

/** How fast the log spots of every node rise between two times. */
interface Motion {
  from: number;
  to: number;
  speeds: Vector;
}

export function ratioPlan(problem: BasketProblem, goal: BasketGoal): WidePlan {
  const { spots } = problem;
  const periods = periodsOf(problem);
  const thinnest = THIN_SHARE * Math.max(...deviationsOf(problem));
  const covariances = covariancesWith(periods, RATIO);
  const variance = dot(covariances, RATIO);
  const slant = variance > thinnest ** 2 ? (covariances[0] + covariances[1]) / (2 * variance) : 0;
  const shear = [[0.5 - slant, 0.5 + slant], RATIO];
  // The ratio's variance pulls the mean behind the forwards. What is left of the drift is in proportion to the diffusion.
  const lagOf = ({ near: [calmest] }: Period): number => ((0.25 - slant ** 2) * dot(RATIO, times(calmest, RATIO))) / 2;
  const motion = periods.map((period) => {
    const { from, to, growths } = period;
    return { from, to, speeds: growths.map((growth) => (growth - lagOf(period)) / (to - from)) };
  });

  const asked = [spots, ...probesWithin(goal.ranges, 2)];
  const size = sizeOf(problem) * Math.max(...asked.flatMap((corner) => corner.map((spot, i) => spot / spots[i])));
  const negligible = negligibleShare(goal.tolerance, size);
  const designs = shear.map((direction) => {
    const places = asked.map((corner) => dot(direction, corner.map(Math.log)));
    const span = { min: Math.min(...places), max: Math.max(...places) };
    return axisDesign(span, spreadAlong(periods, direction, lagOf), deviationsFor(negligible), thinnest);
  });
  const least = Math.max(
    LEAST_CELLS,
    resolvingCells(problem, Math.max(...designs.map(({ length, most }) => length / most))),
  );
  const inCells = shear.map((row, a) => row.map((weight) => weight / designs[a].length));
  const isSingular = isNearlySingular(periods, inCells);
  return {
    coarsest: { cells: [least, least], steps: Math.ceil(least / CELLS_PER_STEP) },
    errorFloor: (negligible + ROUNDING) * size,
    irregularShare: LATTICE_STENCIL.irregularShare[isSingular ? 'singular' : 'usual'],
    smallShare: 1,
    intervals: () => 1,
    cost: (controls) => (controls === 1 ? COST.known : isSingular ? COST.singular : COST.searched),
    mesh(cells) {
      const axes = designs.map((design, a) => sinhAxis(design, cells[a]));
      return meshOn(axes, shear, motion);
    },
  };
}

/** It would have this `length` if all its cells were like those at the centre. `most` is the greatest deviation. */
function axisDesign(asked: Range, spread: Spread, deviations: number, thinnest: number) {
  const most = Math.max(spread.most, thinnest);
  const typical = Math.sqrt(most * Math.max(spread.least, LEAST_SHARE * most));
  const reach = Math.min(deviations * Math.max(spread.bound, thinnest) + spread.travel, FARTHEST);
  const half = (asked.max - asked.min) / 2;
  const width = WIDTH * typical + half;
  const length = 2 * width * Math.asinh((half + reach) / width);
  return { min: asked.min - reach, max: asked.max + reach, centre: asked.min + half, width, length, most };
}

function meshOn(axes: readonly Float64Array[], shear: Matrix, motion: readonly Motion[]): WideMesh {
  const [xs, ys] = axes;
  const [[first, second]] = shear;
  /** Each spot is exp(x) times a power of the ratio. */
  const factorsOf = (x: Float64Array, y: Float64Array): Float64Array[] => [
    x.map(Math.exp),
    ...[second, -first].map((power) => y.map((each) => Math.exp(power * each))),
  ];
  const [means, ups, downs] = factorsOf(xs, ys);
  /** By what factor the nodes' spots have grown at a time. */
  const growthsAt = (time: number): number[] =>
    [0, 1].map((asset) =>
      Math.exp(motion.reduce((sum, { from, to, speeds }) => sum + speeds[asset] * (clamp(time, from, to) - from), 0)),
    );
  const moved = (valueOf: OfSpots, time: number): OfSpots => {
    const [a, b] = growthsAt(time);
    return (first, second) => valueOf(a * first, b * second);
  };
  const isEdge = (i: number, j: number): boolean => i % (xs.length - 1) === 0 || j % (ys.length - 1) === 0;
  return {
    design: { xs, ys, stencil: 'lattice', frame: [0, 1].map((asset) => shear.map((row) => row[asset])) },
    nodes: { axes, logarithmic: true, shear, speeds: motion[0].speeds },
    start(values, payoff) {
      // Means over the cells make the error regular, wherever the payoff's kinks lie.
      const atMaturity = moved(payoff, Infinity);
      const half = (MEAN.points - 1) / 2;
      for (let k = -half; k <= half; k++) {
        const turns = (k * MEAN.stride) / MEAN.points;
        const [x, y] = [withinCells(xs, k / MEAN.points), withinCells(ys, turns - Math.round(turns))];
        addSamples(values, atMaturity, factorsOf(x, y));
      }
    },
    hold(values, valueOf, time) {
      const held = moved(valueOf, time);
      means.forEach((mean, i) => {
        for (let j = 0; j < ys.length; j += isEdge(i, 1) ? 1 : ys.length - 1)
          values[i * ys.length + j] = held(mean * ups[j], mean * downs[j]);
      });
    },
    terms(dynamics, time) {
      const decay = dynamics.rate.at(time);
      const [{ speeds }, growths] = [motion.find(({ to }) => time <= to) as Motion, growthsAt(time)];
      const [x, y] = dynamics.yields.map((curve, k) => decay - curve.at(time) - speeds[k]);
      const [a, b] = boundsOf(dynamics).volatilities.map(
        ({ min, max }, k) =>
          (spot: number) =>
            [min.at(growths[k] * spot, time), max.at(growths[k] * spot, time)] as const,
      );
      return (i, j) => (isEdge(i, j) ? undefined : { a: a(means[i] * ups[j]), b: b(means[i] * downs[j]), x, y, decay });
    },
  };
}

/** Each inner node, moved by a share of its cell. */
const withinCells = (axis: Float64Array, share: number): Float64Array =>
  axis.map((node, i) => (i > 0 && i + 1 < axis.length ? node + (share * (axis[i + 1] - axis[i - 1])) / 2 : node));

function addSamples(values: Float64Array, payoff: OfSpots, [means, ups, downs]: readonly Float64Array[]): void {
  for (let i = 0, node = 0; i < means.length; i++)
    for (let j = 0; j < ups.length; j++) values[node++] += payoff(means[i] * ups[j], means[i] * downs[j]) / MEAN.points;
}
