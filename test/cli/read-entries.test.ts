import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readEntries } from '../../src/cli/input/read-entries';
import { inPieces } from './streams';

const request = (id) => ({ id, contract: { strikes: [1, 2] }, market: { dividends: [{ time: 1 }, { time: 2 }] } });
const book = ['a', 'é€😀', 'quote " brace } ], \\'].map(request);
const [a, b, c] = ['a', 'b', 'c'].map((id) => JSON.stringify(request(id)));

async function read(content, size?) {
  const entries = [];
  for await (const batch of readEntries({ name: 'book', bytes: inPieces(content, size) })) entries.push(...batch);
  return entries;
}

/** Each entry as "line:id", with "!" for one that could not be read. */
const outline = async (content) =>
  (await read(content)).map(({ place, request, error }) => `${place.line}:${error ? '!' : request.id}`);

const layouts = {
  'JSON Lines': book.map((each) => JSON.stringify(each)).join('\n'),
  'an array on one line': JSON.stringify(book),
  'an indented array': JSON.stringify(book, null, 2),
  'an array with a value a line and no indent': JSON.stringify(book, null, 1).replace(/^ +/gm, ''),
  'indented requests in a row': book.map((each) => JSON.stringify(each, null, 2)).join('\n'),
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const savings = {
  'plain UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => utf16(text),
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-16LE with a mark and CRLF': (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`),
  'UTF-16BE with a mark': (text) => utf16(`\uFEFF${text}`).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
};

describe.each(Object.entries(layouts))('%s', (_, text) => {
  it.each(Object.entries(savings))('reads the same from %s, however the reads fall', async (_, save) => {
    const expected = await read(text);
    expect(expected.map((entry) => entry.request)).toEqual(book);
    for (const size of [1, 3, 65536]) expect(await read(save(text), size)).toEqual(expected);
  });

  it('ignores blank lines', async () => {
    const entries = await read(`\n \n${text.replaceAll('\n', '\n\t\n')}\n\n`);
    expect(entries.map((entry) => entry.request)).toEqual(book);
  });
});

describe('JSON Lines', () => {
  it('counts blank lines, and skips the mark of a joined file', async () => {
    expect(await outline(`\n${a}\n\n\uFEFF${b}\n`)).toEqual(['2:a', '4:b']);
  });

  it('loses only the broken line, wherever it was cut', async () => {
    for (let length = 1; length < a.length; length++) {
      const cut = a.slice(0, length);
      expect(await outline(`${cut}\n${b}`)).toEqual(['1:!', '2:b']);
      expect(await outline(`${b}\n${cut}\n${cut}\n${c}\n`)).toEqual(['1:b', '2:!', '3:!', '4:c']);
    }
  });

  it('refuses an id in a legacy code page instead of damaging it', async () => {
    const entries = await read(Buffer.from(`${JSON.stringify(request('café'))}\n${b}`, 'latin1'));
    expect(entries[0].error.message).toContain('UTF-8');
    expect(entries[1].request.id).toBe('b');
  });
});

describe('JSON', () => {
  it('splits any valid array as JSON.parse does', async () => {
    const arrays = fc.array(fc.jsonValue());
    await fc.assert(
      fc.asyncProperty(arrays, fc.nat(3), fc.integer({ min: 1, max: 40 }), async (values, indent, size) => {
        const text = JSON.stringify(values, null, indent);
        expect((await read(text, size)).map((entry) => entry.request)).toEqual(JSON.parse(text));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('reads one request whose inner lines are valid JSON on their own', async () => {
    const entries = await read('{"contract":\n{"type": "vanilla"}\n}');
    expect(entries).toEqual([{ place: { line: 1 }, request: { contract: { type: 'vanilla' } } }]);
  });

  it('gives elements their index and line', async () => {
    const places = (await read(`[\n${a},\n\n${b}]`)).map(({ place }) => place);
    expect(places).toEqual([
      { line: 2, index: 0 },
      { line: 4, index: 1 },
    ]);
  });

  it.each([
    ['a bare word', b.replace('1', 'NaN')],
    ['a missing brace', b.slice(0, -1)],
    ['a missing bracket', b.replace(']', '')],
    ['a missing quote', b.replace('"b"', '"b')],
  ])('loses only the element with %s', async (_, broken) => {
    expect(await outline(`[\n  ${a},\n  ${broken},\n  ${c}\n]`)).toEqual(['2:a', '3:!', '4:c']);
    expect(await outline(`[\n  ${a},\n  ${broken}\n]`)).toEqual(['2:a', '3:!']);
  });

  it('reports an array that was cut short, once', async () => {
    expect(await outline(`[${a},${b}`)).toEqual(['1:a', '1:b', '1:!']);
    expect(await outline(`[${a},`)).toEqual(['1:a', '1:!']);
    expect(await outline(`[${a},${b.slice(0, 20)}`)).toEqual(['1:a', '1:!']);
  });

  it('reports text after the array', async () => {
    expect(await outline(`[${a}]\noops`)).toEqual(['1:a', '2:!']);
  });

  it('names the line of a syntax error inside a request', async () => {
    const [{ error }] = await read('[\n{\n"id": "a"\n"contract": 1\n}]');
    expect(error.message).toMatch(/^Not valid JSON: .* on line 4$/);
  });
});

it.each(['', '\n\n', '\uFEFF', '[]'])('finds no entry in %j', async (text) => {
  expect(await read(text)).toEqual([]);
});

it.each([
  ['gzip', gzipSync(a)],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0])],
])('refuses %s as a whole', async (_, bytes) => {
  await expect(read(bytes)).rejects.toThrow('book is not UTF-8 or UTF-16 text');
});

describe('a slip in saving or typing', () => {
  it.each([
    ['```json', 'Markdown'],
    ['// exported on Monday', 'comments'],
    ["{'id': 'a'}", 'double quotes'],
    ['{“id”: “a”}', 'double quotes'],
    ['{"spot": NaN}', 'no NaN'],
    ['{"spot":\u00A0100}', 'no-break'],
    ['{"rate": \u22120.01}', 'minus'],
    ['{"rate": 0,05}', 'decimal point'],
    ['{"rate": 5%}', 'percentage'],
    ['{"maturity": 2027-06-18}', 'date in double quotes'],
    ['{"id": "it\'s #1 \\" // NaN", "spot": 1,}', 'comma before a closing'],
    [`${a},`, 'no comma after a request'],
    ['id;spot;strike', 'CSV'],
    ['{"market": {"spot": 1, "dividends": [{"time": 1}], "spot": 2}}', '"spot" stands twice'],
  ])('is named in %s', async (text, cause) => {
    const [first, second] = await read(`${text}\n${b}`);
    expect(first.error.message).toContain(cause);
    expect(second.request.id).toBe('b');
  });
});

it('stops at a request that never ends, before memory does', async () => {
  async function* endless() {
    yield Buffer.from(`${a}\n{"id": "`);
    for (const piece = Buffer.alloc(2 ** 20, 'x'); ;) yield piece;
  }
  const readAll = async () => {
    for await (const entries of readEntries({ name: 'book', bytes: endless() })) expect(entries.length).toBeLessThan(2);
  };
  await expect(readAll()).rejects.toThrow('the request after that of line 1 is over 50 million characters');
});
