import { CommandError } from '../command';
import type { Source } from './source';

const SIGNATURE_BYTES = 4;

/** Stands for bytes that are no text. It is half a surrogate pair, which no valid text holds. */
const BAD_BYTES = '\uDC00';

export const hasBadBytes = (text: string): boolean => /\p{Cs}/u.test(text);

export const withReplacementCharacters = (text: string): string => text.replace(/\p{Cs}/gu, '\uFFFD');

/**
 * Tells bad bytes from a true U+FFFD, for both of which `TextDecoder` gives U+FFFD. A second decoder reads the same
 * bytes but for the last of that character's, which is changed for one that is valid in the same places.
 */
class Decoder {
  private readonly plain: TextDecoder;
  private readonly altered: TextDecoder;
  private readonly telling: number;

  constructor(encoding: string) {
    this.plain = new TextDecoder(encoding);
    this.altered = new TextDecoder(encoding);
    this.telling = encoding === 'utf-8' ? 0xbd : 0xfd;
  }

  decode(bytes: Uint8Array = new Uint8Array(0), options?: { stream: true }): string {
    const { telling } = this;
    const text = this.plain.decode(bytes, options);
    const changed = bytes.includes(telling) ? bytes.map((byte) => (byte === telling ? byte - 1 : byte)) : bytes;
    const check = this.altered.decode(changed, options);
    return text.replace(/\uFFFD/g, (char, at: number) => (check[at] === char ? BAD_BYTES : char));
  }
}

/** By the byte-order mark, else by the zero byte that UTF-16 gives the first character, which in JSON and CSV is ASCII. */
function detectEncoding([first, second]: Uint8Array): string {
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be';
  if (second === 0 || (first === 0xff && second === 0xfe)) return 'utf-16le';
  return 'utf-8';
}

function decoderFor(head: Uint8Array, name: string): Decoder {
  const encoding = detectEncoding(head);
  // Archives, spreadsheets and UTF-32 all show a control character at once.
  const signature = new TextDecoder(encoding).decode(head.subarray(0, SIGNATURE_BYTES));
  if (/[^\P{Cc}\t\n\r]/u.test(signature)) {
    throw new CommandError(`${name} is not UTF-8 or UTF-16 text. Unpack it, or save it as text in UTF-8.`);
  }
  return new Decoder(encoding);
}

async function* decode({ name, bytes }: Source): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let head: Uint8Array = new Uint8Array(0);
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < SIGNATURE_BYTES) continue;
    decoder = decoderFor(head, name);
    yield decoder.decode(head, { stream: true });
  }
  yield decoder ? decoder.decode() : decoderFor(head, name).decode(head);
}

/** The source's text piece by piece, without a byte-order mark and with `\n` for every kind of line end. */
export async function* decodeText(source: Source): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const text of decode(source)) {
    if (text === '') continue;
    const completesLineEnd = afterReturn && text.startsWith('\n');
    yield text.slice(completesLineEnd ? 1 : 0).replace(/\r\n?/g, '\n');
    afterReturn = text.endsWith('\r');
  }
}

/** The source's whole text, likewise. Reading stops with an error beyond `longest` characters. */
export async function readText(source: Source, longest: number): Promise<string> {
  let whole = '';
  for await (const text of decodeText(source)) {
    whole += text;
    if (whole.length > longest)
      throw new CommandError(`${source.name} is over ${longest / 1e6} million characters long.`);
  }
  return whole;
}
