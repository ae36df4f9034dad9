import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { run } from '../../src/cli/run';
import { revalue } from '../../src/risk/index';
import { american, request } from '../risk/support';
import { collector, inPieces } from './streams';

const folder = mkdtempSync(join(tmpdir(), 'freebound-risk-'));
afterAll(() => rmSync(folder, { recursive: true }));

const positions = [
  { request: { ...request(american), id: '=put' }, quantity: -10 },
  { id: 'shares', spot: 100, quantity: 4 },
];
const scenarios = [{ id: '@fall\u001b', spotReturn: -0.1, volatilityShift: 0.05 }, { days: 7 }];
const expected = revalue(positions, scenarios);

/** The scenarios come on standard input. */
async function risk(held: string | Buffer, moves: string, ...flags: string[]) {
  const file = join(folder, 'positions.json');
  writeFileSync(file, held);
  const [stdout, stderr] = [collector(), collector()];
  const status = await run(['risk', file, '-', ...flags], { stdin: inPieces(moves), stdout, stderr });
  return { status, out: stdout.text, err: stderr.text };
}

const json = JSON.stringify;
const rowsOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('freebound risk', () => {
  it('prints the total of each scenario', async () => {
    const { status, out, err } = await risk(json(positions), json(scenarios));
    expect([status, err]).toEqual([0, '']);
    const { total, errorEstimate } = expected;
    expect(rowsOf(out)).toEqual([
      {
        scenario: 0,
        scenarioId: '@fall\u001b',
        spotReturn: -0.1,
        volatilityShift: 0.05,
        total: total[0],
        errorEstimate: errorEstimate[0],
      },
      { scenario: 1, days: 7, total: total[1], errorEstimate: errorEstimate[1] },
    ]);
  });

  it('prints each position as CSV and as a table, in which text stays text', async () => {
    const csv = await risk(json(positions), json(scenarios), '--by', 'position', '--format', 'csv');
    expect(csv.out.split('\n').slice(0, 3)).toEqual([
      'scenario,scenarioId,spotReturn,volatilityShift,days,position,positionId,base,change',
      `0,"'@fall\\u001b",-0.1,0.05,,0,"'=put",${expected.base[0]},${expected.change[0]}`,
      `0,"'@fall\\u001b",-0.1,0.05,,1,shares,400,-40`,
    ]);
    const table = await risk(json(positions), json(scenarios), '--by', 'position', '--format', 'table');
    expect(table.out).toMatch(/0 +@fall\\u001b +-0\.1 +0\.05 +1 +shares +400\.0000 +-40\.0000\n/);
  });

  it('reads UTF-16, JSON Lines and numbers as people write them', async () => {
    const written = [
      { ...positions[0], quantity: '-10' },
      { ...positions[1], spot: '$100.00' },
    ];
    const held = Buffer.from(`\uFEFF${written.map((each) => json(each)).join('\r\n')}`, 'utf16le');
    const { out } = await risk(held, json({ spotReturn: '-10%', volatilityShift: '0,05' }, null, 2));
    expect(rowsOf(out)[0].total).toBeCloseTo(expected.total[0], 2);
  });

  it('names each bad position by its line, and keeps the others', async () => {
    const held = [json(positions[1]), '{"spot": 100,', json(positions[0])].join('\n');
    const { status, out, err } = await risk(held, json([{ spotReturn: -1 }]), '--by', 'position');
    expect(status).toBe(1);
    expect(rowsOf(out).map(({ change }) => change)).toEqual([-400, null, null]);
    expect(err).toMatch(/line 2: .*\n.*line 3, id "=put", scenario 0: market\.spot .*\nfreebound: 2 of 3 positions/);
  });

  it.each([
    [json(positions), '{}\n{"spotReturn": -10}', /line 2: scenarios\[1\]\.spotReturn .*percentage/],
    [json(positions), 'spotReturn,days\n0.1,1\n', /looks like CSV/],
    [json(positions), '[]', /holds no scenarios/],
    [json({ positions }), '{}', /Save the list alone/],
    [json(scenarios), json(positions), /positions first/],
  ])('ends with status 2 for files that it cannot use: %#', async (held, moves, message) => {
    expect(await risk(held, moves)).toEqual({ status: 2, out: '', err: expect.stringMatching(message) });
  });
});
