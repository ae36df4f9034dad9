import { revalueEach } from './book';
import { Ledger } from './ledger';
import { readRevalueOptions, readScenarios } from './read';
import type { Position, Revaluation, RevalueOptions, Scenario } from './types';

/**
 * What each scenario does to the value of each position. One solve serves all of a position's spots, and the two sides
 * of a small difference share a grid. A position that cannot be priced, at all or in a scenario, is listed in `errors`.
 * @throws {PricingError} only if a scenario or the options are invalid, or the job is beyond a limit.
 */
export function revalue(
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  options?: RevalueOptions,
): Revaluation {
  const validOptions = readRevalueOptions(options);
  const valid = readScenarios(positions, scenarios);
  const ledger = new Ledger(positions.length, valid.length);
  revalueEach(positions, valid, validOptions, (index, risk) => ledger.record(index, risk));
  return ledger.close();
}
