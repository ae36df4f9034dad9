import { factorTridiagonal } from 'freebound/kernels';
import { diffusionMatrix, factorsOf, uniform } from '../data.mjs';

function ownLoops({ forward, inverse, backward, result }, { rows, systems }) {
  for (let i = 0; i < systems; i++) result[i] = result[i] * inverse[i];
  for (let i = systems; i < rows * systems; i++) result[i] = result[i] * inverse[i] - forward[i] * result[i - systems];
  for (let i = (rows - 1) * systems - 1; i >= 0; i--) result[i] = result[i] - backward[i] * result[i + systems];
}

function sharedLoops({ forward, inverse, backward, result }, { rows, systems }) {
  for (let i = 0; i < systems; i++) result[i] = result[i] * inverse[0];
  for (let row = 1; row < rows; row++) {
    const scale = inverse[row];
    const pull = forward[row];
    for (let i = row * systems; i < (row + 1) * systems; i++)
      result[i] = result[i] * scale - pull * result[i - systems];
  }
  for (let row = rows - 2; row >= 0; row--) {
    const pull = backward[row];
    for (let i = row * systems; i < (row + 1) * systems; i++) result[i] = result[i] - pull * result[i + systems];
  }
}

/** Left to itself, gcc unrolls a loop over eight systems and then fails to carry a row in a register. */
const C_IN_REGISTERS = `
  #define SYSTEMS _Pragma("GCC unroll 1") for (long s = 0, i = row * systems; s < systems; s++, i++)
  double carried[systems] = {0};
  for (long row = 0; row < rows; row++)
    SYSTEMS result[i] = carried[s] = result[i] * inverse[i] - forward[i] * carried[s];
  for (long row = rows - 2; row >= 0; row--) SYSTEMS result[i] = carried[s] = result[i] - backward[i] * carried[s];`;

const cByRows = (factor) => `
  for (int i = 0, row = 0; i < systems; i++) result[i] *= inverse[${factor}];
  for (long row = 1; row < rows; row++)
    for (long s = 0, i = row * systems; s < systems; s++, i++)
      result[i] = result[i] * inverse[${factor}] - forward[${factor}] * result[i - systems];
  for (long row = rows - 2; row >= 0; row--)
    for (long s = 0, i = row * systems; s < systems; s++, i++) result[i] -= backward[${factor}] * result[i + systems];`;

function solveCase(name, rows, systems, shared) {
  const matrices = shared ? 1 : systems;
  const matrix = diffusionMatrix(rows, matrices);
  return {
    name,
    title: `factored tridiagonal solve, ${systems} systems of ${rows} rows${shared ? ' with one matrix' : ''}`,
    item: 'node',
    items: rows * systems,
    sizes: { rows, systems },
    arrays: { ...factorsOf(matrix, matrices), result: uniform(rows * systems, 1, 2) },
    simd(kernels, { forward, inverse, backward, result }) {
      const kernel = shared ? kernels.solveSharedTridiagonal : kernels.solveTridiagonal;
      return { run: () => kernel(forward, inverse, backward, result, rows, systems, 8 * systems) };
    },
    loops: shared ? sharedLoops : ownLoops,
    c: systems === 8 ? C_IN_REGISTERS : cByRows(shared ? 'row' : 'i'),
    entry({ result }) {
      const factors = factorTridiagonal({ ...matrix, systems: matrices });
      return () => factors.solve(result, result);
    },
  };
}

export const solve = { ...solveCase('solve', 256, 8, false), gain: 1.5 };
export const wideSolve = solveCase('solve-wide', 128, 64, false);
export const sharedSolve = solveCase('solve-shared', 128, 64, true);
