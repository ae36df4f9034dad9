import { spawnSync } from 'node:child_process';
import { inspect } from 'node:util';
import { priceMany, PricingError } from 'freebound';
import { createCluster, startWorker } from 'freebound/cluster';
import { revalue } from 'freebound/risk';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  awkwardBook,
  comparable,
  endlessBook,
  endlessOptions,
  mixedBook,
  riskJob,
  surfaceBook,
  wasCutShort,
} from '../pool/books';
import {
  clientOf,
  clusterOf,
  eventually,
  freePort,
  PASSWORD,
  queueAt,
  silentServer,
  startRedis,
  startWorkerCommand,
  urlOf,
} from './processes';

describe('a cluster', () => {
  it('loses nothing when one of two workers is killed with a chunk in hand', async () => {
    const { url } = await startRedis();
    const queue = queueAt(url);
    const victim = await startWorkerCommand(url);
    const book = mixedBook(3000);
    const pending = clusterOf({ redis: url }).priceMany(book);
    // Frozen first, to be sure that it dies holding a job.
    await eventually(async () => {
      void victim.kill('SIGCONT');
      await queue.getActiveCount();
      void victim.kill('SIGSTOP');
      await queue.getActiveCount();
      expect(await queue.getActiveCount()).toBe(1);
    });
    const survivor = await startWorkerCommand(url);
    await victim.kill();
    expect(await pending).toStrictEqual(priceMany(book));
    await eventually(async () => expect(await queue.getJobCountByTypes()).toBe(0));
    expect(await survivor.kill('SIGTERM')).toBe(0);
  });

  it('gives the results and errors of revalue', async () => {
    const address = { redis: (await startRedis()).url };
    const worker = await startWorker({ ...address, size: 1 });
    onTestFinished(() => worker.close());
    expect(await clusterOf(address).revalue(...riskJob())).toEqual(revalue(...riskJob()));
  });

  it('gives the results and errors of priceMany, on a queue of its own', async () => {
    const address = { redis: (await startRedis()).url, queue: 'desk-2' };
    const worker = await startWorker({ ...address, size: 2 });
    onTestFinished(() => worker.close());
    const options = { greeks: ['vega'], tolerance: 1e-4 } as const;
    const results = await clusterOf(address).priceMany(awkwardBook(), options);
    expect(comparable(results, PricingError)).toStrictEqual(
      comparable(priceMany(awkwardBook(), options), PricingError),
    );
  });

  it('carries typed arrays and a time limit', async () => {
    const { url } = await startRedis();
    await startWorkerCommand(url);
    const cluster = clusterOf({ redis: url });
    const typed = surfaceBook(4, (numbers) => Float64Array.from(numbers));
    const options = { tolerance: 0.01 };
    expect(await cluster.priceMany(typed, options)).toStrictEqual(priceMany(surfaceBook(4), options));
    const results = await cluster.priceMany(endlessBook.slice(0, 2), { ...endlessOptions, timeLimit: 30 });
    expect(results.map(wasCutShort)).toEqual([true, true]);
  });

  it('stops the work of a call that is aborted', async () => {
    const { url } = await startRedis();
    await startWorkerCommand(url);
    const [cluster, queue, controller] = [clusterOf({ redis: url }), queueAt(url), new AbortController()];
    const aborted = cluster.priceMany(endlessBook, { ...endlessOptions, signal: controller.signal });
    await eventually(async () => expect(await queue.getActiveCount()).toBe(1));
    controller.abort('enough');
    await expect(aborted).rejects.toBe('enough');
    expect(await cluster.priceMany(mixedBook(3))).toStrictEqual(priceMany(mixedBook(3)));
  });

  it('outlives a restart of Redis that loses its jobs', async () => {
    const { url, port, kill } = await startRedis();
    const worker = await startWorkerCommand(url);
    let restarted: Promise<unknown> | undefined;
    const onProgress = () => (restarted ??= kill().then(() => startRedis(port)));
    const book = mixedBook(1000);
    expect(await clusterOf({ redis: url }).priceMany(book, { onProgress })).toStrictEqual(priceMany(book));
    const redis = clientOf(url);
    expect(await redis.hget('bull:freebound:meta', 'opts.maxLenEvents')).toBe('100');
    expect(JSON.stringify(await redis.xrange('bull:freebound:events', '-', '+'))).not.toContain('cells');
    expect(await worker.kill('SIGINT')).toBe(0);
  });
});

describe('a call fails', () => {
  it('when no worker listens, and leaves no job', async () => {
    const { url } = await startRedis();
    const cluster = createCluster({ redis: url, timeout: 1000 });
    await expect(cluster.priceMany(mixedBook(99))).rejects.toMatchObject({ name: 'ClusterError', code: 'no-worker' });
    const queue = queueAt(url);
    await eventually(async () => expect(await queue.getJobCountByTypes()).toBe(0));
    await cluster.close();
  });

  it('when Redis goes for good, and the worker can still be stopped', async () => {
    const { url, kill } = await startRedis();
    const worker = await startWorkerCommand(url);
    const pending = clusterOf({ redis: url, timeout: 1000 }).priceMany(mixedBook(1000), { onProgress: () => kill() });
    await expect(pending).rejects.toMatchObject({ code: 'redis-failed' });
    await eventually(() => expect(worker.output()).toContain('Cannot use Redis'));
    expect(await worker.kill('SIGTERM')).toBe(0);
  });

  async function silentPort() {
    const { port, close } = await silentServer();
    onTestFinished(async () => void (await close()));
    return port;
  }

  it.each([
    ['ECONNREFUSED', freePort],
    ['no answer', silentPort],
    ['WRONGPASS', async () => (await startRedis()).port],
  ])('with %s, and keeps the password to itself', async (reason, listen) => {
    const port = await listen();
    const error = await clusterOf({ redis: urlOf(port, 'hunter2') })
      .priceMany(mixedBook(1))
      .catch((error) => error);
    expect(error.code).toBe('redis-failed');
    expect(error.message).toMatch(new RegExp(`127.0.0.1:${port}: .*${reason}`));
    expect(inspect(error, { depth: null })).not.toContain('hunter2');
  });

  it('only for as long as Redis is missing', async () => {
    const port = await freePort();
    const cluster = clusterOf({ redis: urlOf(port) });
    await expect(cluster.priceMany(mixedBook(1))).rejects.toThrow('ECONNREFUSED');
    await startWorkerCommand((await startRedis(port)).url);
    expect(await cluster.priceMany(mixedBook(1))).toStrictEqual(priceMany(mixedBook(1)));
  });
});

it('the command ends with status 2 when Redis is unreachable', async () => {
  const env = { ...process.env, FREEBOUND_REDIS: urlOf(await freePort()) };
  const { status, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'worker'], {
    env,
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^freebound: Cannot use Redis at 127.0.0.1:\d+: connect ECONNREFUSED \S+\n$/);
  expect(decodeURIComponent(stderr)).not.toContain(PASSWORD);
});
