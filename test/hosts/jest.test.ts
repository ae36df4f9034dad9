import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { it } from 'vitest';
import { expectKnownValues, installed, probeScript, project, run, WITH_POOL } from './project';

// The modules are cleared between the import and the first price, as `resetModules: true` does.
const SUITE = `${probeScript('require', WITH_POOL)}
  require('freebound/cluster');
  test('prices', async () => {
    jest.resetModules();
    require('node:fs').writeFileSync('report.json', JSON.stringify(await report()));
  }, 100_000);`;

it.each(['jsdom', 'node'])('Jest gives the known values in its %s environment', async (name) => {
  const folder = project({ 'prices.test.js': SUITE });
  const config = { testEnvironment: resolve(`node_modules/jest-environment-${name}`), cacheDirectory: 'cache' };
  await run(folder, installed('jest'), ['--config', JSON.stringify(config), '--no-watchman', '--runInBand']);
  expectKnownValues(readFileSync(join(folder, 'report.json'), 'utf8'), WITH_POOL);
});
