import { invalid } from '../invalid';
import { rounded } from '../wording';

/** Refuses a list that does not have one entry for each of `count` others. */
export function requireOneEach(entries: readonly unknown[], path: string, count: number, noun: string): void {
  if (entries.length !== count) {
    throw invalid(path, `must have one entry for each of the ${count} ${noun}, but has ${entries.length}.`);
  }
}

/** The index of the first number that does not exceed the one before it, or -1. */
export function firstOutOfOrder(numbers: readonly number[]): number {
  for (let i = 1; i < numbers.length; i++) if (numbers[i] <= numbers[i - 1]) return i;
  return -1;
}

/** Sorts `pillars` in place and moves the entries of each companion list with them. Refuses a repeated pillar. */
export function sortPillars(pillars: number[], path: string, companions: readonly unknown[][]): void {
  if (firstOutOfOrder(pillars) < 0) return;
  const order = pillars.map((_, i) => i).sort((a, b) => pillars[a] - pillars[b]);
  for (const entries of [pillars, ...companions]) {
    const unsorted = entries.slice();
    order.forEach((from, to) => (entries[to] = unsorted[from]));
  }
  const repeat = firstOutOfOrder(pillars);
  if (repeat >= 0) {
    const twin = `${path}[${order[repeat - 1]}]`;
    throw invalid(`${path}[${order[repeat]}]`, `must differ from ${twin}, but both are ${rounded(pillars[repeat])}.`);
  }
}
