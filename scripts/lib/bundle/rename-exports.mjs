const HEADER_BYTES = 8;
const EXPORT_SECTION = 7;

/** An unsigned integer as WebAssembly writes it: seven bits to a byte, the lowest first. */
const leb128 = (number) => (number < 128 ? [number] : [128 + (number % 128), ...leb128(number >> 7)]);

/** A WebAssembly binary in which each export that `names` has goes by the name given there. */
export function renameExports(bytes, names) {
  let at = HEADER_BYTES;
  const readNumber = () => (bytes[at] < 128 ? bytes[at++] : bytes[at++] - 128 + 128 * readNumber());
  function readSized() {
    const size = readNumber();
    return bytes.subarray(at, (at += size));
  }

  while (bytes[at++] !== EXPORT_SECTION) readSized();
  const before = bytes.subarray(0, at);
  readNumber();
  const count = readNumber();
  const section = leb128(count);
  for (let index = 0; index < count; index++) {
    const name = String(readSized());
    const spelling = Buffer.from(names.get(name) ?? name);
    const kind = bytes[at++];
    section.push(...leb128(spelling.length), ...spelling, kind, ...leb128(readNumber()));
  }
  return Buffer.concat([before, Buffer.from([...leb128(section.length), ...section]), bytes.subarray(at)]);
}
