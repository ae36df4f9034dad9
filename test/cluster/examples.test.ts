// The documentation's examples that need the built package.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { blocksIn, needsBuild } from '../docs/examples';
import { startRedis, startWorkerCommand } from './processes';

const run = promisify(execFile);

describe('the documentation', () => {
  it.each(blocksIn('js').filter(needsBuild))('has an example that runs at $place', async ({ code }) => {
    const { url } = await startRedis();
    await startWorkerCommand(url);
    const env = { ...process.env, REDIS_URL: url };
    const { stdout, stderr } = await run(process.execPath, ['--input-type=module', '--eval', code], { env });
    expect(stderr).toBe('');
    expect(stdout).toMatch(/\d\.\d{4}/);
  });

  const commands = blocksIn('sh').flatMap(({ code }) =>
    code.split('\n').filter((line) => /freebound price/.test(line)),
  );
  it.each(commands)('has a command that runs: %s', async (command) => {
    const script = `freebound() { "${process.execPath}" ../dist/cli.js "$@"; }; ${command}`;
    expect((await run('sh', ['-c', script], { cwd: 'examples' })).stdout).toMatch(/\d\.\d{4}/);
  });
});
