import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { price } from 'freebound';
import { createRandom } from '../accuracy/random.mjs';
import { put } from './valuations.mjs';

const SCRAPS = [
  ...'{}[]",:\\\n\r\t \0\x1a\u00a0\u2028\ufeff“é😀-.9',
  'NaN',
  'null',
  '1e999',
  '//',
  '\\u',
  '"__proto__":{},',
];
const LAYOUTS = {
  lines: (book) => book.map((request) => JSON.stringify(request)).join('\n'),
  array: (book) => JSON.stringify(book),
  indented: (book) => JSON.stringify(book, null, 2),
  several: (book) => book.map((request) => JSON.stringify(request, null, 2)).join('\n'),
};
const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  latin1: (text) => Buffer.from(text, 'latin1'),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(text, 'utf16le').swap16(),
};

function damaged(random, text) {
  const at = random.integer(0, text.length);
  const [before, after] = [text.slice(0, at), text.slice(at)];
  return random.pick([
    () => before,
    () => before + after.slice(random.integer(1, 30)),
    () => before + after.slice(0, random.integer(1, 200)) + after,
    () => before + random.pick(SCRAPS) + after,
    () => before + random.pick(SCRAPS) + after.slice(1),
    () => before + random.pick(SCRAPS).repeat(20_000) + after,
  ])();
}

export function spawnCommand(args, input) {
  const cli = fileURLToPath(new URL('cli.js', import.meta.resolve('freebound')));
  const limits = { timeout: 60_000, maxBuffer: 2 ** 28 };
  return spawnSync(process.execPath, ['--max-old-space-size=512', cli, ...args], {
    input,
    encoding: 'utf8',
    ...limits,
  });
}

/** Damaged files in every layout and encoding. In JSON Lines, the sound lines around the damage must be priced. */
export const command = {
  name: 'command',
  cases: 200,
  draw(seed, number) {
    const random = createRandom('command', seed, number);
    const [layout, encoding] = [LAYOUTS, ENCODINGS].map((table) => random.pick(Object.keys(table)));
    let text = LAYOUTS[layout](['a', 'b', 'c'].map((id) => ({ id, ...put })));
    for (let count = random.integer(1, 4); count > 0; count--) text = damaged(random, text);
    if (layout === 'lines') text = [JSON.stringify(put), text, JSON.stringify({ id: 'last', ...put })].join('\n');
    return { layout, encoding, text };
  },
  async attempt({ layout, encoding, text }, run = spawnCommand) {
    const { status, stdout, stderr } = await run(['price', '-', '--max-work', '1e6'], ENCODINGS[encoding](text));
    const records = stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    for (const { error, price, errorEstimate, delta, gamma, theta } of records) {
      const isSound = error
        ? error.code && error.message
        : [price, errorEstimate, delta, gamma, theta].every(Number.isFinite);
      assert.ok(isSound, 'a line is neither a valuation nor an error');
    }
    assert.doesNotMatch(stderr, /\n {4}at /, 'it crashed');
    assert.equal(status, records.length === 0 ? 2 : Number(records.some(({ error }) => error)));
    assert.ok(status === 0 || stderr.includes('freebound: '), 'it failed in silence');
    if (layout === 'lines') assert.deepEqual(records.at(-1), { id: 'last', ...price(put, { maxWork: 1e6 }) });
    return `status ${status}`;
  },
};
