// Reads the positions and the scenarios, each of which is held in memory whole.
import { PricingError } from '../../errors/pricing-error';
import { isRecord } from '../../request/shapes/fields';
import { readScenario, RISK_LIMITS } from '../../risk/read';
import type { Scenario } from '../../risk/types';
import { CommandError } from '../command';
import type { Entry } from '../input/entry';
import { readEntries } from '../input/read-entries';
import type { Source } from '../input/source';
import { tidied } from '../input/tidy';

const KEYS = {
  positions: ['quantity'],
  scenarios: ['spotReturn', 'volatilityShift', 'rateShift', 'yieldShift', 'dividendScale', 'days'],
};

async function readAll(source: Source, name: 'positions' | 'scenarios'): Promise<Entry[]> {
  const isPositions = name === 'positions';
  const content = { keys: isPositions ? KEYS.positions : KEYS.scenarios, notCsv: 'risk reads JSON or JSON Lines.' };
  const most = isPositions ? RISK_LIMITS.positions : RISK_LIMITS.scenarios;
  const entries: Entry[] = [];
  for await (const batch of readEntries(source, content)) {
    for (const entry of batch) entries.push(entry);
    if (entries.length > most) throw new CommandError(`${source.name} holds more than the limit of ${most} ${name}.`);
  }
  if (entries.length === 0) throw new CommandError(`${source.name} holds no ${name}.`);
  const { request: first } = entries[0];
  if (isRecord(first) && Array.isArray(first[name]))
    throw new CommandError(`${source.name} holds its ${name} in an object. Save the list alone.`);
  if (isRecord(first) && (isPositions ? KEYS.scenarios : KEYS.positions).some((key) => key in first))
    throw new CommandError(`${source.name} does not hold ${name}. Name the positions first, and then the scenarios.`);
  return entries;
}

export const placeIn = ({ name }: Source, { place }: Entry): string =>
  `${name}, line ${place.line}${place.index === undefined ? '' : `, index ${place.index}`}`;

/** An entry's `request` is a position that is still to be checked. */
export async function readPositions(source: Source): Promise<(Entry & { id?: string })[]> {
  return (await readAll(source, 'positions')).map((entry) => {
    const position = isRecord(entry.request) ? entry.request : {};
    const ids = [position.id, isRecord(position.request) && position.request.id];
    return { ...tidied(entry), id: ids.find((id) => typeof id === 'string') };
  });
}

/** Totals under the wrong scenario would mislead, so a bad one ends the run. */
export async function readScenarioFile(source: Source): Promise<Scenario[]> {
  return (await readAll(source, 'scenarios')).map(tidied).map((entry, index) => {
    try {
      if (entry.error) throw entry.error;
      return readScenario(entry.request, index);
    } catch (error) {
      throw error instanceof PricingError ? new CommandError(`${placeIn(source, entry)}: ${error.message}`) : error;
    }
  });
}
