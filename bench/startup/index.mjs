import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { wholeNumberFlag } from '../support/flags.mjs';
import { formatDuration, formatTable } from '../support/format.mjs';
import { timeOnce } from '../support/timing.mjs';

const BUDGET_MILLISECONDS = 25;
const FORMATS = { ESM: 'first-price.mjs', CommonJS: 'first-price.cjs' };

export const usage = `Usage: npm run bench -- startup [--runs N]

Times loading freebound and pricing the README's put, each run in a fresh process. Node's own start is left out.
Fails if a median is ${BUDGET_MILLISECONDS} ms or more.

  --runs N   processes for each module format (default 21)`;

export const flags = { runs: { type: 'string' } };

const put = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};

function timeInFreshProcess(file) {
  const args = [fileURLToPath(new URL(file, import.meta.url)), JSON.stringify([put, { tolerance: 1e-4 }])];
  const { load, first } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  return { load, first, total: load + first };
}

export function run(given) {
  const runs = wholeNumberFlag(given, 'runs', 1) ?? 21;
  const rows = Object.entries(FORMATS).map(([name, file]) => {
    const timings = Array.from({ length: runs }, () => timeInFreshProcess(file));
    const sorted = (part) => timings.map((timing) => timing[part]).sort((a, b) => a - b);
    const [load, first, total] = ['load', 'first', 'total'].map((part) => sorted(part)[runs >> 1]);
    return { name, total, figures: [load, first, total, sorted('total')[0], sorted('total').at(-1)] };
  });
  console.log(`Medians of ${runs} processes, Node ${process.versions.node}`);
  const heading = ['format', 'import', 'first price', 'both', 'fastest', 'slowest'];
  console.log(formatTable([heading, ...rows.map(({ name, figures }) => [name, ...figures.map(formatDuration)])]));
  const idle = Array.from({ length: runs }, () => timeOnce(() => execFileSync(process.execPath, ['-e', '0'])));
  const sorted = idle.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  console.log(`For scale, Node itself takes ${formatDuration(sorted[runs >> 1])} to start and exit.`);
  return rows.every(({ total }) => total < BUDGET_MILLISECONDS);
}
