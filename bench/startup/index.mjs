import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { wholeNumberFlag } from '../support/flags.mjs';
import { formatDuration, formatTable } from '../support/format.mjs';
import { timeOnce } from '../support/timing.mjs';

const MOST_SHARE = 1 / 3;
const FORMATS = { ESM: 'first-price.mjs', CommonJS: 'first-price.cjs' };

export const usage = `Usage: npm run bench -- startup [--runs N]

Times loading freebound and pricing the README's put, each run in a fresh process. Fails if a median is more than a
third of the time that Node, in the same environment, takes to start and exit.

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

const timeIdle = (env) => timeOnce(() => execFileSync(process.execPath, ['-e', '0'], { env })).milliseconds;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function run(given) {
  const runs = wholeNumberFlag(given, 'runs', 1) ?? 21;
  const { NODE_EXTRA_CA_CERTS: certificates, ...withoutCertificates } = process.env;
  // In turns, so that a change in the machine's load falls on all alike.
  const rounds = Array.from({ length: runs }, () => ({
    idle: timeIdle(process.env),
    bare: certificates && timeIdle(withoutCertificates),
    timings: Object.values(FORMATS).map(timeInFreshProcess),
  }));
  const idle = median(rounds.map((round) => round.idle));
  const rows = Object.keys(FORMATS).map((name, index) => {
    const all = (part) => rounds.map(({ timings }) => timings[index][part]);
    const [load, first, total] = ['load', 'first', 'total'].map((part) => median(all(part)));
    const durations = [load, first, total, Math.min(...all('total')), Math.max(...all('total'))];
    return { share: total / idle, cells: [name, ...durations.map(formatDuration)] };
  });
  console.log(`Medians of ${runs} processes, Node ${process.versions.node}`);
  const heading = ['format', 'import', 'first price', 'both', 'fastest', 'slowest', "of Node's start"];
  console.log(formatTable([heading, ...rows.map(({ cells, share }) => [...cells, share.toFixed(2)])]));
  console.log(`Node itself takes ${formatDuration(idle)} to start and exit.`);
  if (certificates) {
    const bare = median(rounds.map((round) => round.bare));
    console.log(`Without NODE_EXTRA_CA_CERTS, which is set here, it would take ${formatDuration(bare)}.`);
  }
  return rows.every(({ share }) => share <= MOST_SHARE);
}
