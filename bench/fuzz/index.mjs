import { fork } from 'node:child_process';
import { availableParallelism, loadavg } from 'node:os';
import { inspect } from 'node:util';
import { rowsNamedByFlag, wholeNumberFlag } from '../support/flags.mjs';
import { formatDuration, formatTable } from '../support/format.mjs';
import { TARGETS } from './targets.mjs';

const MOST_SECONDS = 15;
const MOST_MEGABYTES = 1024;

/** Seconds on the clock, which on a busy machine runs ahead of the processor's time. */
const patience = () => Math.round(2 * MOST_SECONDS * Math.max(1, loadavg()[0] / availableParallelism()));

export const usage = `Usage: npm run bench -- fuzz [--target LIST] [--seed N] [--first N] [--cases N]

Gives the library damaged, extreme and oversized input. Fails unless each case ends in a finite result or a
PricingError, within ${MOST_SECONDS} s of processor time and ${MOST_MEGABYTES} MB, and leaves the next call unharmed.

  --target LIST  any of ${TARGETS.map(({ name }) => name).join(', ')} (default: all)
  --seed N       default 1
  --first N      the number of the first case (default 0); with --cases 1 it repeats a failure
  --cases N      for each target (default: ${TARGETS.map(({ cases }) => cases).join(', ')})`;

export const flags = Object.fromEntries(['target', 'seed', 'first', 'cases'].map((name) => [name, { type: 'string' }]));

let child;

function stopChild() {
  child?.removeAllListeners().kill('SIGKILL');
  child = undefined;
}

async function attemptInChild(task) {
  const execArgv = [`--max-old-space-size=${MOST_MEGABYTES}`, `--wasm-max-mem-pages=${16 * MOST_MEGABYTES}`];
  child ??= fork(new URL('child.mjs', import.meta.url), { execArgv, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  let timer;
  const report = await new Promise((resolve) => {
    const seconds = patience();
    timer = setTimeout(resolve, 1000 * seconds, { fault: `no answer in ${seconds} s` });
    child.removeAllListeners('exit').once('exit', (status, signal) => resolve({ fault: `died: ${signal ?? status}` }));
    child.once('message', resolve).send(task);
  });
  clearTimeout(timer);
  if (report.seconds > MOST_SECONDS) report.fault ??= `took ${formatDuration(1000 * report.seconds)}`;
  if (report.megabytes > MOST_MEGABYTES) report.fault ??= `took ${Math.round(report.megabytes)} MB`;
  if (report.fault) stopChild();
  return report;
}

/** On one line, as JavaScript that can be pasted. */
function show(input) {
  const options = { depth: 8, breakLength: Infinity, compact: true, maxArrayLength: 20, maxStringLength: 500 };
  return inspect(input, options);
}

async function runTarget({ name, draw }, seed, first, cases) {
  const counts = {};
  let [slowest, largest] = [0, 0];
  for (let number = first; number < first + cases; number++) {
    const { outcome, fault, seconds = 0, megabytes = 0 } = await attemptInChild({ name, seed, number });
    if (fault) console.log(`${name} ${number}: ${fault}\n  ${show(draw(seed, number))}`);
    const kind = fault ? 'FAILED' : outcome;
    counts[kind] = (counts[kind] ?? 0) + 1;
    [slowest, largest] = [Math.max(slowest, seconds), Math.max(largest, megabytes)];
  }
  stopChild();
  const outcomes = Object.entries(counts).map(([kind, count]) => `${count} ${kind}`);
  return {
    passed: !counts.FAILED,
    row: [name, outcomes.join(', '), formatDuration(1000 * slowest), `${Math.round(largest)} MB`],
  };
}

export async function run(given) {
  const [seed = 1, first = 0, cases] = ['seed', 'first', 'cases'].map((name) => wholeNumberFlag(given, name, 0));
  const results = [];
  for (const target of rowsNamedByFlag(given, 'target', TARGETS)) {
    results.push(await runTarget(target, seed, first, cases ?? target.cases));
  }
  console.log(formatTable([['target', 'outcomes', 'slowest', 'memory'], ...results.map(({ row }) => row)], 2));
  return results.every(({ passed }) => passed);
}
