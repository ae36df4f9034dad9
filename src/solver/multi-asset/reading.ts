import { type Matrix, type Vector } from '../../numerics/matrices';
import {
  aggregateOf,
  aggregateSlopes,
  type BasketDate,
  type BasketDynamics,
  type BasketProblem,
  compensatorOf,
  exercisesFirst,
  maturesOn,
} from '../../problem/basket';
import { countUpTo, type PiecewiseLinear, straight, valueAt } from '../../problem/piecewise-linear';
import { type BarrierRule, type Claim, EXERCISED, SETTLED } from '../../problem/problem';
import { isAlive } from '../../problem/timeline';
import { type ClaimAlgebra, crossDate, isExercisable, observe } from '../order-of-events';

/** A value with its derivatives by the spots and by time. */
export interface BasketLocalValues {
  value: number;
  delta: number[];
  gamma: number[][];
  theta: number;
  region: number;
}

/** Today's solution. */
export interface BasketReader {
  read(spots: Vector): BasketLocalValues;
}

/** a + factor b, in the region of a. */
const sumOf = (a: BasketLocalValues, factor: number, b: BasketLocalValues): BasketLocalValues => ({
  value: a.value + factor * b.value,
  delta: a.delta.map((each, i) => each + factor * b.delta[i]),
  gamma: a.gamma.map((row, i) => row.map((each, j) => each + factor * b.gamma[i][j])),
  theta: a.theta + factor * b.theta,
  region: a.region,
});

/** Richardson's rule between two solutions, the finer with an error `gain` times smaller. */
export const extrapolation = (fine: BasketReader, coarse: BasketReader, gain: number): BasketReader => ({
  read(spots) {
    const [a, b] = [fine.read(spots), coarse.read(spots)];
    // On different sides of the exercise boundary the two errors have nothing in common.
    return a.region === b.region ? sumOf(a, 1 / (gain - 1), sumOf(a, -1, b)) : a;
  },
});

/** By the pricing equation, but for the mean over jumps. */
export function thetaOf(
  { rate, yields, variances, correlation, jumps }: BasketDynamics,
  spots: Vector,
  value: number,
  delta: Vector,
  gamma: Matrix,
): number {
  const spreadOf = (i: number): number => spots[i] * Math.sqrt(variances[i].at(0));
  let theta = rate.at(0) * value;
  for (let i = 0; i < spots.length; i++) {
    const drift = rate.at(0) - yields[i].at(0) - compensatorOf(jumps, i);
    let bend = 0;
    for (let j = 0; j < spots.length; j++) bend += spreadOf(j) * (gamma[i][j] * correlation[i][j]);
    theta = theta - drift * spots[i] * delta[i] - (spreadOf(i) * bend) / 2;
  }
  return theta;
}

/** Each living claim on a date at one point, given the value of holding it on. `level` is the aggregate there. */
export function valuesOn(
  problem: BasketProblem,
  date: BasketDate,
  spots: Vector,
  held: (claim: number) => BasketLocalValues,
  level = aggregateOf(problem.aggregate, spots),
): BasketLocalValues[] {
  const values: BasketLocalValues[] = [];
  const rewardOf = ({ reward, exercise }: Claim): BasketLocalValues =>
    reward.kind === 'payoff'
      ? payoffValues(problem, reward.payoff, spots, exercise !== undefined)
      : reward.claims
          .map((choice) => values[choice])
          .reduce((best, choice) => (choice.value > best.value ? choice : best));
  const cashOf = (amount: number, isExercise = false, shares = 0): BasketLocalValues =>
    payoffValues(problem, straight(amount, shares), spots, isExercise);
  problem.claims.forEach((claim, k) => {
    if (!isAlive(claim, date.time)) return;
    const isClear = ({ lower, upper }: BarrierRule): boolean => level > lower && level < upper;
    const algebra: ClaimAlgebra<BasketLocalValues> = {
      absorb(value, rule, outcome) {
        if (isClear(rule)) return value;
        return outcome.kind === 'claim'
          ? values[outcome.claim]
          : cashOf(outcome.amount, outcome.isExercise, outcome.shares);
      },
      pay: (value, rule, { amount, claim: unit }) =>
        isClear(rule) ? value : sumOf(value, amount, unit === undefined ? cashOf(1) : values[unit]),
      exercise(value) {
        if (claim.reward.kind === 'payoff' && valueAt(claim.reward.payoff, level) < value.value) return value;
        const reward = rewardOf(claim);
        if (!(reward.value > value.value)) return value;
        return reward.value === 0 ? reward : { ...reward, region: reward.region | EXERCISED };
      },
    };
    const value = maturesOn(claim, date) ? rewardOf(claim) : held(k);
    values[k] = exercisesFirst(date, k)
      ? crossDate(claim, date, value, algebra)
      : observe(claim, date, isExercisable(claim, date) ? algebra.exercise(value) : value, algebra);
  });
  return values;
}

function payoffValues(
  { aggregate }: BasketProblem,
  { knots, slopes, intercepts }: PiecewiseLinear,
  spots: Vector,
  exercisable: boolean,
): BasketLocalValues {
  const level = aggregateOf(aggregate, spots);
  const line = countUpTo(knots, level);
  const rises = aggregateSlopes(aggregate, spots);
  const value = slopes[line] * level + intercepts[line];
  const bend = (i: number, j: number): number =>
    aggregate === 'geometric' ? (rises[i] * rises[j]) / level - (i === j ? rises[i] / spots[i] : 0) : 0;
  return {
    value,
    delta: rises.map((rise) => slopes[line] * rise),
    gamma: spots.map((_, i) => spots.map((_spot, j) => slopes[line] * bend(i, j))),
    theta: 0,
    region: exercisable && value !== 0 ? SETTLED | EXERCISED : SETTLED,
  };
}
