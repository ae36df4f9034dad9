// The objects on sparse matrices, which lead to each other.

export interface BoundOptions {
  /** `-Infinity` leaves an unknown without it. Default: none. */
  lower?: Float64Array;
  /** `Infinity` leaves an unknown without it. Default: none. */
  upper?: Float64Array;
}

/** A square matrix with `values[k]` at `rows[k]` and `columns[k]`, in any order. Entries at one place are summed. */
export interface SparseEntries {
  size: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: Float64Array;
}

/** A square matrix whose row r has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`, in any order. */
export interface CompressedEntries {
  /** Default: one less than the length of `rowStarts`. */
  size?: number;
  rowStarts: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: Float64Array;
}

export interface Sparse {
  readonly size: number;
  /** The product with `x`, in `out` or a new array. */
  multiply(x: Float64Array, out?: Float64Array): Float64Array;
  /**
   * Another matrix of the same pattern, with no new sort. The values are in the order of the entries that it was
   * assembled from, or else in that of `toCompressedRows`.
   */
  withValues(values: Float64Array): Sparse;
  /** A copy of the entries, each row's by rising column. */
  toCompressedRows(): { rowStarts: Int32Array; columns: Int32Array; values: Float64Array };
  /**
   * Incomplete LU factors, without exchanging rows.
   * @throws {PricingError} with code `numerical-failure` at a zero pivot.
   */
  factor(options?: IluOptions): SparseFactors;
  /**
   * The x with Ax = `values`, by LU factors of the matrix's band with row exchanges.
   * @throws {PricingError} with code `numerical-failure` if a column has no pivot.
   */
  solveBanded(values: Float64Array, out?: Float64Array): Float64Array;
  /** Projected Gauss-Seidel, within copies of the bounds. The diagonal must be positive. */
  smoother(options?: SmootherOptions): Smoother;
  /** Monotone multigrid, within copies of the bounds. The diagonal must be positive. */
  multigrid(options: MultigridOptions): Multigrid;
}

export interface SmootherOptions extends BoundOptions {
  /** Between 0 and 2. Default: 1, which is Gauss-Seidel's. */
  omega?: number;
  /** Jacobi's sweep. Default: false. */
  simultaneous?: boolean;
}

export interface Smoother {
  /** Sweeps over Ax = `values` from `x`, by default once. The result is in `out` or a new array. */
  sweep(values: Float64Array, x: Float64Array, sweeps?: number, out?: Float64Array): Float64Array;
}

export interface MultigridOptions extends BoundOptions {
  /** Finest first. */
  prolongations: readonly Prolongation[];
  /** Gauss-Seidel sweeps before and after each coarse correction. Default: [2, 1]. */
  smoothing?: readonly [number, number];
  /** Leaves the unknowns that touch a bound out of the coarse functions. Default: false. */
  truncated?: boolean;
  /** Default: `'optimised'`. */
  coarseObstacle?: 'quasi-optimal' | 'optimised';
}

export interface Multigrid {
  /** One V-cycle on Ax = `values` from `x`, which is clipped to the bounds. The result is in `out` or a new array. */
  cycle(values: Float64Array, x: Float64Array, out?: Float64Array): Float64Array;
}

export interface IluOptions {
  /** The level of fill that is kept: the k of ILU(k). Default: 1. */
  fill?: number;
  /** The order of elimination: as numbered, or by default reverse Cuthill-McKee. */
  ordering?: 'natural' | 'rcm';
  /** Adds the fill that is dropped to the pivots, which keeps the row sums: MILU. Default: false. */
  modified?: boolean;
  /** 1 for each unknown to keep, and 0 for one whose row and column become an identity's. Default: all are kept. */
  free?: Float64Array;
}

export interface SparseFactors {
  /** How many entries the two factors hold. */
  readonly entries: number;
  /** The x with LUx = `values`, in `out` or a new array. */
  precondition(values: Float64Array, out?: Float64Array): Float64Array;
  /** Solves Ax = `values` by BiCGSTAB or GMRES, preconditioned by these factors. Check the result's `status`. */
  solve(values: Float64Array, options?: IterationOptions): IterationResult;
  /**
   * The factors of a matrix with the same pattern, by the same options, with no new ordering. These stay as they are.
   * @throws {PricingError} with code `numerical-failure` at a zero pivot.
   */
  refactor(matrix: Sparse): SparseFactors;
}

export interface IterationOptions {
  /** On the residual's Euclidean norm, as a share of that of `values`. Default: 1e-10. */
  tolerance?: number;
  /** Default: 1000. */
  maxIterations?: number;
  /** Default: zeros. */
  guess?: Float64Array;
  /** Runs GMRES, and restarts it after this many iterations. Default: BiCGSTAB. */
  restart?: number;
}

export interface IterationResult {
  /** The last iterate. */
  x: Float64Array;
  /** At a breakdown a divisor of the recurrence vanished or overflowed, and a restart did not help. */
  status: 'converged' | 'breakdown' | 'iteration-limit';
  iterations: number;
}

export interface Prolongation {
  readonly size: number;
  readonly coarseSize: number;
  /** P times `coarse`, in `out` or a new array. */
  prolong(coarse: Float64Array, out?: Float64Array): Float64Array;
  /** The transpose of P times `fine`, in `out` or a new array. */
  restrict(fine: Float64Array, out?: Float64Array): Float64Array;
  /** Galerkin's coarse matrix P'AP. A 0 in `free`, where the others are 1, truncates that row of P. */
  coarsen(matrix: Sparse, free?: Float64Array): Sparse;
  /** Bounds on a coarse correction c that keep x + Pc within the fine bounds, which `x` must be within. */
  coarsenBounds(x: Float64Array, options: CoarseBoundOptions): BoundOptions;
}

export interface CoarseBoundOptions extends BoundOptions {
  /** As for `coarsen`. */
  free?: Float64Array;
  /** Default: `'optimised'`, which is the wider. */
  coarseObstacle?: 'quasi-optimal' | 'optimised';
}
