// The pool as a bundler for Node leaves it, which needs the built package.
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions } from 'rolldown';
import { expect, it } from 'vitest';
import { mixedBook } from '../pool/books';
import { scratchFolder } from './processes';

async function runBundled(options: BuildOptions): Promise<string> {
  const folder = scratchFolder();
  const [input, file] = [join(folder, 'main.mjs'), join(folder, 'bundle.cjs')];
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(process.cwd(), join(folder, 'node_modules/freebound'));
  const script = `import { createPool } from 'freebound/pool';
    (async () => createPool().priceMany(${JSON.stringify(mixedBook(1))}))().then(
      ([{ price }]) => console.log(price),
      ({ code, message }) => console.log(code, message),
    );`;
  writeFileSync(input, script);
  await build({ ...options, input, platform: 'node', output: { file, format: 'cjs' } });
  return spawnSync(process.execPath, [file], { encoding: 'utf8' }).stdout;
}

it.each([
  [
    'does not know its own place',
    { transform: { define: { 'import.meta.url': 'undefined', __filename: 'undefined' } } },
  ],
  ['lies far from the file of the workers', {}],
])('says what to do in a bundle that %s', async (_name, options) => {
  expect(await runBundled(options)).toMatch(/^unsupported A worker could not start.*leave freebound external/s);
});

it('works when that is done', async () => {
  expect(await runBundled({ external: [/^freebound/] })).toMatch(/^0\.687/);
});
