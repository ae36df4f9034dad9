import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it, vi, onTestFinished } from 'vitest';
import { run } from '../../src/cli/run';
import { price } from '../../src/index';
import { collector, failing, inPieces } from './streams';

const EXAMPLE = 'examples/chain.csv --market examples/chain.market.json --exercise american';
const RESULTS = 'bidVolatility,askVolatility,volatility,modelPrice,delta,gamma,theta,vega,status';
const FLAT = '--spot 100 --rate 0.05';
/** The Black-Scholes call at the money for a year at 20%, with a rate of 5%. */
const CALL = { price: 10.450583572185565, delta: 0.6368306511756191, vega: 37.52403469169379 };
const ONE_CALL = `years,strike,right,price\n1,100,call,${CALL.price}\n`;

const EXCHANGE = `
Example Index,Last: 100.5,Change:  0.5
"Date: March 18, 2027 at 1:00 PM PDT",Bid: 100.4,Ask: 100.6
Expiration Date,Calls,Bid,Ask,Delta,Strike,Puts,Bid,Ask,Delta
Wed Mar 17 2027,XYZW270317C00100000,0.4,0.6,1,100.00,XYZW270317P00100000,0,0.05,0
Fri Mar 19 2027,XYZ270319C00100000,0.7,0.8,0.6,100.00,XYZ270319P00100000,0.2,0.3,-0.4
Fri Mar 19 2027,XYZW270319C00100000,0.7,0.8,0.6,100.00,XYZW270319P00100000,0.3,0.2,-0.4
`;

async function chain(line, input: string | Buffer = '', overrides = {}) {
  const streams = { stdin: inPieces(input), stdout: collector(), stderr: collector(), ...overrides };
  const status = await run(['chain', ...line.split(' ').filter(Boolean)], streams);
  return { status, stdout: streams.stdout.text, stderr: streams.stderr.text };
}

async function recordsOf(line, input?) {
  const { stdout } = await chain(`${line} --format json`, input);
  return stdout.match(/.+/g).map((text) => JSON.parse(text));
}

function valueAt(volatility, { maturity, strike, right }, market, exercise = 'european') {
  const contract = { type: 'vanilla', maturity, strike, right, exercise };
  return price(
    { contract, market, model: { type: 'black-scholes', volatility } },
    { tolerance: 1e-4, greeks: ['vega'] },
  );
}

describe('the numbers', () => {
  it('of the example bracket the skew that made it, and give its quotes and Greeks back in `price`', async () => {
    const market = JSON.parse(readFileSync('examples/chain.market.json', 'utf8'));
    const options = await recordsOf(`${EXAMPLE} --tolerance 2e-4`);
    expect(options).toHaveLength(12);
    for (const option of options) {
      const skew = 0.24 - 0.3 * Math.log(option.strike / market.spot);
      expect([option.status, option.bidVolatility < skew, skew < option.askVolatility]).toEqual(['ok', true, true]);
      const mid = (Number(option.bid) + Number(option.ask)) / 2;
      const exact = valueAt(option.volatility, option, market, 'american');
      expect(Math.abs(exact.price - mid)).toBeLessThan(3e-4);
      expect(Math.abs(option.modelPrice - exact.price)).toBeLessThan(3e-4);
      for (const greek of ['delta', 'gamma', 'theta', 'vega']) expect(option[greek] / exact[greek]).toBeCloseTo(1, 1);
    }
  });

  it('come from a price or from a volatility', async () => {
    const expected = { volatility: 0.2, modelPrice: CALL.price, delta: CALL.delta, vega: CALL.vega };
    for (const text of [ONE_CALL, 'years,strike,right,iv\n1,100,call,20%']) {
      const [option] = await recordsOf(`- ${FLAT}`, text);
      expect(option).toMatchObject({ maturity: 1, strike: 100, right: 'call', bidVolatility: null, status: 'ok' });
      for (const [name, value] of Object.entries(expected)) expect(option[name]).toBeCloseTo(value, 9);
    }
  });

  it('keep their rows over several batches', async () => {
    const terms = Array.from({ length: 13_000 }, (_, i) => ({
      maturity: 0.5 + (i % 7) / 4,
      strike: 80 + i / 400,
      right: 'put',
    }));
    const text = `years,strike,right,price\n${terms.map(({ maturity, strike }) => `${maturity},${strike},put,${strike / 5}`).join('\n')}`;
    const options = await recordsOf(`- ${FLAT}`, text);
    expect(options).toMatchObject(terms);
    expect(options.filter(({ modelPrice, strike }) => !(Math.abs(modelPrice - strike / 5) < 1e-9))).toEqual([]);
  });
});

describe('the market', () => {
  it("takes the title's spot and time, with New York's close and morning", async () => {
    const options = await recordsOf('- --rate 0.05 --morning xyz', EXCHANGE);
    expect(options.map(({ right, status }) => `${right} ${status}`).join()).toBe(
      'call expired,put expired,call ok,put ok,call ok,put missing',
    );
    for (const [at, hours] of [
      [2, 17.5],
      [4, 24],
    ]) {
      const option = { ...options[at], maturity: hours / 24 / 365 };
      expect(valueAt(option.volatility, option, { spot: 100.5, rate: 0.05 }).price).toBeCloseTo(0.75, 9);
    }
    // The crossed put has no volatility of its own, and gets its Greeks from the call's.
    expect(options[5]).toMatchObject({ volatility: null, delta: expect.closeTo(options[4].delta - 1, 9) });
  });

  it('puts flags before its file, and that before the title', async () => {
    const [, , option] = await recordsOf('- --market examples/chain.market.json --rate -0.01', EXCHANGE);
    const market = { ...JSON.parse(readFileSync('examples/chain.market.json', 'utf8')), rate: -0.01 };
    expect(valueAt(option.volatility, option, market).price).toBeCloseTo(0.75, 2);
  });
});

describe('the output', () => {
  it("is CSV of the file's columns and then the results", async () => {
    const { status, stdout, stderr } = await chain(EXAMPLE);
    expect([status, stdout.split('\n')[0], stderr]).toEqual([0, `expiry,strike,right,bid,ask,${RESULTS}`, '']);
    const { data } = Papa.parse(stdout, { header: true, skipEmptyLines: true });
    expect(data.map(({ delta }) => Number(delta))).toEqual((await recordsOf(EXAMPLE)).map(({ delta }) => delta));
  });

  it('can be read again, and loses no column to a result', async () => {
    const { stdout } = await chain(`- ${FLAT}`, ONE_CALL);
    const [option] = await recordsOf(`- ${FLAT}`, stdout);
    expect(option).toMatchObject({ inputDelta: String(option.delta), inputStatus: 'ok' });
  });

  it('is a table at a terminal', async () => {
    const { stdout } = await chain(`- ${FLAT}`, 'years,strike,right,iv\n1,100,call,0.2', {
      stdout: collector({ isTTY: true }),
    });
    expect(stdout.split('\n')).toEqual([
      'years  strike  right   iv  volatility  modelPrice   delta    gamma    theta     vega  status',
      '    1     100  call   0.2      0.2000     10.4506  0.6368  0.01876  -6.4140  37.5240  ok',
      '',
    ]);
  });

  it.each(['csv', 'json', 'table'])('as %s lets no text drive a terminal or a spreadsheet', async (format) => {
    const text = 'years,strike,right,price,=name\x1b\n1,100,call,10,=cmd\x1b[2J\x9b\n1,\x9b2J,call,10,\n';
    const { stdout, stderr } = await chain(`- ${FLAT} --format ${format}`, text);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    expect(stdout).toContain(format === 'csv' ? `"'=cmd` : '=cmd');
  });

  it('is the same from UTF-16', async () => {
    const saved = Buffer.from(`\uFEFF${ONE_CALL.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(await chain(`- ${FLAT}`, saved)).toEqual(await chain(`- ${FLAT}`, ONE_CALL));
  });

  it('stops without a word when the reader has gone', async () => {
    expect(await chain(`- ${FLAT}`, ONE_CALL, { stdout: failing('EPIPE') })).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('standard error', () => {
  it('names a bad row, and the others are priced', async () => {
    const { status, stdout, stderr } = await chain(`- ${FLAT}`, `${ONE_CALL}1,abc,call,3\n1,100,put,5\n`);
    expect([status, stdout.match(/,ok$/gm).length]).toEqual([1, 2]);
    expect(stderr).toBe(
      'standard input, line 3: strike "abc" is not a number.\nfreebound: 1 row could not be read in full.\n',
    );
  });

  it('shows progress on a long run at a terminal', async () => {
    let time = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (time += 2000));
    onTestFinished(() => void vi.restoreAllMocks());
    const { stderr } = await chain(`- ${FLAT}`, ONE_CALL, { stderr: collector({ isTTY: true }) });
    expect(stderr).toContain('1 of 1 options in');
  });

  it.each([
    ['', EXCHANGE, 'taken as European'],
    ['--valuation-date 2027-03-18T12:00', EXCHANGE, 'Give --close-time'],
    ['--valuation-date 2028-01-01', EXCHANGE, 'every option has expired'],
    ['', EXCHANGE.replaceAll('XYZW', 'ABC'), 'roots ABC, XYZ'],
    ['', Buffer.from('years,strike,right,price,note\n1,100,call,10,café', 'latin1'), 'Save the file as UTF-8'],
  ])('warns of a likely slip: %#', async (flags, text, warning) => {
    expect(await chain(`- ${FLAT} ${flags}`, text)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(warning),
    });
  });
});

it.each([
  ['', '', 'name a file of quotes'],
  ['-', ONE_CALL, 'Give --spot and --rate'],
  [`examples/chain.csv ${FLAT}`, '', 'Give --valuation-date'],
  ['- --spot 100 --rate five', ONE_CALL, '--rate takes a number'],
  ['- --spot 100 --rate 5', ONE_CALL, '--rate must be'],
  [`- ${FLAT} --time-zone Mars`, ONE_CALL, '--time-zone must be'],
  [`- ${FLAT} --exercise bermudan`, ONE_CALL, '--exercise takes american or european'],
  [`- ${FLAT} --morning SPX`, EXCHANGE, 'The file has XYZW, XYZ'],
  [`- ${FLAT}`, 'expiry,strike,right,price\n03/04/2027,100,call,1', '--date-order'],
  [`- ${FLAT}`, 'years,strike,right,price', 'holds no options'],
  [`- ${FLAT}`, 'years,strike,right,iv\n1,100,call,20', 'quotes has volatilities whose median'],
  [`- ${FLAT}`, 'PK\x03\x04', 'not UTF-8 or UTF-16'],
  [`examples/book.json ${FLAT}`, '', 'use freebound price'],
  ['examples/chain.csv --market examples/book.json', '', 'must hold one market'],
  ['examples/chain.csv --market -', '{"spot": 1,}', 'Remove the comma'],
  ['examples/chain.csv --market - --valuation-date 2027-01-14', '{"spot": 1, "rate": 0, "yeld": 0}', 'market.yeld'],
])('cannot run "freebound chain %s": %#', async (line, input, message) => {
  expect(await chain(line, input)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
