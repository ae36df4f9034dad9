import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { run } from '../../src/cli/run';
import { price } from '../../src/index';
import { collector, inPieces } from './streams';

const EXAMPLE = 'examples/quotes.csv --market examples/quotes.market.json --exercise american';
const CALLS = 'years,strike,right,volatility\n1,80,call,0.3\n1,100,call,0.25\n1,120,call,0.22\n';

async function fit(line, input = '') {
  const streams = { stdin: inPieces(input), stdout: collector(), stderr: collector() };
  const status = await run(['fit', ...line.split(' ')], streams);
  return { status, stdout: streams.stdout.text, stderr: streams.stderr.text };
}

it('prints a market and a model that price a quote within its spread', async () => {
  const { status, stdout, stderr } = await fit(`${EXAMPLE} --model local-volatility`);
  const { market, model, converged, used, leftOut } = JSON.parse(stdout);
  expect({ status, stderr, converged }).toEqual({ status: 0, stderr: '', converged: true });
  expect(Object.values(leftOut).reduce((sum, count) => sum + count, used)).toBe(168);
  // The example was made with a fee of 0.8%.
  for (const fee of market.borrowFee.values) expect(fee).toBeCloseTo(0.008, 3);
  const [, bid, ask] = /2027-07-16,95,put,(.*),(.*)/.exec(readFileSync('examples/quotes.csv', 'utf8')).map(Number);
  const contract = { type: 'vanilla', right: 'put', strike: 95, maturity: '2027-07-16', exercise: 'american' };
  const value = price({ contract, market, model }).price;
  expect([value > bid, value < ask]).toEqual([true, true]);
});

it('holds the parameters that are fixed, and keeps a fee that is given', async () => {
  const { stdout } = await fit(`${EXAMPLE} --model merton --fix jumps.stdDev=0.1 --set volatility=0.3 --borrow-fee 1%`);
  expect(JSON.parse(stdout)).toMatchObject({ market: { borrowFee: 0.01 }, model: { jumps: { stdDev: 0.1 } } });
});

it('fits volatilities of calls alone, and says that they imply no forward', async () => {
  const { status, stdout, stderr } = await fit('- --spot 100 --rate 0.02 --model local-volatility', CALLS);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).rms).toBeLessThan(1e-3);
  expect(stderr).toContain("the market's own are used");
});

it('warns of a spot from another moment', async () => {
  const rows = ['99,call,1.62', '99,put,0.62', '100,call,1.05', '100,put,1.05', '101,call,0.63', '101,put,1.63'];
  const text = `years,strike,right,price\n${rows.map((row) => `0.012,${row}\n`).join('')}`;
  const { stderr } = await fit('- --spot 99.4 --rate 0 --model local-volatility', text);
  expect(stderr).toContain('a forward of about 100.00. Is the spot of 99.4');
});

it.each([
  ['', 'name a model with --model'],
  [' --model sabr', '--model takes local-volatility or heston'],
  [' --model heston', 'the file has 3 different options that can be used, but the fit needs 5'],
  [' --model heston --fix kappa', 'such as kappa=2'],
  [' --model heston --set sigma=1', 'heston has no parameter sigma'],
  [' --model heston --fix kappa=-1', 'kappa must be'],
  [' --model local-volatility --forwards implied', 'no strike with both a call and a put'],
])('refuses "%s"', async (flags, words) => {
  const { status, stdout, stderr } = await fit(`- --spot 100 --rate 0.02${flags}`, CALLS);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(words);
});
