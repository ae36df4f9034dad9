import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { imageOf } from './image.mjs';
import { bodyOf, holdsIndices } from './scalar.mjs';
import { comparedOf } from './timer.mjs';

export const C_FLAGS = ['-O3', '-march=native'];

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export function findCompiler() {
  const command = process.env.CC || 'cc';
  const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
  return status === 0 ? { command, version: stdout.split('\n')[0] } : undefined;
}

const IN_C = { const: '__auto_type', let: '__auto_type', 'Math.abs': 'fabs', Infinity: 'INFINITY', '===': '==' };

const translated = (loops) => bodyOf(loops).replace(/\b(const|let|Math\.abs|Infinity)\b|===/g, (word) => IN_C[word]);

/** C gets every help: sizes that are constants, and arrays that are known not to overlap. */
function sourceOf({ sizes, arrays, loops, c }, starts) {
  const parameters = Object.keys(arrays).map(
    (key) => `${holdsIndices(arrays[key]) ? 'int' : 'double'} *restrict ${key}`,
  );
  return `
#include <math.h>
enum { ${Object.entries(sizes).map(([name, value]) => `${name} = ${value}`)} };
__attribute__((noinline)) void kernel(${parameters}) {${c === true ? translated(loops) : c}}
void run(double *image) { kernel(${Object.values(starts).map((start) => `(void *)(image + ${start})`)}); }
`;
}

export function prepareNative(kernel, compiler) {
  if (!kernel.c || !compiler) return undefined;
  const { floats, starts, views } = imageOf(kernel);
  mkdirSync(pathOf('../../build/bench'), { recursive: true });
  const program = pathOf(`../../build/bench/${kernel.name}-${process.pid}`);
  const args = [...C_FLAGS, '-o', program, pathOf('harness.c'), '-x', 'c', '-', '-lm'];
  execFileSync(compiler.command, args, { input: sourceOf(kernel, starts) });

  const call = (milliseconds) =>
    execFileSync(program, [floats.length, milliseconds].map(String), { input: floats, maxBuffer: Infinity });
  return {
    result: comparedOf(kernel, views(new Float64Array(new Uint8Array(call(0)).buffer)).result),
    time: (milliseconds) => Number(call(milliseconds)),
    close: () => rmSync(program),
  };
}
