import type { RevalueOptions } from '../../risk/types';
import { CommandError } from '../command';
import { oneOf, parseFlags, positiveNumber, TOLERANCE_FLAGS, toleranceFrom } from '../flags';

export const riskHelp = `Usage: freebound risk POSITIONS SCENARIOS [options]

Revalues a book under scenarios. Each file is JSON (one entry or an array) or JSON Lines.
With - for one of them, reads standard input.

Options:
  --by scenario|position  A row for each scenario's total, or for each position
                          in each scenario. Default: scenario
  --tolerance X           Largest error allowed in the value of one unit
  --relative-tolerance X  The same as a share of each request's scale.
                          Default: 1e-5, or 1e-4 with several assets
  --method NAME           A published scheme, by its name in docs/methods.md
  --max-work N            Most grid nodes times time steps to spend on one solve
  --time-limit MS         Milliseconds for each position, with all its scenarios
  --format table|json|csv
                          Default: a table at a terminal, else one JSON line a row
  -h, --help              Show this text

Positions, in a contract (see freebound price --help) and in shares:
  {"request": {"contract": ..., "market": ..., "model": ...}, "quantity": -10}
  {"spot": 100, "quantity": 400}

A scenario has any of these:
  {"id": "crash", "spotReturn": -0.1, "volatilityShift": 0.05, "rateShift": 0.001,
   "yieldShift": 0, "dividendScale": 0.9, "days": 1, "window": {"min": 0, "max": 1}}

Exit status: 0 if everything was valued, 1 if something was not, 2 if the run failed.
`;

export interface RiskArguments {
  /** Paths, or `-` for standard input. */
  files: string[];
  by: 'scenario' | 'position';
  format?: 'table' | 'json' | 'csv';
  options: RevalueOptions;
  /** The name of a recipe. */
  method?: string;
}

export function parseRiskArguments(args: readonly string[]): RiskArguments {
  const { values, positionals: files } = parseFlags(args, ['by', ...TOLERANCE_FLAGS, 'max-work', 'method', 'format']);
  if (files.length !== 2)
    throw new CommandError('name a file of positions and a file of scenarios: freebound risk POSITIONS SCENARIOS');
  if (files.every((file) => file === '-')) throw new CommandError('only one of the two files can be standard input.');
  const options: RevalueOptions = toleranceFrom(values);
  for (const text of values['max-work'] ?? []) options.maxWork = positiveNumber('max-work', text, '1e8');
  const by = values.by?.map((text) => oneOf('by', text, ['scenario', 'position'] as const)).at(-1) ?? 'scenario';
  const format = values.format?.map((text) => oneOf('format', text, ['table', 'json', 'csv'] as const)).at(-1);
  return { files, by, format, options, method: values.method?.at(-1) };
}
