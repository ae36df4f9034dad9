import { expect, it } from 'vitest';
import { Chunker } from '../../src/pool/chunker';

const WORKERS = 4;

/** Plays a book of costs in milliseconds on simulated workers. */
function simulate(costs: number[]) {
  const chunker = new Chunker([...costs.keys()], 40);
  const workers = Array.from({ length: WORKERS }, () => ({ free: 0, count: 0, spent: 0 }));
  const chunks: number[][] = [];
  while (chunker.remaining > 0) {
    const [worker] = workers.sort((a, b) => a.free - b.free);
    if (worker.count > 0) chunker.record(worker.count, worker.spent);
    const chunk = chunker.take(WORKERS);
    chunks.push(chunk);
    worker.count = chunk.length;
    worker.spent = chunk.reduce((sum, index) => sum + costs[index], 0);
    worker.free += worker.spent;
  }
  const ends = workers.map(({ free }) => free);
  return { chunks, efficiency: ends.reduce((sum, end) => sum + end) / WORKERS / Math.max(...ends) };
}

const quick = new Array<number>(100_000).fill(0.004);
const slow = new Array<number>(400).fill(100);

it.each([
  ['quick requests', quick],
  ['a few slow ones', slow.slice(0, 12)],
  ['slow ones', slow],
  ['slow ones amid quick ones', [...quick.slice(0, 30_000), ...slow, ...quick]],
])('balances %s, and hands out each once', (_name, costs) => {
  const { chunks, efficiency } = simulate(costs);
  expect(efficiency).toBeGreaterThan(0.9);
  expect(chunks.flat().length).toBe(costs.length);
  expect(new Set(chunks.flat()).size).toBe(costs.length);
});

it('sends quick requests in few messages', () => {
  expect(simulate(quick).chunks.length).toBeLessThan(100);
});
