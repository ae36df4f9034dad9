import { PricingError } from '../../errors/pricing-error';
import type { Options } from '../../index';
import { type Cell, formatCsv, toCell } from './csv';
import type { Outcome } from './outcome';

const ALWAYS = ['price', 'errorEstimate', 'converged', 'delta', 'gamma', 'theta'] as const;
const OF_SOME_CONTRACTS = [
  'exerciseBoundary',
  'xva',
  'cleanPrice',
  'accruedInterest',
  'bondPart',
  'equityPart',
] as const;

/** Returns a function that formats CSV chunk by chunk. Only the options decide the columns, as the header comes first. */
export function createCsvFormatter({ greeks = [], greekTolerance }: Options): (outcomes: readonly Outcome[]) => string {
  const fields = [...ALWAYS, ...greeks, ...OF_SOME_CONTRACTS];
  const estimated = greekTolerance ? (['delta', 'gamma', 'theta', ...greeks] as const) : [];
  const header = [['id', 'line', ...fields, ...estimated.map((name) => `${name}Error`), 'error', 'message']];

  function toRow({ place, result }: Outcome): Cell[] {
    const failed = result instanceof PricingError;
    const values = fields.map((field) => (failed ? undefined : toCell(result[field])));
    const errors = estimated.map((name) => (failed ? undefined : toCell(result.greekErrors?.[name])));
    return [result.id, place.line, ...values, ...errors, ...(failed ? [result.code, result.message] : ['', ''])];
  }

  return (outcomes) => formatCsv([...header.splice(0), ...outcomes.map(toRow)]);
}
