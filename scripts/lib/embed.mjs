// The inverse of src/wasm/embedded.ts, which describes the format.
const FIRST_DIGIT = 40;
const SINGLES = 84;
const WITH_LOCAL = 256;
/** `local.get`, `local.set` and `local.tee`. A byte that only looks like one does no harm. */
const TAKE_LOCALS = [0x20, 0x21, 0x22];

function spell(number) {
  const digits = number < SINGLES ? [number] : [SINGLES - 1 + Math.floor(number / SINGLES), number % SINGLES];
  return String.fromCharCode(...digits.map((digit) => FIRST_DIGIT + digit));
}

/** Any bytes as printable ASCII. */
export function embed(bytes) {
  const [locals, symbols] = [[], []];
  const counts = new Map(
    [...Array(256).keys(), ...TAKE_LOCALS.map((byte) => WITH_LOCAL + byte)].map((key) => [key, 0]),
  );
  for (let at = 0; at < bytes.length; at++) {
    const hasLocal = TAKE_LOCALS.includes(bytes[at]) && bytes[at + 1] < SINGLES;
    const symbol = bytes[at] + (hasLocal ? WITH_LOCAL : 0);
    symbols.push(symbol);
    counts.set(symbol, counts.get(symbol) + 1);
    if (hasLocal) locals.push(bytes[++at]);
  }
  const byRank = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  const ranks = symbols.map((symbol) => byRank.indexOf(symbol));
  return [locals, [...byRank, ...ranks]].map((numbers) => numbers.map(spell).join('')).join(' ');
}
