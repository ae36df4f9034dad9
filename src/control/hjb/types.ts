import type { HjbSolver } from '../../numerics/hjb/choices';
import type { Interval } from '../../request/types';
import type { Progress } from '../../request/progress';

/** On a line y is 0. Time runs from 0, which is now, to the horizon. */
export interface HjbPoint {
  readonly x: number;
  readonly y: number;
  readonly time: number;
}

/** A constant, or a function that always gives the same number for the same point. */
export type HjbFunction = number | ((point: HjbPoint) => number);

/** Of H = xx V_xx + xy V_xy + yy V_yy + x V_x + y V_y - discount V + reward. Those left out are zero. */
export type HjbCoefficients = Partial<Record<'xx' | 'xy' | 'yy' | 'x' | 'y' | 'discount' | 'reward', number>>;

export type HjbEdge =
  | { type: 'dirichlet'; value: HjbFunction }
  /** `slope` is the derivative in the outward direction. Default: 0. */
  | { type: 'neumann'; slope?: HjbFunction }
  /** No condition. No diffusion may cross the edge, and no drift may leave by it. */
  | { type: 'outflow' };

export interface HjbAxis extends Interval {
  atMin: HjbEdge;
  atMax: HjbEdge;
}

/** V_t + max min H = 0 up to a horizon, or without one max min H = 0. The minimiser knows the maximiser's choice. */
export interface HjbProblem<Max = undefined, Min = undefined> {
  x: HjbAxis;
  y?: HjbAxis;
  /** The controls of each side, which can be any values. */
  maximise?: readonly Max[];
  minimise?: readonly Min[];
  /** Tabulated once for each grid, or at every step if it reads `point.time`. */
  coefficients: (point: HjbPoint, controls: { readonly max: Max; readonly min: Min }) => HjbCoefficients;
  horizon?: number;
  /** The value at the horizon. */
  terminal?: HjbFunction;
  /** The maximiser may stop and take this. It may be -Infinity. */
  lowerObstacle?: HjbFunction;
  /** The minimiser may stop and pay this. It may be Infinity. */
  upperObstacle?: HjbFunction;
  /** Solves max min H = c for V and the constant c, with V = 0 at this point. */
  ergodic?: { x: number; y?: number };
}

export interface HjbGrid {
  /** For each axis, a multiple of 4. */
  cells: readonly number[];
  /** A multiple of 4, if there is a horizon. */
  steps?: number;
}

export interface HjbOptions {
  /** On the absolute error of today's value throughout the `region`, and of the constant. Default: 1e-4. */
  tolerance?: number;
  /** Where the error is measured. Default: the whole domain. */
  region?: { x?: Interval; y?: Interval };
  /** Solve on this grid, without extrapolation. Grids of a half and a quarter of it give the error estimate. */
  grid?: HjbGrid;
  /** Where refinement starts. Default: 32 cells on a line or 8 by 8 on a plane, and 8 steps. */
  coarsest?: HjbGrid;
  /** 'monotone' (the default) never has a negative weight. 'central' is of second order, and suits smooth values. */
  differences?: 'monotone' | 'central';
  /** 'bdf2' (the default) is of second order. 'implicit' is of first order, and monotone. */
  stepper?: 'bdf2' | 'implicit';
  /** Default: policy iteration. */
  solver?: HjbSolver;
  /** The first guess for a stationary problem on each grid. Default: the solution on the grid before. */
  start?: HjbFunction;
  /** In rows evaluated: one for each node and control in a sweep. Default: 2e9, which is several seconds. */
  maxWork?: number;
  /** In milliseconds. Then the best result so far comes, with `converged: false`. Default: none. */
  timeLimit?: number;
  /** Told the work done, and the work expected by the end of the present grid. */
  onProgress?: Progress;
}

export interface HjbPolicy<Max, Min> {
  max: Max;
  min: Min;
  /** The obstacle that the value lies on, if it does. */
  stop?: 'lower' | 'upper';
}

/** `time` defaults to 0. */
export interface HjbQuery {
  x: number;
  y?: number;
  time?: number;
}

export interface HjbSolution<Max = undefined, Min = undefined> {
  value(point: HjbQuery): number;
  /** At the nearest node and stored time. */
  policy(point: HjbQuery): HjbPolicy<Max, Min>;
  /** Of an ergodic problem. */
  constant?: number;
  /** Of today's value in the region, and of the constant. It does not cover the gaps between the controls. */
  errorEstimate: number;
  /** Whether `errorEstimate` is within the tolerance. If not, the grid was fixed, or work or memory ran out. */
  converged: boolean;
  /** Of the finest grid, but the `work` of all. `counts` sums the solver's iterations over the steps. */
  diagnostics: { cells: number[]; steps: number; extrapolated: boolean; work: number; counts: Record<string, number> };
}
