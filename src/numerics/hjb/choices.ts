interface Stopping {
  /** The largest residual that ends a solve. Needs a fixed grid. Default: as small as rounding allows. */
  tolerance?: number;
}

interface Sweeping extends Stopping {
  /** Gauss-Seidel sweeps go forwards and backwards in turn. Default: 'gauss-seidel'. */
  order?: 'jacobi' | 'gauss-seidel';
  /** The share of its step that a node takes. Default: 1, but 2/3 for Jacobi sweeps within multigrid. */
  damping?: number;
}

/** Newton's method on the controls. In a game the maximiser waits for the minimiser, unless they soon settle together. */
export interface HjbPolicyIteration extends Stopping {
  type: 'policy-iteration';
  /** For each policy's equations. Default: 'direct' on a line or a small plane, and else 'gmres'. */
  linear?: 'direct' | 'gmres' | 'multigrid';
}

/** Value iteration. */
export interface HjbRelaxation extends Sweeping {
  type: 'relaxation';
}

/** V-cycles of the full approximation scheme. */
export interface HjbMultigrid extends Sweeping {
  type: 'multigrid';
  /** The sweeps before and after a coarse correction. Default: [2, 2]. */
  smoothing?: readonly [before: number, after: number];
  /** The most grids in a cycle. Default: down to four cells on each axis. */
  levels?: number;
}

/** How the equations of one grid, or of one time step, are solved. */
export type HjbSolver = HjbPolicyIteration | HjbRelaxation | HjbMultigrid;
