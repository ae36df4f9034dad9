import { readFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { run } from '../../src/cli/run';
import { type Method, priceMany } from '../../src/index';
import { recipes } from '../../src/methods/index';
import { heston, under } from '../engines/models';
import { collector, failing, inPieces } from './streams';

const AMERICAN_PUT_PRICE = 6.0903706;
const put = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};
const putLine = `${JSON.stringify(put)}\n`;
const slip = { ...put, id: 'slip', model: { type: 'black-scholes', volatility: 20 } };

async function freebound(line, input = '', overrides = {}) {
  const streams = { stdin: inPieces(input), stdout: collector(), stderr: collector(), ...overrides };
  const status = await run(line.split(' ').filter(Boolean), streams);
  return { status, stdout: streams.stdout.text, stderr: streams.stderr.text };
}

const records = (text) => text.match(/.+/g).map((line) => JSON.parse(line));

/** Standard input that gives one request a read, and counts the reads. */
function countedInput(requests) {
  const input = {
    reads: 0,
    async *[Symbol.asyncIterator]() {
      while (input.reads < requests) {
        input.reads++;
        yield Buffer.from(putLine);
      }
    },
  };
  return input;
}

describe('pricing', () => {
  it('prices the example book', async () => {
    const { status, stdout, stderr } = await freebound('price examples/book.json');
    const book = JSON.parse(readFileSync('examples/book.json', 'utf8'));
    expect(records(stdout)).toMatchObject(book.map(({ id }) => ({ id, converged: true })));
    expect([status, stderr]).toEqual([0, '']);
  });

  it('passes the tolerance and the Greeks on', async () => {
    const [valuation] = records((await freebound('price - --tolerance 2e-5 --greeks vega,rho', putLine)).stdout);
    expect(Math.abs(valuation.price - AMERICAN_PUT_PRICE)).toBeLessThan(2e-5);
    expect(valuation.errorEstimate).toBeLessThanOrEqual(2e-5);
    expect(valuation.vega).toBeGreaterThan(0);
    expect(valuation.rho).toBeLessThan(0);
  });

  it('prices by the recipe that is named', async () => {
    const request = under(heston);
    for (const [name, method] of Object.entries<Method>(recipes)) {
      const { stdout } = await freebound(`price - --tolerance 1 --method ${name}`, JSON.stringify(request));
      const [result] = priceMany([request], { tolerance: 1, method });
      expect(stdout).toContain(JSON.stringify('price' in result ? result.price : result.message));
    }
    const { status, stdout, stderr } = await freebound('price - --method unheard-of', putLine);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/--method must be .*"unheard-of"/);
  });

  it('prints a table at a terminal unless told otherwise', async () => {
    const terminal = () => ({ stdout: collector({ isTTY: true }) });
    expect((await freebound('price -', putLine, terminal())).stdout).toMatch(/^request +price.*\nline 1 +6\.0/);
    expect(records((await freebound('price - --format json', putLine, terminal())).stdout)).toHaveLength(1);
  });

  it('keeps the order over several chunks', async () => {
    const ids = Array.from({ length: 600 }, (_, i) => `r${i}`);
    const { stdout } = await freebound('price - --tolerance 0.1', JSON.stringify(ids.map((id) => ({ ...put, id }))));
    expect(records(stdout).map(({ id }) => id)).toEqual(ids);
  });

  it('warns of a price that did not converge, but succeeds', async () => {
    const { status, stdout, stderr } = await freebound('price - --tolerance 1e-8 --max-work 20000', putLine);
    expect(records(stdout)).toMatchObject([{ converged: false }]);
    expect(stderr).toContain('1 of 1 request did not reach the tolerance');
    expect(status).toBe(0);
  });

  it('passes on a limit on time', async () => {
    const { stdout } = await freebound(
      'price - --method li-2007 --tolerance 1e-12 --max-work 1e13 --time-limit 0.000001',
      putLine,
    );
    expect(stdout).toContain('options.timeLimit');
  });
});

describe('bad requests', () => {
  it('are reported by line while the others are priced', async () => {
    const input = `${putLine}\n{"contract":\n${JSON.stringify(slip)}\nnull\n${putLine}`;
    const { status, stdout, stderr } = await freebound('price -', input);
    expect(records(stdout)).toMatchObject([
      { converged: true },
      { line: 3, error: { code: 'invalid-input' } },
      { id: 'slip', line: 4, error: { code: 'invalid-input', path: 'model.volatility' } },
      { line: 5, error: { code: 'invalid-input' } },
      { converged: true },
    ]);
    expect(stderr).toContain('standard input, line 3: Not valid JSON');
    expect(stderr).toContain('3 of 5 requests could not be priced');
    expect(status).toBe(1);
  });

  it('are reported by index in an array', async () => {
    const { status, stderr } = await freebound('price -', JSON.stringify([put, slip]));
    expect(stderr).toMatch(/index 1, id "slip": .*volatility/);
    expect(status).toBe(1);
  });
});

describe('CSV', () => {
  const table = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;

  it('holds the numbers of JSON in full, under one header', async () => {
    const json = records((await freebound('price examples/book.json --greeks vega')).stdout);
    const rows = table((await freebound('price examples/book.json --greeks vega --format csv')).stdout);
    expect(rows).toHaveLength(json.length);
    json.forEach(({ id, diagnostics: _, ...numbers }, i) => {
      expect(rows[i].id).toBe(id);
      for (const [name, value] of Object.entries(numbers)) expect(JSON.parse(rows[i][name])).toEqual(value);
    });
  });

  it('has a row for each request, priced or not, over several reads', async () => {
    const stdin = inPieces(`${putLine}${JSON.stringify(slip)}\n${putLine}`, 50);
    const { status, stdout } = await freebound('price - --format csv', '', { stdin });
    expect(table(stdout)).toMatchObject([
      { line: '1', converged: 'true', error: '' },
      { id: 'slip', price: '', error: 'invalid-input', message: expect.stringContaining('model.volatility') },
      { line: '3', converged: 'true' },
    ]);
    expect(status).toBe(1);
  });

  it.each([
    ['one line', 'id,spot,strike'],
    ['many lines', `\nTitle\n"id";"spot"\n${'"a";100,5\n'.repeat(500)}`],
    ['tabs', 'id\tspot\r\na\t100\r\n'],
  ])('as input, with %s, is named once and sent to chain', async (_, text) => {
    const { status, stdout, stderr } = await freebound('price -', text);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^freebound: standard input looks like CSV.*freebound chain\.\n$/);
  });

  it('is not what a comment above a request is taken for', async () => {
    const { stdout } = await freebound('price -', `Puts, as of today\n${JSON.stringify(put, null, 2)}`);
    expect(records(stdout)).toMatchObject([{ error: { code: 'invalid-input' } }, { converged: true }]);
  });
});

describe('output', () => {
  it('stops reading, without a word, when the reader has gone', async () => {
    const stdin = countedInput(100);
    const { status, stderr } = await freebound('price -', '', { stdin, stdout: failing('EPIPE') });
    expect([status, stderr, stdin.reads]).toEqual([0, '', 1]);
  });

  it('fails when the disk is full', async () => {
    const { status, stderr } = await freebound('price -', putLine, { stdout: failing('ENOSPC') });
    expect([status, stderr]).toEqual([2, 'freebound: cannot write the output: ENOSPC.\n']);
  });

  it('answers each request before it reads the next, however slow the reader', async () => {
    const stdin = countedInput(3);
    const readsWhenTaken = [];
    const stdout = new Writable({
      async write(_chunk, _encoding, done) {
        await setImmediate();
        readsWhenTaken.push(stdin.reads);
        done();
      },
    });
    await freebound('price -', '', { stdin, stdout });
    expect(readsWhenTaken).toEqual([1, 2, 3]);
  });
});

it.each([
  ['', 'name a command'],
  ['book.json', '"book.json" is not a command'],
  ['price missing.json', 'cannot read missing.json: there is no such file'],
  ['price examples', 'cannot read examples: it is a folder'],
  ['price -', 'standard input holds no requests'],
  ['price - --tolerance tight', '--tolerance takes a positive number'],
])('cannot run "freebound %s"', async (line, message) => {
  expect(await freebound(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

it.each([
  ['--help', 'Commands:'],
  ['price --help', '--relative-tolerance'],
  ['help price', '--relative-tolerance'],
  ['--version', JSON.parse(readFileSync('package.json', 'utf8')).version],
])('answers "freebound %s"', async (line, text) => {
  expect(await freebound(line)).toEqual({ status: 0, stdout: expect.stringContaining(text), stderr: '' });
});
