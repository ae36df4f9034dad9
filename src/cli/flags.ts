import { parseArgs } from 'node:util';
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
  const choice = choices.find((name) => name === text);
  if (choice) return choice;
  throw new CommandError(`--${flag} takes ${choices.join(' or ')}, not "${text}".`);
}
