// To add a kernel, write a file in cases/ and list it here. A case has:
//   name, title   for the table and --help
//   item, items   what a time is given for, and how many of them one run does
//   sizes         whole numbers, by name
//   arrays        Float64Arrays or Int32Arrays, by name. That named `result` is compared after one run; repeated runs
//                 must stay tame
//   simd          (exports of assembly/kernels.ts, addresses of the arrays, allocate) => { run, finish? }
//   driven        in place of `simd`: (exports of drivers.mjs) => { run, read }. `read` takes what `run` returned
//   loops         (arrays, sizes) => void, in plain JavaScript. Its body is also compiled as scalar AssemblyScript,
//                 so it uses nothing from outside but Math, and a variable that starts as 0 is an i32
//   library       in place of `loops`: (arrays) => a function that does the same through a JavaScript package
//   c             the body of the same in C, or true to compile `loops`, which must then declare one name at a time
//   entry         (arrays) => a function that returns the result through the public entry
// It may leave variants out. It may add a least `gain` of SIMD on JavaScript, an `expected` result, a `tolerance`, and a
// function `compared` that makes the variants' results alike. Fields that take long to make come from `prepare()`, and
// those that depend on the sparse matrix from `onMatrix(entries)`.
import { americanPut } from './cases/american-put.mjs';
import { assembly } from './cases/assembly.mjs';
import { bandedSolve } from './cases/banded.mjs';
import { denseProduct } from './cases/dense.mjs';
import { exponential, logarithm } from './cases/elementary.mjs';
import { factor } from './cases/factor.mjs';
import { complexFourier, planeFourier, realFourier } from './cases/fourier.mjs';
import { defaultSolve, gmres, ilu, sparseSolve } from './cases/ilu.mjs';
import { fivePointEntries } from './cases/matrix.mjs';
import { coarsening, multigridCycle } from './cases/multigrid.mjs';
import { normal } from './cases/normal.mjs';
import { obstacleSolve } from './cases/obstacle-solve.mjs';
import { obstacleStep } from './cases/obstacle-step.mjs';
import { smoother, stencilSmoother } from './cases/smoother.mjs';
import { sharedSolve, solve, wideSolve } from './cases/solve.mjs';
import { sparseProduct, triplets } from './cases/sparse.mjs';
import { toeplitz } from './cases/toeplitz.mjs';

export const KERNELS = [
  factor,
  solve,
  wideSolve,
  sharedSolve,
  obstacleSolve,
  obstacleStep,
  assembly,
  triplets,
  sparseProduct,
  ilu,
  sparseSolve,
  defaultSolve,
  gmres,
  smoother,
  multigridCycle,
  coarsening,
  stencilSmoother,
  bandedSolve,
  denseProduct,
  complexFourier,
  realFourier,
  planeFourier,
  toeplitz,
  exponential,
  logarithm,
  normal,
  americanPut,
];

/** A case with all its fields, on the `entries` of a sparse matrix if it takes one. */
export function prepared(kernel, entries) {
  return { ...kernel, ...kernel.prepare?.(), ...kernel.onMatrix?.(entries ?? fivePointEntries()), entries };
}
