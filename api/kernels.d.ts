// The types behind dist/kernels.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export {
  PricingError,
  assembleOperator,
  assembleProlongation,
  assembleSparse,
  exp,
  factorTridiagonal,
  fft,
  gridProlongations,
  inverseFft,
  inverseRealFft,
  invertDense,
  log,
  multiplyDense,
  normalCdf,
  realFft,
  relax,
  solveComplementarity,
  solveObstacle,
  stepObstacle,
  toeplitz,
};

export type {
  CoarseBoundOptions,
  Coefficient,
  ComplementarityOptions,
  ComplementarityResult,
  CompressedEntries,
  Constraint,
  FourierShape,
  GridAxis,
  IluOptions,
  IterationOptions,
  IterationResult,
  Multigrid,
  MultigridOptions,
  OperatorCoefficients,
  PricingErrorCode,
  Prolongation,
  ProlongationEntries,
  RelaxOptions,
  Smoother,
  SmootherOptions,
  Sparse,
  SparseEntries,
  SparseFactors,
  StepOptions,
  Toeplitz,
  Tridiagonal,
  TridiagonalFactors,
};

declare function assembleOperator(operator: OperatorCoefficients): Sparse;

declare function assembleProlongation(entries: ProlongationEntries): Prolongation;

declare function assembleSparse(entries: SparseEntries | CompressedEntries): Sparse;

interface BoundOptions {
  lower?: Float64Array;
  upper?: Float64Array;
}

interface CoarseBoundOptions extends BoundOptions {
  free?: Float64Array;
  coarseObstacle?: 'quasi-optimal' | 'optimised';
}

type Coefficient = number | Float64Array;

interface ComplementarityOptions extends BoundOptions {
  constraint?: Constraint;
  prolongations?: readonly Prolongation[];
  guess?: Float64Array;
}

interface ComplementarityResult {
  x: Float64Array;
  counts: Record<string, number>;
}

interface CompressedEntries {
  size?: number;
  rowStarts: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: Float64Array;
}

type Constraint =
  | PenaltyChoice
  | PolicyIterationChoice
  | DirectSweepChoice
  | RelaxationChoice
  | FixedPointChoice
  | TwoPhaseChoice
  | MultigridChoice
  | NewtonMultigridChoice;

interface DirectSweepChoice {
  type: 'direct-sweep';
}

declare const exp: (x: Float64Array, out?: Float64Array) => Float64Array;

declare function factorTridiagonal(matrix: Tridiagonal): TridiagonalFactors;

declare const fft: (values: Float64Array, shape?: FourierShape, out?: Float64Array) => Float64Array;

interface FixedPointChoice extends IterativeChoice, Pick<RelaxationChoice, 'norm' | 'start'> {
  type: 'fixed-point';
  omega?: number;
}

interface FourierShape {
  rows?: number;
  columns?: number;
}

interface GridAxis {
  nodes: Float64Array;
  hasHeldEnds?: boolean;
  delay?: number;
}

declare function gridProlongations(axes: readonly GridAxis[]): Prolongation[];

interface IluOptions {
  fill?: number;
  ordering?: 'natural' | 'rcm';
  modified?: boolean;
  free?: Float64Array;
}

declare const inverseFft: (values: Float64Array, shape?: FourierShape, out?: Float64Array) => Float64Array;

declare function inverseRealFft(values: Float64Array, shape?: FourierShape, out?: Float64Array): Float64Array;

declare function invertDense(matrix: Float64Array, out?: Float64Array): Float64Array;

interface IterationOptions {
  tolerance?: number;
  maxIterations?: number;
  guess?: Float64Array;
  restart?: number;
}

interface IterationResult {
  x: Float64Array;
  status: 'converged' | 'breakdown' | 'iteration-limit';
  iterations: number;
}

interface IterativeChoice {
  tolerance?: number;
  maxIterations?: number;
}

declare const log: (x: Float64Array, out?: Float64Array) => Float64Array;

interface Multigrid {
  cycle(values: Float64Array, x: Float64Array, out?: Float64Array): Float64Array;
}

interface MultigridChoice extends IterativeChoice, Pick<RelaxationChoice, 'norm' | 'start'> {
  type: 'multigrid';
  coarseObstacle?: 'quasi-optimal' | 'optimised';
  truncated?: boolean;
  smoothing?: readonly [number, number];
  levels?: number;
  nested?: boolean;
}

interface MultigridOptions extends BoundOptions {
  prolongations: readonly Prolongation[];
  smoothing?: readonly [number, number];
  truncated?: boolean;
  coarseObstacle?: 'quasi-optimal' | 'optimised';
}

declare function multiplyDense(a: Float64Array, b: Float64Array, inner: number, out?: Float64Array): Float64Array;

interface NewtonMultigridChoice extends IterativeChoice, Pick<MultigridChoice, 'norm' | 'start' | 'levels'> {
  type: 'newton-multigrid';
  smoothing?: readonly [number, number];
  nested?: boolean;
}

declare const normalCdf: (x: Float64Array, out?: Float64Array) => Float64Array;

interface OperatorCoefficients {
  axes: readonly (Float64Array | GridAxis)[];
  diffusion?: Coefficient | readonly Coefficient[] | readonly (readonly Coefficient[])[];
  drift?: Coefficient | readonly Coefficient[];
  reaction?: Coefficient;
  differences?: 'central' | 'upwind';
  dt?: number;
}

interface PenaltyChoice {
  type: 'penalty';
  large?: number;
}

interface PolicyIterationChoice {
  type: 'policy-iteration';
}

interface Prolongation {
  readonly size: number;
  readonly coarseSize: number;
  prolong(coarse: Float64Array, out?: Float64Array): Float64Array;
  restrict(fine: Float64Array, out?: Float64Array): Float64Array;
  coarsen(matrix: Sparse, free?: Float64Array): Sparse;
  coarsenBounds(x: Float64Array, options: CoarseBoundOptions): BoundOptions;
}

interface ProlongationEntries extends SparseEntries {
  coarseSize: number;
}

declare function realFft(values: Float64Array, shape?: FourierShape, out?: Float64Array): Float64Array;

declare function relax(
  matrix: Sparse,
  values: Float64Array,
  x: Float64Array,
  options?: RelaxOptions,
  out?: Float64Array,
): Float64Array;

interface RelaxationChoice extends IterativeChoice {
  type: 'relaxation';
  omega?: number | 'optimal' | 'adaptive';
  simultaneous?: boolean;
  norm?: 'maximum' | 'euclidean';
  start?: 'previous' | 'bound';
}

interface RelaxOptions extends SmootherOptions {
  sweeps?: number;
}

interface Smoother {
  sweep(values: Float64Array, x: Float64Array, sweeps?: number, out?: Float64Array): Float64Array;
}

interface SmootherOptions extends BoundOptions {
  omega?: number;
  simultaneous?: boolean;
}

declare function solveComplementarity(
  matrix: Sparse,
  values: Float64Array,
  options?: ComplementarityOptions,
): ComplementarityResult;

declare function solveObstacle(
  matrix: Tridiagonal,
  values: Float64Array,
  obstacle: Float64Array,
  out?: Float64Array,
): Float64Array;

interface Sparse {
  readonly size: number;
  multiply(x: Float64Array, out?: Float64Array): Float64Array;
  withValues(values: Float64Array): Sparse;
  toCompressedRows(): {
    rowStarts: Int32Array;
    columns: Int32Array;
    values: Float64Array;
  };
  factor(options?: IluOptions): SparseFactors;
  solveBanded(values: Float64Array, out?: Float64Array): Float64Array;
  smoother(options?: SmootherOptions): Smoother;
  multigrid(options: MultigridOptions): Multigrid;
}

interface SparseEntries {
  size: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: Float64Array;
}

interface SparseFactors {
  readonly entries: number;
  precondition(values: Float64Array, out?: Float64Array): Float64Array;
  solve(values: Float64Array, options?: IterationOptions): IterationResult;
  refactor(matrix: Sparse): SparseFactors;
}

declare function stepObstacle(
  operator: Tridiagonal,
  values: Float64Array,
  obstacle: Float64Array,
  options: StepOptions,
  out?: Float64Array,
): Float64Array;

interface StepOptions {
  dt: number;
  steps?: number;
}

declare function toeplitz(weights: Float64Array, shape?: FourierShape): Toeplitz;

interface Toeplitz {
  readonly rows: number;
  readonly columns: number;
  multiply(values: Float64Array, out?: Float64Array): Float64Array;
}

interface Tridiagonal {
  lower: Float64Array;
  diagonal: Float64Array;
  upper: Float64Array;
  systems?: number;
}

interface TridiagonalFactors {
  readonly rows: number;
  readonly systems: number;
  solve(values: Float64Array, out?: Float64Array): Float64Array;
}

interface TwoPhaseChoice extends IterativeChoice {
  type: 'two-phase';
  omega?: number | 'optimal';
  sweeps?: number;
  repeatFrom?: number;
  preconditioner?: 'modified-ilu' | 'ilu' | 'none';
}
