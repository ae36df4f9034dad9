// Two assets with uncertain volatilities and correlation, as a controlled diffusion: Ma (2015), sections 2.2 and 2.3.
import type { ControlledTerms, WideDesign } from '../../wasm/wide';
import { payoffOf } from '../../problem/analysis';
import {
  aggregateOf,
  aggregateSlopes,
  type BasketDynamics,
  type BasketProblem,
  covarianceOf,
  type Uncertainty,
} from '../../problem/basket';
import { type PiecewiseLinear, valueAt } from '../../problem/piecewise-linear';
import { horizonOf } from '../../problem/problem';
import type { StepFunction } from '../../problem/step-function';
import { TermVolatility } from '../../problem/volatility';
import type { GridSize } from '../../solver/scheme';
import type { BasketNodes } from '../common/basket-nodes';

export type Bounds = Extract<Uncertainty, { kind: 'volatility' }>;
export type OfSpots = (first: number, second: number) => number;

/** Nodes gather within so many deviations of the spots. */
export const WIDTH = 1.5;

/** Where the nodes of one level lie. */
export interface WideMesh {
  design: Omit<WideDesign, 'controls' | 'sense'>;
  nodes: Omit<BasketNodes, 'slices'>;
  /** Writes the values at maturity. */
  start(values: Float64Array, payoff: OfSpots): void;
  /** Writes the values of the nodes that have no terms. */
  hold(values: Float64Array, valueOf: OfSpots, time: number): void;
  terms(dynamics: BasketDynamics, time: number): (i: number, j: number) => ControlledTerms | undefined;
}

export interface WidePlan {
  readonly coarsest: GridSize;
  /** What cutting the domain may cost. */
  readonly errorFloor: number;
  readonly irregularShare?: number;
  /** Iterations stop on relative changes, and values count as at least this share of the solution's size. */
  readonly smallShare: number;
  /** The intervals on a side of the box of volatilities that are listed as controls. */
  intervals(cells: readonly number[]): number;
  /** Of one node for one step with so many listed controls, in node-steps of the default grid. */
  cost(controls: number): number;
  mesh(cells: readonly number[]): WideMesh;
}

/** Known parameters are ranges of one value. */
export function boundsOf({ uncertainty, variances, correlation }: BasketDynamics): Bounds {
  if (uncertainty?.kind === 'volatility') return uncertainty;
  const volatilities = variances.map((variance) => new TermVolatility(variance)).map((min) => ({ min, max: min }));
  return {
    kind: 'volatility',
    sense: 1,
    volatilities,
    correlation: { min: correlation[0][1], max: correlation[0][1] },
  };
}

/** Of each log spot at maturity, at the greatest volatilities. */
export const deviationsOf = (problem: BasketProblem): number[] =>
  covarianceOf(problem.dynamics, 0, horizonOf(problem)).map((row, i) => Math.sqrt(row[i]));

/** The cells that put two between any two knots of the payoff, on an axis that is `length` deviations long. */
export function resolvingCells(problem: BasketProblem, length: number): number {
  const { aggregate, spots, claims } = problem;
  const [level, deviations] = [aggregateOf(aggregate, spots), deviationsOf(problem)];
  const unit = Math.max(
    ...aggregateSlopes(aggregate, spots).map(
      (slope, i) => deviations[i] * (typeof aggregate === 'object' ? Math.abs(slope) * spots[i] : level),
    ),
  );
  const { knots } = payoffOf(claims[0]) as PiecewiseLinear;
  const gaps = knots.slice(1).map((knot, k) => (knot - knots[k]) / unit);
  return Math.ceil((2 * length) / Math.min(...gaps));
}

/** Equation 2.26: the value where the payoff is straight. At maturity, the payoff. */
export function asymptoteOf(problem: BasketProblem, { rate, yields }: BasketDynamics, time: number): OfSpots {
  const payoff = payoffOf(problem.claims[0]) as PiecewiseLinear;
  const factor = (curve: StepFunction): number => Math.exp(curve.integral(time) - curve.integral(horizonOf(problem)));
  const discount = factor(rate);
  const [a, b] = yields.map((each) => factor(each) / discount);
  return (first, second) => discount * valueAt(payoff, aggregateOf(problem.aggregate, [a * first, b * second]));
}
