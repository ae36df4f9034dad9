import { Readable, Writable } from 'node:stream';

/** A stream that keeps what is written to it in `text`. */
export function collector({ isTTY = false } = {}) {
  const stream = new Writable({
    write(chunk, _encoding, done) {
      stream.text += chunk;
      done();
    },
  });
  return Object.assign(stream, { text: '', isTTY });
}

/** A stream whose every write fails with the system error `code`. */
export function failing(code) {
  return new Writable({ write: (_chunk, _encoding, done) => done(Object.assign(new Error(code), { code })) });
}

/** A stream that delivers `content` in reads of `size` bytes. */
export function inPieces(content, size = 65536) {
  const bytes = Buffer.from(content);
  const count = Math.ceil(bytes.length / size);
  return Readable.from(Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size)));
}
