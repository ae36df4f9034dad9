import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';

export const PORTABLE = [
  'freebound',
  'methods',
  'kernels',
  'control',
  'obstacle',
  'chain',
  'quotes',
  'calibration',
  'risk',
  'equation',
];
export const WITH_POOL = [...PORTABLE, 'pool'];

const PROBE = readFileSync('test/hosts/probe.js', 'utf8').replace('export ', '');

const byName = (entry: string) => (entry === 'freebound' ? entry : `freebound/${entry}`);

/** A script that loads the entries, and declares `report()`. */
export function probeScript(form: 'import' | 'require', entries: string[], pathOf = byName): string {
  const loads = entries.map((entry) =>
    form === 'import'
      ? `import * as ${entry} from '${pathOf(entry)}';`
      : `const ${entry} = require('${pathOf(entry)}');`,
  );
  return [...loads, PROBE, `const report = () => probe({ ${entries.join(', ')} });\n`].join('\n');
}

export const PRINT = 'report().then((result) => console.log(JSON.stringify(result)));';

/** A folder with these files and a copy of the built package, outside the repository, for the length of one test. */
export function project(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'freebound-host-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const name of ['package.json', 'dist'])
    cpSync(name, join(folder, 'node_modules/freebound', name), { recursive: true });
  for (const [name, text] of Object.entries({ 'package.json': '{ "private": true }', ...files }))
    writeFileSync(join(folder, name), text);
  return folder;
}

export const installed = (program: string) => resolve('node_modules/.bin', program);

/** What a program prints. */
export async function run(cwd: string, program: string, args: string[], env = {}): Promise<string> {
  const options = { cwd, env: { ...process.env, ...env }, timeout: 100_000 };
  return (await promisify(execFile)(program, args, options)).stdout;
}

const CALL = 10.4505836;
const PUT = 6.0903706;

/** From closed forms, and for the American options and the Asian from the values of test/references. */
const KNOWN = {
  put: PUT,
  call: CALL,
  sliding: CALL,
  fourier: 4.3912457,
  jumps: 3.241254,
  heston: 0.52003,
  certain: 100 - 100 * Math.exp(-0.05),
  asian: 0.246416,
  convertible: 100 * Math.exp(-0.05) + CALL,
  exchange: 7.9655675,
  solved: PUT,
  implied: 0.2,
  vanna: -0.2814303,
  recipe: PUT,
  kernels: 2,
  control: 108,
  // The membrane stays clear of the obstacle, so this is from the series for the torsion of a square.
  obstacle: -0.0175721,
  chain: PUT,
  quotes: 2.35,
  surface: 0.2,
  // The put expires 20 in the money.
  risk: 20 - PUT,
  equation: PUT,
};

export function expectKnownValues(printed: string, entries: string[]): void {
  const report = JSON.parse(printed);
  const known = entries.includes('pool') ? { ...KNOWN, pool: PUT, pooledRisk: KNOWN.risk } : KNOWN;
  for (const [name, value] of Object.entries(known))
    expect.soft(Math.abs(report[name] - value), `${name} in ${printed}`).toBeLessThan(1e-3);
  expect(report.foreignErrors).toEqual([]);
}
