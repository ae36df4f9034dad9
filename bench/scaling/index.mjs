import { wholeNumberFlag } from '../support/flags.mjs';
import { longRun } from './long-run.mjs';
import { poolSpeedUp } from './pool.mjs';

export const usage = `Usage: npm run bench -- scaling [--runs N] [--requests N]

Times a pool of two workers beside a pool of one, and priceMany over a long book in chunks.
Needs two idle cores.

  --runs N      Timed runs of each pool; the fastest counts. Default: 5
  --requests N  The length of the long book. Default: 1000000`;

export const flags = { runs: { type: 'string' }, requests: { type: 'string' } };

export async function run(given) {
  const runs = wholeNumberFlag(given, 'runs', 1) ?? 5;
  const requests = wholeNumberFlag(given, 'requests', 10_000) ?? 1_000_000;
  return [await poolSpeedUp(runs), longRun(requests)].every(Boolean);
}
