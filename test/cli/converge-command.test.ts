import { describe, expect, it } from 'vitest';
import { run } from '../../src/cli/run';
import { collector, inPieces } from './streams';

const contract = { type: 'vanilla', right: 'put', strike: 100, maturity: 1 };
const PUT = { contract, market: { spot: 100, rate: 0.05 }, model: { type: 'black-scholes', volatility: 0.2 } };
const PAIR = {
  contract: { ...contract, underlying: 'min' },
  market: { spot: [100, 100], rate: 0.05 },
  model: { type: 'black-scholes', volatility: [0.2, 0.3], correlation: 0.4 },
};
const METHOD = '--method pooley-forsyth-vetzal-2003';

async function converge(flags: string, input = JSON.stringify(PUT), isTTY = false) {
  const streams = { stdin: inPieces(input), stdout: collector({ isTTY }), stderr: collector() };
  const status = await run(['converge', '-', ...flags.split(' ')], streams);
  return { status, lines: streams.stdout.text.split('\n').slice(0, -1), stderr: streams.stderr.text };
}

describe('freebound converge', () => {
  it("writes a JSON line for each level, of second order against Black and Scholes's formula", async () => {
    const { status, lines, stderr } = await converge(`${METHOD} --levels 3 --cells 60 --steps 25 --reference 5.573526`);
    expect([status, stderr, lines.length]).toEqual([0, '', 3]);
    expect(JSON.parse(lines[2])).toMatchObject({ cells: [240], steps: 100, order: expect.closeTo(2, 0) });
  });

  it('prints one table at a terminal, with a line for each asset', async () => {
    const { lines } = await converge(
      '--method heidarpour-christara --levels 3 --cells 16x20 --steps 4',
      JSON.stringify(PAIR),
      true,
    );
    expect(lines[0].trim().split(/ +/).join()).toBe(
      'cells,steps,price,delta,gamma,change,ratio,iterations,milliseconds',
    );
    expect(lines).toHaveLength(7);
    expect(lines[5]).toMatch(/^64 x 80 +16 +11\./);
  });

  it('writes CSV with empty cells for what needs earlier rows', async () => {
    const { lines } = await converge(`${METHOD} --levels 2 --reference -1 --format csv`);
    expect(lines[0]).toBe('cells,steps,price,delta,gamma,change,ratio,error,order,iterations,milliseconds');
    expect(lines[1]).toMatch(/^48,4,5\.\d+,-0\.\d+,0\.\d+,,,6\.\d+,,/);
  });

  it.each([
    ['--levels 3', 'needs --method'],
    ['--method han', '--method must be'],
    [`${METHOD} --levels 2.5`, '--levels must be'],
    [`${METHOD} --cells 64`, '--cells and --steps together'],
    [`${METHOD} --cells 8 --steps 4`, '--cells must be'],
    [`${METHOD} --cells 64,32 --steps 4`, '--cells must have a count for each axis'],
    [`${METHOD} --reference six`, '--reference takes a number'],
  ])('cannot run with %s', async (flags, words) => {
    expect(await converge(flags)).toEqual({ status: 2, lines: [], stderr: expect.stringContaining(words) });
  });

  it.each([
    [METHOD, '', 2, 'holds no requests'],
    [METHOD, JSON.stringify([PUT, PUT]), 2, 'more than one request'],
    [METHOD, '{"contract": ', 1, 'line 1'],
    [METHOD, JSON.stringify(PAIR), 1, 'does not take several assets'],
    [`${METHOD} --levels 20`, JSON.stringify(PUT), 1, 'raise --max-work'],
  ])('says why it has no table: %#', async (flags, input, status, words) => {
    expect(await converge(flags, input)).toEqual({ status, lines: [], stderr: expect.stringContaining(words) });
  });
});
