import { QUOTE_FLAGS, type QuoteArguments, quoteArgumentsOf, quoteFileHelp } from '../chain/arguments';
import { CommandError } from '../command';
import { oneOf, parseFlags, positiveNumber } from '../flags';

const MODELS = ['local-volatility', 'heston', 'bates', 'svcj', 'merton', 'kou'] as const;

export const fitHelp = `Usage: freebound fit FILE --model NAME [options]

Fits a model to the option quotes in the CSV in FILE, and writes the market, the model
and the quality of the fit as JSON. With - for FILE, reads standard input.

${quoteFileHelp}  --model NAME            ${MODELS.join(', ')}
  --set NAME=X            Start a parameter, such as kappa or jumps.mean, from X
  --fix NAME=X            Hold it at X. Both may be repeated
  --forwards implied|given
                          Whether calls and puts set the market's borrow fee.
                          Default: implied, unless the market has a fee or is a future
  --time-limit MS         Milliseconds for the model's fit
  -h, --help              Show this text

Exit status: 0 if all went well, 1 if a row was not read or the fit stopped early, 2 if the run failed.
`;

export interface FitArguments extends QuoteArguments {
  model: (typeof MODELS)[number];
  /** By the parameters' names. */
  values: Map<string, number>;
  fixed: string[];
  forwards?: 'implied' | 'given';
  timeLimit?: number;
}

function assignment(flag: string, text: string): [string, number] {
  const [, name, value] = /^\s*([\w.]+)\s*=(.*\S.*)$/.exec(text) ?? [];
  if (Number.isFinite(Number(value))) return [name, Number(value)];
  throw new CommandError(`--${flag} takes a parameter and a number, such as kappa=2, not "${text}".`);
}

export function parseFitArguments(args: readonly string[]): FitArguments {
  const parsed = parseFlags(args, [...QUOTE_FLAGS, 'model', 'set', 'fix', 'forwards', 'time-limit']);
  const { values } = parsed;
  const quoteArguments = quoteArgumentsOf(parsed, 'fit');
  const model = values.model?.map((text) => oneOf('model', text, MODELS)).at(-1);
  if (!model) throw new CommandError(`name a model with --model: ${MODELS.join(', ')}.`);
  const [set, fixed] = (['set', 'fix'] as const).map(
    (flag) => values[flag]?.map((text) => assignment(flag, text)) ?? [],
  );
  return {
    ...quoteArguments,
    model,
    values: new Map([...set, ...fixed]),
    fixed: fixed.map(([name]) => name),
    forwards: values.forwards?.map((text) => oneOf('forwards', text, ['implied', 'given'] as const)).at(-1),
    timeLimit: values['time-limit']?.map((text) => positiveNumber('time-limit', text, '5000')).at(-1),
  };
}
