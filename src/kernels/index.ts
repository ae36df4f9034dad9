export { PricingError, type PricingErrorCode } from '../errors/pricing-error';
export { exp, log, normalCdf } from './elementwise';
export { fft, type FourierShape, inverseFft, inverseRealFft, realFft, type Toeplitz, toeplitz } from './fourier';
export type { Tridiagonal } from './matrix';
export { solveObstacle, stepObstacle, type StepOptions } from './obstacle';
export { factorTridiagonal, type TridiagonalFactors } from './tridiagonal';
export { invertDense, multiplyDense } from './dense';
export { assembleSparse } from './sparse';
export { assembleOperator, type Coefficient, type OperatorCoefficients } from './operator';
export type {
  CoarseBoundOptions,
  CompressedEntries,
  IluOptions,
  IterationOptions,
  IterationResult,
  Multigrid,
  MultigridOptions,
  Prolongation,
  Smoother,
  SmootherOptions,
  Sparse,
  SparseEntries,
  SparseFactors,
} from './sparse-types';
export type { Constraint } from '../numerics/complementarity/choices';
export { type ComplementarityOptions, type ComplementarityResult, solveComplementarity } from './complementarity';
export { relax, type RelaxOptions } from './smoother';
export { assembleProlongation, type GridAxis, gridProlongations, type ProlongationEntries } from './prolongation';
