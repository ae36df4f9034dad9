// The ways to solve a linear complementarity problem.

/** For solvers that iterate towards the solution. */
export interface IterativeChoice {
  /**
   * Stops at a change of this size, as papers do. It can leave a far larger error, which no estimate covers, so a
   * pricing method takes it only with a fixed `grid`. Default: until the error is negligible.
   */
  tolerance?: number;
  /** Of one solve, after which it fails. Default: 200,000 sweeps, or 1,000 cycles. */
  maxIterations?: number;
}

/** Adds `large` times the shortfall to the equations, and iterates (Forsyth and Vetzal 2002). */
export interface PenaltyChoice {
  type: 'penalty';
  /** Default: 1e6. */
  large?: number;
}

/** Holds the unknowns that a bound binds, solves for the others, and repeats until they stay the same. */
export interface PolicyIterationChoice {
  type: 'policy-iteration';
}

/** One elimination of a banded matrix (Brennan and Schwartz 1977). Fails unless contact is at one end only. */
export interface DirectSweepChoice {
  type: 'direct-sweep';
}

/** Projected Gauss-Seidel, SOR or Jacobi sweeps. */
export interface RelaxationChoice extends IterativeChoice {
  type: 'relaxation';
  /**
   * 1 is Gauss-Seidel's. `'optimal'` is Young's, from Gershgorin's bound on Jacobi's rate. `'adaptive'` starts at 1, moves
   * by 0.05 after each time step, and turns when a step takes more sweeps than the last. Default: 1.
   */
  omega?: number | 'optimal' | 'adaptive';
  /** Jacobi's sweep. Default: false. */
  simultaneous?: boolean;
  /** Of the change that `tolerance` applies to. Default: `'maximum'`. */
  norm?: 'maximum' | 'euclidean';
  /** `'bound'` starts each solve on the lower bound. Default: `'previous'`, the last solution. */
  start?: 'previous' | 'bound';
}

/** The sweeps of Shi, Yang and Huang, which keep each unknown's value from before it is clipped. */
export interface FixedPointChoice extends IterativeChoice, Pick<RelaxationChoice, 'norm' | 'start'> {
  type: 'fixed-point';
  /** Their alpha times the diagonal. Default: their rule, but no more than the optimal factor of SOR allows. */
  omega?: number;
}

/** Sweeps of SOR that alternate with solves on the free unknowns (Feng, Linetsky, Morales and Nocedal 2011). */
export interface TwoPhaseChoice extends IterativeChoice {
  type: 'two-phase';
  /** As for a relaxation. */
  omega?: number | 'optimal';
  /** Between solves. Default: 3. */
  sweeps?: number;
  /** A solve is repeated if it clips at least this many unknowns. Default: 20. */
  repeatFrom?: number;
  /** Of GMRES(5), which solves matrices that are no narrow band. Default: `'modified-ilu'`. */
  preconditioner?: 'modified-ilu' | 'ilu' | 'none';
}

/** Monotone multigrid V-cycles (Kornhuber 1994; Holtz and Kunoth 2005). */
export interface MultigridChoice extends IterativeChoice, Pick<RelaxationChoice, 'norm' | 'start'> {
  type: 'multigrid';
  /** Default: `'optimised'`. */
  coarseObstacle?: 'quasi-optimal' | 'optimised';
  /** Leaves the unknowns that touch a bound out of the coarse functions. Default: false. */
  truncated?: boolean;
  /** Gauss-Seidel sweeps before and after each coarse correction. Default: [2, 1]. */
  smoothing?: readonly [number, number];
  /** The most to use, the finest included. Default: all. */
  levels?: number;
  /** Starts each solve from the coarsest level. Default: false. */
  nested?: boolean;
}

/** Truncated nonsmooth Newton multigrid (Gräser and Kornhuber 2009), for a symmetric, positive definite matrix. */
export interface NewtonMultigridChoice extends IterativeChoice, Pick<MultigridChoice, 'norm' | 'start' | 'levels'> {
  type: 'newton-multigrid';
  /** Gauss-Seidel sweeps before and after each coarse correction, at least one of each. Default: [4, 4]. */
  smoothing?: readonly [number, number];
  /** Starts each solve from the coarsest level. Default: true. */
  nested?: boolean;
}

/** How unknowns are kept within their bounds. */
export type Constraint =
  | PenaltyChoice
  | PolicyIterationChoice
  | DirectSweepChoice
  | RelaxationChoice
  | FixedPointChoice
  | TwoPhaseChoice
  | MultigridChoice
  | NewtonMultigridChoice;

export const needsProlongations = (choice?: Constraint): boolean =>
  choice?.type === 'multigrid' || choice?.type === 'newton-multigrid';
