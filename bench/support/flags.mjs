/** A mistake on the command line, printed without a stack. */
export class UsageError extends Error {}

/** The flag as a whole number of at least `least`, or undefined when it was not given. */
export function wholeNumberFlag(flags, name, least) {
  const text = flags[name];
  if (text === undefined) return undefined;
  const value = Number(text);
  if (text.trim() !== '' && Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`--${name} takes a whole number from ${least} up, not "${text}".`);
}

/** The rows of a table that a comma-separated flag names, or all of them when it was not given. */
export function rowsNamedByFlag(flags, name, rows) {
  if (flags[name] === undefined) return rows;
  const wanted = flags[name].split(',');
  const known = rows.map((row) => row.name);
  const unknown = wanted.find((each) => !known.includes(each));
  if (unknown !== undefined) throw new UsageError(`--${name} takes ${known.join(', ')}; not "${unknown}".`);
  return rows.filter((row) => wanted.includes(row.name));
}
