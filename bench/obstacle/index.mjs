import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { wholeNumberFlag } from '../support/flags.mjs';
import { formatDuration, formatTable, threeDigits } from '../support/format.mjs';

const MEASURE = fileURLToPath(new URL('measure.mjs', import.meta.url));
const DEGREE = 2;
/** Of the largest mesh's unknowns. */
const SHARES = [1 / 64, 1 / 16, 1 / 4, 1];
const MOST_BYTES = 1e9;
/** Time and memory may grow as this power of the unknowns. */
const MOST_POWER = 1.15;

export const usage = `Usage: npm run bench -- obstacle [--unknowns N]

Solves the radial obstacle problem from zero, on even meshes of degree ${DEGREE} with up to about N unknowns (default: a
million), each in a process of its own. Times are processor time. The whole call includes assembly and the estimate.
Memory is the process's peak, and its share for each unknown leaves out the peak after a small solve.
It fails when memory passes ${MOST_BYTES / 1e9} GB or grows faster than the unknowns. A missed speed target is only printed, as
timings vary with the machine's load.`;

export const flags = { unknowns: { type: 'string' } };

function measure(unknowns) {
  const cells = Math.ceil(Math.sqrt(unknowns) / (DEGREE + 1));
  const result = JSON.parse(execFileSync(process.execPath, [MEASURE, cells, DEGREE], { encoding: 'utf8' }));
  return { ...result, addedBytes: result.peakBytes - result.idleBytes };
}

const rowOf = ({ unknowns, iterations, perIteration, total, peakBytes, addedBytes }) => [
  unknowns.toLocaleString('en'),
  formatDuration(perIteration),
  formatDuration(perIteration / unknowns),
  iterations,
  formatDuration(total),
  `${Math.round(peakBytes / 1e6)} MB`,
  `${Math.round(addedBytes / unknowns)} B`,
];

function verdict(claim, isMet) {
  console.log(`${claim}: ${isMet ? 'met' : 'missed'}`);
  return isMet;
}

export function run(given) {
  const most = wholeNumberFlag(given, 'unknowns', 250_000) ?? 1e6;
  console.log(`${cpus()[0]?.model ?? 'Unknown processor'}, Node ${process.versions.node}\n`);
  const results = SHARES.map((share) => measure(share * most));
  const headings = ['unknowns', 'iteration', 'each unknown', 'iterations', 'whole call', 'memory', 'each unknown'];
  console.log(`${formatTable([headings, ...results.map(rowOf)], 0)}\n`);

  const [first, last] = [results[0], results.at(-1)];
  function isInProportion(what, key) {
    const power = Math.log(last[key] / first[key]) / Math.log(last.unknowns / first.unknowns);
    const claim = `${what} grows as the unknowns to the power ${threeDigits(power)}, at most ${MOST_POWER}`;
    return verdict(claim, power <= MOST_POWER);
  }
  isInProportion('The time of an iteration', 'perIteration');
  return [
    isInProportion('Memory', 'addedBytes'),
    verdict(`Memory stays within ${MOST_BYTES / 1e9} GB`, last.peakBytes <= MOST_BYTES),
  ].every(Boolean);
}
