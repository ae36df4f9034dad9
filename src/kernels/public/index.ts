export { PricingError, type PricingErrorCode } from '../../errors/pricing-error';
export { exp, log, normalCdf } from './elementwise';
export { fft, type FourierShape, inverseFft, inverseRealFft, realFft, type Toeplitz, toeplitz } from './fourier';
export type { Tridiagonal } from './matrix';
export { solveObstacle, stepObstacle, type StepOptions } from './obstacle';
export { factorTridiagonal, type TridiagonalFactors } from './tridiagonal';
export { invertDense, multiplyDense } from './dense';
export {
  assembleSparse,
  type IluOptions,
  type IterationOptions,
  type IterationResult,
  type Sparse,
  type SparseEntries,
  type SparseFactors,
} from './sparse';
