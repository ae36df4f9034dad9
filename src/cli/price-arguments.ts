import type { Options } from '../index';
import { GREEKS } from '../request/options';
import { oneOf, onlyFile, parseFlags, positiveNumber, TOLERANCE_FLAGS, toleranceFrom } from './flags';

export const priceHelp = `Usage: freebound price FILE [options]

Prices the requests in FILE: JSON (one request or an array) or JSON Lines.
With - for FILE, reads standard input. For quotes in CSV, see freebound chain.

Options:
  --tolerance X           Largest error allowed, in the price's currency
  --relative-tolerance X  The same as a share of each request's scale: its
                          largest spot, a digital's cash or a bond's face.
                          Default: 1e-5, or 1e-4 with several assets
  --greeks LIST           Any of vega,rho,yieldRho,vanna,volga,charm.
                          Delta, gamma and theta always come
  --greek-tolerance X     Largest error allowed in each Greek, as a share of its size.
                          Adds an error estimate for each
  --method NAME           A published scheme, by its name in docs/methods.md.
                          Default: the fastest method that meets the tolerance
  --max-work N            Most grid nodes times time steps to spend on one request
  --time-limit MS         Milliseconds for each request; then the best price so far
  --format table|json|csv
                          Default: a table at a terminal, else one JSON line a request
  -h, --help              Show this text

A request:
  {"contract": {"type": "vanilla", "right": "put", "strike": 100, "maturity": 1,
                "exercise": "american"},
   "market": {"spot": 100, "rate": 0.05},
   "model": {"type": "black-scholes", "volatility": 0.2}}

Exit status: 0 if every request was priced, 1 if some were not, 2 if the run failed.
`;

export interface PriceArguments {
  /** A path, or `-` for standard input. */
  file: string;
  format?: 'table' | 'json' | 'csv';
  options: Options;
  /** The name of a recipe. */
  method?: string;
}

export function parsePriceArguments(args: readonly string[]): PriceArguments {
  const { values, positionals } = parseFlags(args, [
    ...TOLERANCE_FLAGS,
    'max-work',
    'greeks',
    'greek-tolerance',
    'method',
    'format',
  ]);
  const options: Options = toleranceFrom(values);
  for (const text of values['max-work'] ?? []) options.maxWork = positiveNumber('max-work', text, '1e8');
  for (const text of values['greek-tolerance'] ?? [])
    options.greekTolerance = positiveNumber('greek-tolerance', text, '1e-3');
  if (values.greeks) {
    // PowerShell hands `vega,rho` over with a space for the comma.
    const names = values.greeks.flatMap((list) => list.trim().split(/[,\s]+/));
    options.greeks = [...new Set(names.map((name) => oneOf('greeks', name, GREEKS)))];
  }
  const format = values.format?.map((text) => oneOf('format', text, ['table', 'json', 'csv'] as const)).at(-1);
  return { file: onlyFile(positionals, 'price', 'requests'), format, options, method: values.method?.at(-1) };
}
