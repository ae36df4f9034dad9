import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { priceMany } from 'freebound';
import { describe, expect, it } from 'vitest';
import { endlessBook, endlessOptions, mixedBook } from '../pool/books';
import { clientOf, clusterOf, eventually, scratchFolder, start, startRedis, startWorkerCommand } from './processes';

const JOBS = 'bull:freebound:*-*-*-*-????????????';
const book = mixedBook(8);

describe('the jobs of a caller that is killed', () => {
  async function killedCaller(url: string, list: string, timeout: number) {
    const script = `import { createCluster } from 'freebound/cluster';
      const cluster = createCluster({ redis: '${url}', timeout: ${timeout} });
      console.log('calling');
      await cluster.priceMany(${JSON.stringify(endlessBook)}, ${JSON.stringify(endlessOptions)});`;
    const caller = await start(process.execPath, ['--input-type=module', '--eval', script], /calling/);
    const redis = clientOf(url);
    await eventually(async () => {
      expect(await redis.exists(`bull:freebound:${list}`)).toBe(1);
      const keys = [...(await redis.keys(JOBS)), 'bull:freebound:wait'];
      expect(keys).toHaveLength(5);
      for (const key of keys) expect(await redis.pttl(key), key).toBeGreaterThan(0);
    });
    await caller.kill();
    return redis;
  }

  it('are set to expire, though no worker comes', async () => {
    const redis = await killedCaller((await startRedis()).url, 'wait', 60_000);
    const lives = await Promise.all((await redis.keys('*-*-*')).map((key) => redis.pttl(key)));
    expect(lives.filter((life) => life > 0 && life <= 20_000)).toHaveLength(8);
  });

  it('are dropped by the worker, even in hand', async () => {
    const { url } = await startRedis();
    const worker = await startWorkerCommand(url);
    const redis = await killedCaller(url, 'active', 2000);
    await eventually(async () => expect(await redis.keys('*-*-*')).toEqual([]));
    expect(await clusterOf({ redis: url }).priceMany(book)).toStrictEqual(priceMany(book));
    expect(worker.output()).toBe('freebound: waiting for work.\n');
  });
});

describe('what Redis evicts', () => {
  it('is sent again, whichever key it was, and more often than a worker may die', async () => {
    const { url } = await startRedis();
    const redis = clientOf(url);
    const pending = clusterOf({ redis: url, timeout: 60_000 }).priceMany([book[0]]);
    for (const pattern of [JOBS, 'bull:freebound:wait', 'freebound:*:reply:*', '*', JOBS]) {
      const seen = await eventually(async () => (await redis.lindex('bull:freebound:wait', 0)) ?? expect.unreachable());
      await redis.del(await redis.keys(pattern));
      await eventually(async () => expect(await redis.lindex('bull:freebound:wait', 0)).not.toBe(seen));
    }
    // As an eviction leaves it when no caller is there to tidy up.
    await redis.rpush('bull:freebound:wait', 'a-b-c-d-000000000000');
    await startWorkerCommand(url);
    expect(await pending).toStrictEqual(priceMany([book[0]]));
    await eventually(async () => expect(await redis.keys(JOBS)).toEqual([]));
  });

  it('every time fails the call, with advice', async () => {
    const { url } = await startRedis();
    const redis = clientOf(url);
    const timer = setInterval(() => void redis.flushall().catch(() => {}), 5);
    const failure = clusterOf({ redis: url, timeout: 1000 })
      .priceMany([book[0]])
      .finally(() => clearInterval(timer));
    await expect(failure).rejects.toMatchObject({
      code: 'redis-failed',
      message: expect.stringContaining('noeviction'),
    });
  });
});

it('a worker of another build prices nothing, and holds up no call that has a worker of its own', async () => {
  const folder = scratchFolder();
  cpSync('dist', folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
    const file = join(folder, name);
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll(`${version}+`, `${version}+other`));
  }
  const { url } = await startRedis();
  await startWorkerCommand(url, { command: join(folder, 'cli.js') });
  const cluster = clusterOf({ redis: url });
  await expect(cluster.priceMany(book)).rejects.toMatchObject({
    code: 'no-worker',
    message: expect.stringMatching(/reads freebound-\S+other\w+, not freebound-\S+\+\w{12}\. Run the same release/),
  });
  await startWorkerCommand(url);
  expect(await cluster.priceMany(mixedBook(200))).toStrictEqual(priceMany(mixedBook(200)));
});
