import { PricingError } from '../../errors/pricing-error';
import type { Outcome } from './outcome';

function toRecord({ place, result }: Outcome): object {
  if (!(result instanceof PricingError)) return result;
  // The id stands where a valuation has it, so that both kinds of line join to a book in the same way.
  const { id, ...error } = result.toJSON();
  return { id, ...place, error };
}

export function formatJsonLines(outcomes: readonly Outcome[]): string {
  return outcomes.map((outcome) => `${JSON.stringify(toRecord(outcome))}\n`).join('');
}
