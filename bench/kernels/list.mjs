// To add a kernel, write a file in cases/ and list it here. A case has:
//   name, title   for the table and --help
//   item, items   what a time is given for, and how many of them one run does
//   sizes         whole numbers, by name
//   arrays        Float64Arrays, by name. That named `result` is compared after one run; repeated runs must stay tame
//   simd          (exports of assembly/kernels.ts, addresses of the arrays, allocate) => { run, finish? }
//   loops         (arrays, sizes) => void, in plain JavaScript. Its body is also compiled as scalar AssemblyScript,
//                 so it uses nothing from outside but Math and `int`, and a variable that starts as 0 is an i32
//   library       in place of `loops`: (arrays) => a function that does the same through a JavaScript package
//   c             the body of the same in C
//   entry         (arrays) => a function that returns the result through the public entry
// It may leave variants out. It may add a `target` for SIMD over C, a least `gain` of SIMD on scalar, an `expected`
// result, a `tolerance`, and a function `compared` that makes the variants' results alike.
import { americanPut } from './cases/american-put.mjs';
import { bandedSolve } from './cases/banded.mjs';
import { denseProduct } from './cases/dense.mjs';
import { exponential, logarithm } from './cases/elementary.mjs';
import { factor } from './cases/factor.mjs';
import { complexFourier, convolution, planeFourier, realFourier } from './cases/fourier.mjs';
import { coarsening, smoother } from './cases/multigrid.mjs';
import { normal } from './cases/normal.mjs';
import { obstacleSolve } from './cases/obstacle-solve.mjs';
import { obstacleStep } from './cases/obstacle-step.mjs';
import { sharedSolve, solve, wideSolve } from './cases/solve.mjs';
import { gmres, sparseProduct, sparseSolve } from './cases/sparse.mjs';

export const KERNELS = [
  factor,
  solve,
  wideSolve,
  sharedSolve,
  obstacleSolve,
  obstacleStep,
  sparseProduct,
  sparseSolve,
  gmres,
  bandedSolve,
  smoother,
  coarsening,
  denseProduct,
  complexFourier,
  realFourier,
  planeFourier,
  convolution,
  exponential,
  logarithm,
  normal,
  americanPut,
];
