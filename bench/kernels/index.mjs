import { cpus } from 'node:os';
import { rowsNamedByFlag, UsageError } from '../support/flags.mjs';
import { formatError, formatTable, threeDigits } from '../support/format.mjs';
import { SIDE } from './cases/matrix.mjs';
import { KERNELS, prepared } from './list.mjs';
import { readMatrixMarket } from './matrix-market.mjs';
import { measure } from './measure.mjs';
import { C_FLAGS, findCompiler } from './native.mjs';
import { VARIANTS } from './variants.mjs';

export const usage = `Usage: npm run bench -- kernels [--kernel A,B] [--matrix FILE] [--json]

Times each kernel on data that is already in place, in nanoseconds an item, at the best of many warm runs. "Public" is
the call through the package, with its checks and copies. The C compiler is $CC, or cc.
It fails when the variants disagree. A missed speed target is only printed, as timings vary with the machine's load.

Those marked * work on a five-point matrix of ${SIDE} by ${SIDE} nodes. --matrix runs them alone, on a square, real matrix
in Matrix Market's coordinate format (.mtx or .mtx.gz).

Kernels:
${formatTable(
  KERNELS.map(({ name, title, onMatrix }) => [`  ${name}${onMatrix ? ' *' : ''}`, title]),
  2,
)}`;

export const flags = { kernel: { type: 'string' }, matrix: { type: 'string' }, json: { type: 'boolean' } };

const figure = (value) => (value === undefined ? '-' : threeDigits(value));

function rowOf({ name, item, nanoseconds, javascriptOverSimd, simdOverC, gain, disagreement, agrees }) {
  const verdict = gain ? `${gain} ${javascriptOverSimd >= gain ? 'met' : 'missed'}` : '';
  const [times, ratios] = [VARIANTS.map(({ key }) => nanoseconds[key]), [figure(javascriptOverSimd), verdict]];
  const agreement = `${agrees ? '' : 'DISAGREE '}${formatError(disagreement)}`;
  return [name, item, ...times.map(figure), ...ratios, figure(simdOverC), agreement];
}

function entriesIn(file) {
  try {
    return readMatrixMarket(file);
  } catch ({ message }) {
    throw new UsageError(`--matrix cannot read ${JSON.stringify(file)}: ${message}.`);
  }
}

export async function run(given) {
  const entries = given.matrix === undefined ? undefined : entriesIn(given.matrix);
  const chosen = rowsNamedByFlag(given, 'kernel', entries ? KERNELS.filter(({ onMatrix }) => onMatrix) : KERNELS);
  const compiler = findCompiler();
  const machine = { processor: cpus()[0]?.model ?? 'Unknown processor', node: process.versions.node };
  const c = compiler ? `${compiler.version}, ${C_FLAGS.join(' ')}` : null;
  if (!given.json) console.log(`${machine.processor}, Node ${machine.node}\n${c ?? 'No C compiler was found.'}\n`);

  const [kernels, skipped] = [[], []];
  for (const kernel of chosen) {
    let ready;
    try {
      ready = prepared(kernel, entries);
    } catch (error) {
      if (!entries) throw error;
      skipped.push({ name: kernel.name, cause: error.message });
    }
    if (ready) kernels.push(await measure(ready, compiler));
  }
  const headings = [
    '',
    'ns per',
    ...VARIANTS.map(({ label }) => label),
    'JS / SIMD',
    'target',
    'SIMD / C',
    'difference',
  ];
  if (given.json) console.log(JSON.stringify({ ...machine, c, kernels, skipped }, null, 2));
  else {
    console.log(formatTable([headings, ...kernels.map(rowOf)], 2));
    for (const { name, cause } of skipped) console.log(`${name} does not apply to this matrix. ${cause}`);
  }
  return kernels.every(({ agrees }) => agrees);
}
