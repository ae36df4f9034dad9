import type { ConvergenceOptions } from '../../methods/convergence';
import { CommandError } from '../command';
import { oneOf, onlyFile, parseFlags, positiveNumber, TOLERANCE_FLAGS, toleranceFrom } from '../flags';

export const convergeHelp = `Usage: freebound converge FILE --method NAME [options]

Prices the one request in FILE by a published scheme on ever finer grids, and
prints a row for each. With - for FILE, reads standard input.

Options:
  --method NAME           The scheme, by its name in docs/methods.md
  --levels N              The count of grids.
                          Default: 5, or as many as the work allows
  --cells LIST --steps N  The first grid, with a count of cells for each axis,
                          as in --cells 64,32 --steps 16. Default: the scheme's own
  --reference X           The true price. Adds each grid's error and order
  --tolerance X           Sets where the domain is cut, as for freebound price.
  --relative-tolerance X  Tighten it if the errors level off
  --max-work N            Most grid nodes times time steps to spend on all levels
  --time-limit MS         Milliseconds for the table, which then ends early
  --format table|json|csv
                          Default: a table at a terminal, else one JSON line a level
  -h, --help              Show this text

Exit status: 0 if every level was solved, 1 if one was not, 2 if the run failed.
`;

export type ConvergeFormat = 'table' | 'json' | 'csv';

export interface ConvergeArguments {
  /** A path, or `-` for standard input. */
  file: string;
  /** The name of a recipe. */
  method: string;
  format?: ConvergeFormat;
  options: ConvergenceOptions;
}

/** Whether it is whole, and in range, is for `convergence` to say. */
function numberOf(flag: string, text: string, example: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value)) return value;
  throw new CommandError(`--${flag} takes a number such as ${example}, not "${text}".`);
}

export function parseConvergeArguments(args: readonly string[]): ConvergeArguments {
  const flags = ['method', 'levels', 'cells', 'steps', 'reference', ...TOLERANCE_FLAGS, 'max-work', 'format'] as const;
  const { values, positionals } = parseFlags(args, flags);
  const file = onlyFile(positionals, 'converge', 'one request');
  const [method, cells, steps] = [values.method, values.cells, values.steps].map((texts) => texts?.at(-1));
  if (method === undefined) throw new CommandError('converge needs --method NAME, such as --method christara-leung.');
  const options: ConvergenceOptions = toleranceFrom(values);
  for (const text of values.levels ?? []) options.levels = numberOf('levels', text, '5');
  for (const text of values.reference ?? []) options.reference = numberOf('reference', text, '6.0903706');
  for (const text of values['max-work'] ?? []) options.maxWork = positiveNumber('max-work', text, '1e10');
  if (cells !== undefined && steps !== undefined) {
    const counts = cells.trim().split(/\s*[,x]\s*|\s+/);
    options.grid = {
      cells: counts.map((text) => numberOf('cells', text, '64')),
      steps: numberOf('steps', steps, '16'),
    };
  } else if (cells !== undefined || steps !== undefined) throw new CommandError('give --cells and --steps together.');
  const format = values.format?.map((text) => oneOf('format', text, ['table', 'json', 'csv'] as const)).at(-1);
  return { file, method, format, options };
}
