import { checkAffordable } from './affordable';
import type { LevelSequence } from './refine';
import type { Job, Task } from './task';

/**
 * Solves level 2 as it is, for a grid that the user has fixed. `errorOf` bounds that level's own error, from the three
 * levels up to it. Without it the coarser two are not solved.
 */
export function* solveFixed<Level extends Job>(
  sequence: LevelSequence<Level>,
  errorOf: ((levels: readonly Level[]) => number) | undefined,
  maxWork: number,
): Task<{ level: Level; errorEstimate: number }> {
  checkAffordable(sequence.work(2), maxWork);
  const levels = [0, 1, 2].map((level) => sequence.level(level));
  yield [levels[2]];
  const unknown = { level: levels[2], errorEstimate: 2 * sequence.size + sequence.errorFloor };
  if (!errorOf) return unknown;
  try {
    yield levels.slice(0, 2);
  } catch {
    // A grid can be fine enough for its scheme while those below it are not.
    return unknown;
  }
  const errorEstimate = errorOf(levels) + sequence.errorFloor;
  return Number.isFinite(errorEstimate) ? { level: levels[2], errorEstimate } : unknown;
}
