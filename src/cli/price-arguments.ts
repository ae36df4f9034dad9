import type { Options } from '../index';
import { CommandError } from './command';
import { oneOf, parseFlags, positiveNumber } from './flags';

export const priceHelp = `Usage: freebound price FILE [options]

Prices the requests in FILE: JSON (one request or an array) or JSON Lines.
With - for FILE, reads standard input.

Options:
  --tolerance X           Largest error allowed, in the price's currency
  --relative-tolerance X  The same as a share of each request's scale: its
                          largest spot, a digital's cash or a bond's face.
                          Default: 1e-5, or 1e-4 with several assets
  --greeks LIST           vega, rho or vega,rho. Delta, gamma and theta always come
  --method NAME           A published scheme, by its name in docs/methods.md.
                          Default: the fastest method that meets the tolerance
  --max-work N            Most grid nodes times time steps to spend on one request
  --format table|json     Default: a table at a terminal, else one JSON line a request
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
  format?: 'table' | 'json';
  options: Options;
  /** The name of a recipe. */
  method?: string;
}

const numericFlags = [
  { flag: 'tolerance', option: 'tolerance', example: '1e-4' },
  { flag: 'relative-tolerance', option: 'relativeTolerance', example: '1e-6' },
  { flag: 'max-work', option: 'maxWork', example: '1e8' },
] as const;

function onlyFile(positionals: string[]): string {
  if (positionals.length === 1) return positionals[0];
  throw new CommandError(
    positionals.length === 0
      ? 'name a file of requests, or - for standard input: freebound price FILE'
      : `price takes one file, but was given ${positionals.length}: ${positionals.join(', ')}`,
  );
}

export function parsePriceArguments(args: readonly string[]): PriceArguments {
  const { values, positionals } = parseFlags(args, [
    ...numericFlags.map(({ flag }) => flag),
    'greeks',
    'method',
    'format',
  ]);
  if (values.tolerance && values['relative-tolerance']) {
    throw new CommandError('give --tolerance or --relative-tolerance, not both.');
  }
  const options: Options = {};
  for (const { flag, option, example } of numericFlags) {
    for (const text of values[flag] ?? []) options[option] = positiveNumber(flag, text, example);
  }
  if (values.greeks) {
    // PowerShell hands `vega,rho` over with a space for the comma.
    const names = new Set(values.greeks.flatMap((list) => list.trim().split(/[,\s]+/)));
    options.greeks = [...names].map((name) => oneOf('greeks', name, ['vega', 'rho']));
  }
  const format = values.format?.map((text) => oneOf('format', text, ['table', 'json'] as const)).at(-1);
  return { file: onlyFile(positionals), format, options, method: values.method?.at(-1) };
}
