// What the solves that serve many rows at once have in common.
import { PricingError } from '../errors/pricing-error';
import { isTimeUp, timed } from '../errors/time-limit';
import type { Settings } from './solve-row';
import type { ChainGreek } from './types';

/** Fewer gain nothing by sharing a solve. */
export const FEWEST_ROWS = 3;

export const greeksOf = ({ greeks }: Settings): ChainGreek[] =>
  (['vega', 'rho'] as const).filter((greek) => greeks?.includes(greek));

export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[][] {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** Gives `work` the time of the `count` solves that it replaces. Returns whether that was enough. */
export function withinTime({ timeLimit }: Settings, count: number, work: () => void): boolean {
  try {
    timed(timeLimit && timeLimit * count, work);
    return true;
  } catch (error) {
    if (!isTimeUp(error)) throw error;
    return false;
  }
}

/** Undefined if the solve breaks down. Each row's own solve then decides what becomes of it. */
export function unlessUnstable<Result>(solve: () => Result): Result | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof PricingError && error.code === 'numerical-failure') return undefined;
    throw error;
  }
}
