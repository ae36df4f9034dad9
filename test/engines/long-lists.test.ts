// The work of a solve, counted as reads of its problem, grows no faster than the lists of its request.
import { expect, it } from 'vitest';
import { runTask } from '../../src/accuracy/task';
import { Subdomains } from '../../src/engines/multi-asset/uncertain-volatility/embedded-boundaries';
import { solveAtSpot } from '../../src/engines/select';
import { Pricing } from '../../src/pricing/pricing';
import type { BasketProblem } from '../../src/problem/basket';
import type { SpotRequest } from '../../src/request/types';
import { type Changes, localVolatility, readWith } from '../request/helpers';

/** The data, and a function that says how often it or anything within it has been read. */
function counted<T extends object>(data: T): [T, () => number] {
  let reads = 0;
  const proxies = new WeakMap<object, object>();
  const wrap = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!proxies.has(value))
      proxies.set(value, new Proxy(value, { get: (target, key) => (reads++, wrap(Reflect.get(target, key))) }));
    return proxies.get(value);
  };
  return [wrap(data) as T, () => reads];
}

function readsOf(changes: Changes): number {
  const { problem, goal } = new Pricing(readWith(changes) as SpotRequest<number>, { tolerance: 1, maxWork: 1e7 });
  const [watched, reads] = counted(problem);
  runTask(solveAtSpot(watched, goal));
  return reads();
}

const listOf = <T>(length: number, entry: (share: number) => T): T[] =>
  Array.from({ length }, (_, i) => entry((i + 1) / length));
const surface = (times: number, spots: number): Changes =>
  localVolatility(
    listOf(spots, (share) => 200 * share),
    listOf(times, (time) => time),
    listOf(times, () => listOf(spots, (share) => 0.3 - share / 10)),
  );
const bond = (terms: object): Changes => ({
  contract: { type: 'convertible', face: 100, conversionRatio: 1, ...terms },
});
const windows = (count: number, cleanPrice: number) => listOf(count, (to) => ({ from: to, to, cleanPrice }));

it.each<[string, (count: number) => Changes]>([
  ["a surface's times", (count) => surface(count, 2)],
  [
    "a surface's times and dividends",
    (count) => ({
      ...surface(count, 2),
      market: { dividends: listOf(count, (time) => ({ time, amount: 2 / count })) },
    }),
  ],
  [
    "a surface's spots and exercise dates",
    (count) => ({
      ...surface(1, count),
      contract: { exercise: { type: 'bermudan', times: listOf(count, (time) => time) } },
    }),
  ],
  [
    "an Asian's proportional dividends",
    (count) => ({
      contract: { type: 'asian', right: 'put', strike: 100 },
      market: { dividends: listOf(count, (time) => ({ time, fraction: 0.02 / count })) },
    }),
  ],
  ['coupons', (count) => bond({ coupons: listOf(count, (time) => ({ time, amount: 4 / count })) })],
  ['calls', (count) => bond({ calls: windows(count, 120) })],
  ['puts', (count) => bond({ puts: windows(count, 95) })],
])('is in proportion to %s', (_, changesOf) => {
  expect(readsOf(changesOf(300))).toBeLessThan(15 * readsOf(changesOf(30)));
});

it('finds the nodes beside one peak of a payoff without searching those beside the others', () => {
  const readsAmong = (count: number): number => {
    const [problem, reads] = counted({ spots: [100, 100], aggregate: 'min' } as unknown as BasketProblem);
    const axis = { start: -1, spacing: 0.1, count: 21 };
    const boundaries = [101, ...listOf(count, (share) => 40 + 200 * share)].map((peak) => ({
      ridge: { peak },
      cash: () => 0,
      raises: false,
    }));
    const subdomains = new Subdomains(problem, [axis, axis], boundaries);
    const before = reads();
    expect(subdomains.nodesBeside(boundaries[0])).not.toHaveLength(0);
    return reads() - before;
  };
  expect(readsAmong(50)).toBe(readsAmong(0));
});
