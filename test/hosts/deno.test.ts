import { join } from 'node:path';
import { it } from 'vitest';
import { expectKnownValues, installed, PORTABLE, PRINT, probeScript, project, run, WITH_POOL } from './project';

it.each([
  ['with no permission', PORTABLE, []],
  ['on a pool', WITH_POOL, ['--allow-read']],
])('Deno gives the known values %s', async (_, entries, permissions) => {
  const folder = project({
    'package.json': '{ "dependencies": { "freebound": "*" } }',
    'main.mjs': probeScript('import', entries) + PRINT,
  });
  const args = ['run', '--cached-only', '--no-prompt', '--node-modules-dir=manual', ...permissions, 'main.mjs'];
  const env = { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: join(folder, 'cache') };
  expectKnownValues(await run(folder, installed('deno'), args, env), entries);
});
