const LONGEST_QUOTE = 60;

/** A short description of any value for a message. It never looks inside, so cycles and size do no harm. */
export function show(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'bigint') return `the bigint ${value}`;
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' ? 'an object' : `an instance of ${kind}`;
}

export function shorten(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
}

/** A computed number without its rounding noise. */
export function rounded(value: number): number {
  return Number(value.toPrecision(10));
}

/** `"a", "b" or "c"`. */
export function alternatives(names: readonly string[]): string {
  const quoted = names.map(show);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}` : quoted.join();
}

export function isNumeric(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value));
}

/** The part of a message that follows the path: what is allowed, what came, and the likely slip. */
export function mustBe(allowed: string, value: unknown, slip = commonSlip(value)): string {
  return `must be ${allowed}, but is ${show(value)}.${slip ? ` ${slip}` : ''}`;
}

function commonSlip(value: unknown): string | undefined {
  if (value === null) return 'Leave an optional field out rather than null. JSON also turns NaN into null.';
  if (typeof value === 'number' && !Number.isFinite(value)) return 'Did the calculation that produced it fail?';
  if (value instanceof Date) return 'Write a date as text, with toISOString().';
  if (ArrayBuffer.isView(value)) return 'Use a plain array, from Array.from().';
  return undefined;
}
