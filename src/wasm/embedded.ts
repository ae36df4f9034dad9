const FIRST_DIGIT = 40;
/** A number below this is one digit. The three digits above it each start a number of two. */
const SINGLES = 84;
/** A symbol is a byte, or this plus one of the three opcodes that the index of a local follows. */
const WITH_LOCAL = 256;
const SYMBOLS = WITH_LOCAL + 3;

/**
 * The bytes that scripts/lib/embed.mjs wrote as printable ASCII: the indices of locals, a digit each; a space; the
 * symbols from the commonest down; and the rest of the binary as ranks among those. Code repeats far more often
 * without its locals, so the text gzips an eighth smaller than the binary does. Base64, which spells a repeated run in
 * three ways, comes out a third larger than the binary.
 */
export function embeddedBytes(text: string): Uint8Array<ArrayBuffer> {
  const { length } = text;
  const bytes = new Uint8Array(length);
  const byRank = new Uint16Array(SYMBOLS);
  let count = 0;
  for (let at = text.indexOf(' ') + 1, listed = 0, locals = 0; at < length; at++) {
    let number = text.charCodeAt(at) - FIRST_DIGIT;
    if (number >= SINGLES) number = (number - SINGLES + 1) * SINGLES + text.charCodeAt(++at) - FIRST_DIGIT;
    if (listed < SYMBOLS) byRank[listed++] = number;
    else if ((bytes[count++] = byRank[number]) >= WITH_LOCAL) bytes[count++] = text.charCodeAt(locals++) - FIRST_DIGIT;
  }
  return bytes.subarray(0, count);
}
