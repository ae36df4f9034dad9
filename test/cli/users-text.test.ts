import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { run } from '../../src/cli/run';
import { type Changes, requestWith } from '../request/helpers';
import { collector, inPieces } from './streams';

const folder = mkdtempSync(join(tmpdir(), 'freebound-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function freebound(args: string[], input: string | Buffer = '', size?: number) {
  const streams = { stdin: inPieces(input, size), stdout: collector(), stderr: collector() };
  const status = await run(args, streams);
  return { status, stdout: streams.stdout.text, stderr: streams.stderr.text };
}

const lineOf = ({ market, ...changes }: Changes) =>
  JSON.stringify(requestWith({ market: { valuationDate: '2027-01-04', ...market }, ...changes }));
const priced = (changes: Changes, format = 'json') => freebound(['price', '-', '--format', format], lineOf(changes));
const contract = (terms: object): Changes => ({ contract: terms });
const note = (flag) =>
  contract({
    type: 'autocallable',
    right: undefined,
    strike: undefined,
    exercise: undefined,
    face: 100,
    maturity: 1,
    initialSpot: 100,
    observations: [0.5, 1].map((time) => ({ time, callLevel: 1, coupon: 4, couponLevel: 0.9 })),
    memory: flag,
    put: { strike: 1, barrier: 0.6, watch: 'continuous', knockedIn: flag },
  });
const market = (fields: object): Changes => ({ market: fields });

describe('a form with one meaning', () => {
  const pairs = (changesOf: (value: unknown) => Changes, clean: unknown, ...written: unknown[]) =>
    written.map((each): [unknown, Changes, Changes] => [each, changesOf(each), changesOf(clean)]);

  it.each([
    ...pairs((right) => contract({ right }), 'put', 'Put', ' put ', 'P'),
    ...pairs((type) => ({ model: { type } }), 'black-scholes', 'Black Scholes', 'BLACK_SCHOLES'),
    ...pairs((dayCount) => ({ market: { dayCount }, contract: { maturity: '2027-06-18' } }), 'act/360', 'Actual/360'),
    ...pairs(note, true, 'TRUE', ' true', 'Yes'),
    ...pairs(note, false, 'FALSE', 'no'),
    ...pairs((rate) => market({ rate }), 0.0507, '0.0507', ' 0,0507', '5.07%', '5,07 %', '5.07E-02'),
    ...pairs((strike) => contract({ strike }), 1102.375, '1102.375', '$1,102.375', '1.102,375 €', "1'102.3750"),
    ...pairs((strike) => contract({ strike }), 102.375, '102.375'),
    ...pairs((strike) => contract({ type: 'asian', right: 'call', strike }), 'floating', 'Floating'),
    ...pairs((maturity) => contract({ maturity }), 0.5, '0.5', '0,5'),
    ...pairs(
      (maturity) => contract({ maturity }),
      '2027-06-18',
      '2027/06/18',
      '18 Jun 2027',
      '18.06.2027',
      '6/18/2027 0:00',
      '46556',
      ' 2027-06-18 ',
    ),
    ...pairs(
      (maturity) => contract({ maturity }),
      '2027-06-18T16:00Z',
      '2027-06-18 16:00:00 UTC',
      'June 18, 2027 12:00 PM ET',
    ),
    ...pairs(
      (maturity) => ({ contract: { maturity }, market: { timeZone: 'Asia/Tokyo' } }),
      '2027-06-18T00:00Z',
      '18 Jun 2027 00:00 UTC',
    ),
    ...pairs(
      (closeTime) => ({ contract: { maturity: '2027-06-18T10:00' }, market: { closeTime } }),
      '16:00',
      '4:00 PM',
    ),
    ...pairs(
      (rate) => market({ rate }),
      { times: ['2027-06-18', 2], values: [0.03, 0.04] },
      { times: ['18-Jun-27', '2'], values: ['3%', '0.04'] },
    ),
    ...pairs(
      (terms) => ({ contract: { strike: (terms as unknown[])[0] }, market: { rate: (terms as unknown[])[1] } }),
      [1125, 0.05],
      ['1.125', '0,05'],
      ['1,125', '0.05'],
    ),
  ])('gives the clean result: %j', async (_, written, clean) => {
    const result = await priced(written);
    expect(result).toEqual(await priced(clean));
    expect(result.status).toBe(0);
  });

  it('is read by converge', async () => {
    const args = ['converge', '-', '--method', 'christara-leung', '--levels', '1'];
    const priceOf = async (changes: Changes) => JSON.parse((await freebound(args, lineOf(changes))).stdout).price;
    expect(await priceOf(contract({ right: 'Put', maturity: '18 Jun 2027' }))).toBe(
      await priceOf(contract({ maturity: '2027-06-18' })),
    );
  });

  it("is read in chain's market and flags", async () => {
    const quotes = 'expiry,strike,right,price\n2027-06-18,100,put,5\n';
    const file = join(folder, 'market.json');
    writeFileSync(file, '{"spot": "$100.50", "rate": "5%", "valuationDate": "14 Jan 2027"}');
    const withFlags = (spot: string, rate: string, date: string) =>
      freebound(['chain', '-', '--spot', spot, '--rate', rate, '--valuation-date', date], quotes);
    const clean = await withFlags('100.5', '0.05', '2027-01-14');
    expect(clean.status).toBe(0);
    expect(await freebound(['chain', '-', '--market', file, '--exercise', 'European'], quotes)).toEqual(clean);
    expect(await withFlags('100,5', '5%', '14.01.2027')).toEqual(clean);
    expect((await withFlags('1,250', '5%', '14.01.2027')).stderr).toContain('--spot is "1,250", which could be');
  });
});

it.each<[string, string, Changes]>([
  ['contract.maturity', 'ambiguous', contract({ maturity: '03/04/2027' })],
  ['contract.maturity', 'ambiguous', contract({ maturity: '27-06-18' })],
  ['contract.maturity', 'a date', contract({ maturity: '270618' })],
  ['contract.maturity', '"27/06/28"', contract({ maturity: '27/06/28' })],
  ['contract.strike', '"450 GBp"', contract({ strike: '450 GBp' })],
  ['contract.strike', 'could be 1250 or 1.25', contract({ strike: '1,250' })],
  ['contract.strike', 'could be 18 or 18000', contract({ strike: '18.000' })],
  ['contract.strike', '"95%"', contract({ strike: '95%' })],
  ['contract.strike', '""', contract({ strike: '' })],
  ['market.rate', '"$0.05"', market({ rate: '$0.05' })],
  ['contract.right', '"Putt"', contract({ right: 'Putt' })],
  ['contract.STRIKE', 'Did you mean "strike"?', contract({ STRIKE: '100' })],
])('refuses %s, with %s', async (path, words, changes) => {
  const { id, error } = JSON.parse((await priced({ id: 'a', ...changes })).stdout);
  expect([id, error.path]).toEqual(['a', path]);
  expect(error.message).toContain(words);
});

it('sees a repeated key through its escapes', async () => {
  const { stderr } = await freebound(['price', '-'], lineOf({}).replace('"rate"', '"r\\u0061te":0.01,"rate"'));
  expect(stderr).toContain('The key "rate" stands twice');
});

describe('an id', () => {
  it.each([' Put ', '0.05', '18 Jun 2027', 'a\u202Eb\uD800'])('stays as written: %j', async (id) => {
    expect(JSON.parse((await priced({ id })).stdout).id).toBe(id);
  });

  it.each(['utf8', 'utf16le'] as const)('may hold a true U+FFFD in %s, but no bad bytes', async (encoding) => {
    const id = '\uFFFD½ý\uFFFC';
    const [before, after] = lineOf({ id: 'a|b' }).split('|');
    const bad = Buffer.from(encoding === 'utf8' ? [0xef, 0xbf] : [0xfd, 0xd8]);
    const bytes = Buffer.concat([
      Buffer.from(`${lineOf({ id })}\n${before}`, encoding),
      bad,
      Buffer.from(after, encoding),
    ]);
    for (const size of [1, 2, 3, 1000]) {
      const [first, second] = (await freebound(['price', '-'], bytes, size)).stdout.split('\n');
      expect(JSON.parse(first)).toMatchObject({ id, converged: true });
      expect(second).toContain('not valid text');
    }
  });

  it('does not widen the table or a message, however long', async () => {
    const long = lineOf({ id: `start${'x'.repeat(300_000)}end`, contract: { strike: -1 } });
    const { stdout, stderr } = await freebound(['price', '-', '--format', 'table'], `${long}\n${lineOf({})}\n`);
    expect(stdout).toMatch(/^startx+\.\.\.x+end /m);
    expect(stdout.length + stderr.length).toBeLessThan(1000);
  });
});

describe('controls and marks of direction', () => {
  const awkward = 'a\x1b[2J\x9b\u202E\u2067\u200F\u061C\u2028\nb';
  const expectHarmless = ({ stdout, stderr }: { stdout: string; stderr: string }, lineEnds = '\\u000a') => {
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|[\u202E\u2067\u200F\u061C\u2028]/u);
    expect(stdout + stderr).toContain(`\\u202e\\u2067\\u200f\\u061c\\u2028${lineEnds}`);
  };

  it.each([
    ['json', '\\n'],
    ['csv', '\n'],
    ['table', '\\u000a'],
  ])('are escaped in %s', async (format, lineEnd) => {
    expectHarmless(await priced({ id: awkward }, format), lineEnd);
    expectHarmless(await priced({ id: awkward, contract: { [awkward]: 1 } }, format));
    const quotes = `days,strike,right,price,note\n90,100,put,5,"${awkward.slice(6)}"\n`;
    const { stdout } = await freebound(['chain', '-', '--spot', '100', '--rate', '0', '--format', format], quotes);
    expect(stdout).toContain('\\u202e');
    expect(stdout).not.toContain('\u202E');
  });

  it.each([
    [['price']],
    [['chain']],
    [['converge', '--method', 'christara-leung']],
    [['price', '-', '--format']],
    [[]],
  ])('are escaped in a name after %j', async (args) => expectHarmless(await freebound([...args, awkward])));
});
