// Writes pictures of up to 256 colours.
import { Buffer } from 'node:buffer';
import { deflateSync, gzipSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const EIGHT_BITS_WITH_PALETTE = Buffer.from([8, 3, 0, 0, 0]);

const word = (value) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  // Early releases of Node 20 have no crc32, but gzip's trailer holds the same checksum.
  const checksum = gzipSync(body).subarray(-8).readUInt32LE();
  return Buffer.concat([word(data.length), body, word(checksum)]);
}

/** `colourAt(column, row)` gives red, green and blue, each from 0 to 255. */
export function encodePng(width, height, colourAt) {
  const palette = new Map();
  // Each row starts with its filter, which is none.
  const rows = Buffer.alloc((width + 1) * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const colour = Buffer.from(colourAt(column, row)).toString('hex');
      if (!palette.has(colour)) palette.set(colour, palette.size);
      rows[row * (width + 1) + column + 1] = palette.get(colour);
    }
  }
  if (palette.size > 256) throw new RangeError(`The picture has ${palette.size} colours, and may have 256.`);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([word(width), word(height), EIGHT_BITS_WITH_PALETTE])),
    chunk('PLTE', Buffer.from([...palette.keys()].join(''), 'hex')),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
