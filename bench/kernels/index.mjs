import { cpus } from 'node:os';
import { rowsNamedByFlag } from '../support/flags.mjs';
import { formatError, formatTable, threeDigits } from '../support/format.mjs';
import { KERNELS } from './list.mjs';
import { measure } from './measure.mjs';
import { C_FLAGS, findCompiler } from './native.mjs';
import { VARIANTS } from './variants.mjs';

export const usage = `Usage: npm run bench -- kernels [--kernel A,B] [--json]

Times each kernel on data that is already in place, in nanoseconds an item, at the best of many warm runs. "Public" is
the call through the package, with its checks and copies. The C compiler is $CC, or cc.
It fails when the variants disagree. A missed speed target is only printed, as timings vary with the machine's load.

Kernels:
${formatTable(
  KERNELS.map(({ name, title }) => [`  ${name}`, title]),
  2,
)}`;

export const flags = { kernel: { type: 'string' }, json: { type: 'boolean' } };

const figure = (value) => (value === undefined ? '-' : threeDigits(value));

function rowOf({ name, item, nanoseconds, simdOverC, target, gain, disagreement, agrees }) {
  const outcome = (isMet) => (isMet ? 'met' : 'missed');
  const gained = nanoseconds.scalar / nanoseconds.simd;
  let verdict = target && simdOverC ? `${target} ${outcome(simdOverC <= target)}` : '';
  if (gain) verdict = `scalar / SIMD ${threeDigits(gained)}: ${gain} ${outcome(gained >= gain)}`;
  const times = VARIANTS.map(({ key }) => figure(nanoseconds[key]));
  return [name, item, ...times, figure(simdOverC), verdict, `${agrees ? '' : 'DISAGREE '}${formatError(disagreement)}`];
}

export async function run(given) {
  const chosen = rowsNamedByFlag(given, 'kernel', KERNELS);
  const compiler = findCompiler();
  const machine = { processor: cpus()[0]?.model ?? 'Unknown processor', node: process.versions.node };
  const c = compiler ? `${compiler.version}, ${C_FLAGS.join(' ')}` : null;
  if (!given.json) console.log(`${machine.processor}, Node ${machine.node}\n${c ?? 'No C compiler was found.'}\n`);

  const kernels = [];
  for (const kernel of chosen) kernels.push(await measure(kernel, compiler));
  const headings = ['', 'ns per', ...VARIANTS.map(({ label }) => label), 'SIMD / C', 'target', 'difference'];
  if (given.json) console.log(JSON.stringify({ ...machine, c, kernels }, null, 2));
  else console.log(formatTable([headings, ...kernels.map(rowOf)], 2));
  return kernels.every(({ agrees }) => agrees);
}
