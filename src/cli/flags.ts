import { parseArgs } from 'node:util';
import type { Options } from '../index';
import { CommandError } from './command';

export interface ParsedArguments<Flag extends string> {
  /** Every value given for each flag, in order. */
  values: Partial<Record<Flag, string[]>>;
  positionals: string[];
}

/** Parses flags that each take a value, as `--name value` or `--name=value`. */
export function parseFlags<Flag extends string>(
  args: readonly string[],
  flags: readonly Flag[],
): ParsedArguments<Flag> {
  const options = Object.fromEntries(flags.map((flag) => [flag, { type: 'string' as const }]));
  // Not strict, because strict mode takes `--tolerance -1` for a missing value and does not list the flags.
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const values: ParsedArguments<Flag>['values'] = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = flags.find((name) => name === token.name);
    if (!flag) {
      const known = flags.map((name) => `--${name}`).join(', ');
      // Its value is left out, as it may hold a password.
      throw new CommandError(`unknown option ${args[token.index].split('=')[0]}. The options are ${known}.`);
    }
    if (!token.value || token.value.startsWith('--')) throw new CommandError(`--${flag} needs a value.`);
    (values[flag] ??= []).push(token.value);
  }
  return { values, positionals };
}

export function positiveNumber(flag: string, text: string, example: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new CommandError(`--${flag} takes a positive number such as ${example}, not "${text}".`);
}

export function oneOf<Choice extends string>(flag: string, text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((name) => name.toLowerCase() === text.trim().toLowerCase());
  if (choice) return choice;
  throw new CommandError(`--${flag} takes ${choices.join(' or ')}, not "${text}".`);
}

/** The one file that `command` reads, which holds `content`. */
export function onlyFile(positionals: readonly string[], command: string, content: string): string {
  if (positionals.length === 1) return positionals[0];
  throw new CommandError(
    positionals.length === 0
      ? `name a file of ${content}, or - for standard input: freebound ${command} FILE`
      : `${command} takes one file, but was given ${positionals.length}: ${positionals.join(', ')}`,
  );
}

export const TOLERANCE_FLAGS = ['tolerance', 'relative-tolerance', 'time-limit'] as const;

export type Tolerance = Pick<Options, 'tolerance' | 'relativeTolerance' | 'timeLimit'>;

export function toleranceFrom(values: ParsedArguments<(typeof TOLERANCE_FLAGS)[number]>['values']): Tolerance {
  const { tolerance: absolute = [], 'relative-tolerance': relative = [] } = values;
  if (absolute.length > 0 && relative.length > 0) {
    throw new CommandError('give --tolerance or --relative-tolerance, not both.');
  }
  const options: Tolerance = {};
  for (const text of absolute) options.tolerance = positiveNumber('tolerance', text, '1e-4');
  for (const text of relative) options.relativeTolerance = positiveNumber('relative-tolerance', text, '1e-6');
  for (const text of values['time-limit'] ?? []) options.timeLimit = positiveNumber('time-limit', text, '500');
  return options;
}
