import { polynomialWeights } from '../../numerics/differences';
import { clamp } from '../../numerics/floats';
import { dot, type Matrix, times, type Vector } from '../../numerics/matrices';
import { aggregateOf, type BasketProblem } from '../../problem/basket';
import { countUpTo, valueAt } from '../../problem/piecewise-linear';
import { runsFrom } from '../../problem/timeline';
import { type BasketReader, type BasketLocalValues, valuesOn } from '../../solver/multi-asset/reading';
import type { Slice } from './node-solution';
import { basketEventDatesOf } from './time-grid';

/** Values on a tensor grid. The last asset's index runs fastest. */
export interface BasketNodes {
  /** The nodes of each asset, increasing, five or more. */
  axes: readonly Float64Array[];
  /** Whether the axes hold the logarithms of the spots. */
  logarithmic: boolean;
  /** For Europeans: each axis as a sum of those logarithms, if it is not one of them. */
  shear?: Matrix;
  /** How fast each of those logarithms rises at a node, if the nodes move. */
  speeds?: Vector;
  /** For each claim that is alive now, today's values and one or two later, with no date between them. */
  slices: readonly (readonly Slice[])[];
}

const POINTS = 5;
const ROUNDING = 1e-12;

/** Reads by the quartic through the nearest nodes along each axis. What the contract does today is applied on top. */
export function nodeReader(problem: BasketProblem, nodes: BasketNodes): BasketReader {
  const [today] = basketEventDatesOf(problem);
  const held = (claim: number, spots: Vector): BasketLocalValues => {
    const local = interpolate(nodes, nodes.slices[claim], spots);
    return isAmongExercised(problem, nodes, claim, spots) ? { ...local, value: -Infinity } : local;
  };
  return { read: (spots) => valuesOn(problem, today, spots, (claim) => held(claim, spots))[problem.claims.length - 1] };
}

function interpolate(nodes: BasketNodes, slices: readonly Slice[], spots: Vector): BasketLocalValues {
  const { axes, logarithmic, shear, speeds } = nodes;
  const own = logarithmic ? spots.map(Math.log) : spots;
  const places = shear ? times(shear, own) : own;
  const stencils = axes.map((axis, a) => {
    const place = clamp(places[a], axis[0], axis[axis.length - 1]);
    const above = clamp(countUpTo(axis, place), 1, axis.length - 1);
    const nearest = axis[above] - place < place - axis[above - 1] ? above : above - 1;
    const first = clamp(nearest - (POINTS - 1) / 2, 0, axis.length - POINTS);
    return { first, weights: polynomialWeights(axis, first, first + POINTS - 1, place) };
  });
  /** The derivative along the listed axes. */
  const derivative = (values: Float64Array, along: readonly number[], a = 0, outer = 0): number => {
    if (a === axes.length) return values[outer];
    const { first, weights } = stencils[a];
    const start = outer * axes[a].length + first;
    return weights[along.filter((each) => each === a).length].reduce(
      (sum, weight, k) => sum + weight * derivative(values, along, a + 1, start + k),
      0,
    );
  };
  const { values } = slices[0];
  /** The derivative by the listed assets. */
  const byAssets = ([asset, ...rest]: readonly number[], along: readonly number[] = []): number => {
    const next = (a: number): number =>
      rest.length > 0 ? byAssets(rest, [...along, a]) : derivative(values, [...along, a]);
    return shear ? shear.reduce((sum, row, a) => sum + row[asset] * next(a), 0) : next(asset);
  };
  const units = spots.map((spot) => (logarithmic ? spot : 1));
  const delta = units.map((unit, i) => byAssets([i]) / unit);
  const gamma = units.map((a, i) =>
    units.map((b, j) => byAssets([i, j]) / (a * b) - (logarithmic && i === j ? delta[i] / a : 0)),
  );
  const moments = slices.map(({ time }) => time);
  const levels = slices.map((slice) => derivative(slice.values, []));
  const carried = speeds?.reduce((sum, speed, i) => sum + speed * spots[i] * delta[i], 0) ?? 0;
  const theta = dot(polynomialWeights(moments, 0, moments.length - 1, moments[0])[1], levels) - carried;
  return { value: levels[0], delta, gamma, theta, region: 0 };
}

/** Whether every corner of the cell around the spots is exercised. An interpolant could rise above the payoff there. */
function isAmongExercised(
  { claims, aggregate }: BasketProblem,
  { axes, logarithmic, slices }: BasketNodes,
  claim: number,
  spots: Vector,
): boolean {
  const { reward, exercise } = claims[claim];
  if (reward.kind !== 'payoff' || !runsFrom(exercise?.schedule, 0)) return false;
  const exercised = (corner: readonly number[], index: number): boolean => {
    const axis = axes.at(corner.length);
    if (!axis) {
      const payment = valueAt(reward.payoff, aggregateOf(aggregate, corner));
      return payment > 0 && slices[claim][0].values[index] <= payment * (1 + ROUNDING);
    }
    const place = logarithmic ? Math.log(spots[corner.length]) : spots[corner.length];
    const above = clamp(countUpTo(axis, place), 1, axis.length - 1);
    return [above - 1, above].every((k) =>
      exercised([...corner, logarithmic ? Math.exp(axis[k]) : axis[k]], index * axis.length + k),
    );
  };
  return exercised([], 0);
}
