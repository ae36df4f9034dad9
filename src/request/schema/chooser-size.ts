import { LIMITS } from '../limits';
import { isRecord } from '../shapes/fields';
import { lengthOf } from '../shapes/lists';

/**
 * A complaint if an unchecked contract is a chooser beyond the limits. Choosers are the only recursion in a
 * request, so this is also what stops a cycle, or a small object that shares its choices and unfolds to a huge one.
 */
export function chooserExcess(contract: unknown): string | undefined {
  return isChooser(contract) ? excessBelow(contract, 1, { choices: 0, entries: 0 }) : undefined;
}

function isChooser(contract: unknown): contract is { choices: unknown[] } {
  return isRecord(contract) && contract.type === 'chooser' && Array.isArray(contract.choices);
}

function excessBelow(contract: unknown, depth: number, seen: { choices: number; entries: number }): string | undefined {
  if (!isRecord(contract)) return undefined;
  seen.entries += dateCount(contract.exercise) + dateCount(contract.barrier) + lengthOf(contract.spots);
  if (seen.entries > LIMITS.chooserEntries) {
    return `has more than the limit of ${LIMITS.chooserEntries} dates and payoff points over all its choices.`;
  }
  if (!isChooser(contract)) return undefined;
  if (depth > LIMITS.chooserDepth) {
    return `nests choosers deeper than the limit of ${LIMITS.chooserDepth}. Does one contain itself?`;
  }
  seen.choices += contract.choices.length;
  if (seen.choices > LIMITS.choices) return `has more than the limit of ${LIMITS.choices} choices in all.`;
  for (const choice of contract.choices) {
    const excess = excessBelow(choice, depth + 1, seen);
    if (excess !== undefined) return excess;
  }
  return undefined;
}

function dateCount(schedule: unknown): number {
  return isRecord(schedule) ? lengthOf(schedule.times) : 0;
}
