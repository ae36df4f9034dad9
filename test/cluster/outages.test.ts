import { priceMany } from 'freebound';
import { startWorker } from 'freebound/cluster';
import { describe, expect, it, onTestFinished } from 'vitest';
import { endlessBook, endlessOptions, mixedBook } from '../pool/books';
import { clientOf, clusterOf, eventually, movableAddress, PASSWORD, startRedis, startWorkerCommand } from './processes';

const book = mixedBook(200);

describe('after a failover', () => {
  it('both sides find the new primary, in the middle of a call', async () => {
    const settings = ['--masterauth', PASSWORD, '--repl-diskless-sync-delay', '0'];
    const first = await startRedis(undefined, ...settings);
    const second = await startRedis(undefined, ...settings, '--replicaof', '127.0.0.1', `${first.port}`);
    const { url, moveTo } = await movableAddress(first.port);
    const worker = await startWorkerCommand(url);
    const cluster = clusterOf({ redis: url });
    const [demoted, promoted] = [clientOf(first.url), clientOf(second.url)];
    async function failOver() {
      await promoted.replicaof('NO', 'ONE');
      await demoted.replicaof('127.0.0.1', second.port);
      await eventually(() => expect(worker.output()).toContain('READONLY'));
      moveTo(second.port);
    }
    let failover: Promise<void> | undefined;
    expect(await cluster.priceMany(book, { onProgress: () => (failover ??= failOver()) })).toStrictEqual(
      priceMany(book),
    );
    await failover;
    expect(await cluster.priceMany(book)).toStrictEqual(priceMany(book));
    expect(await worker.kill('SIGTERM')).toBe(0);
  });

  it('both sides leave a primary that has frozen', async () => {
    const [first, second] = [await startRedis(), await startRedis()];
    const { url, moveTo } = await movableAddress(first.port);
    await startWorkerCommand(url);
    const cluster = clusterOf({ redis: url, timeout: 1000 });
    await cluster.priceMany(mixedBook(1));
    void first.kill('SIGSTOP');
    await expect(cluster.priceMany(book)).rejects.toThrow('no answer in 1 s');
    moveTo(second.port);
    const redis = clientOf(second.url);
    await eventually(async () => expect(await redis.keys('*alive')).toHaveLength(1));
    expect(await cluster.priceMany(book)).toStrictEqual(priceMany(book));
  });
});

describe('SIGTERM', () => {
  async function draining(timeLimit?: number) {
    const server = await startRedis();
    const worker = await startWorkerCommand(server.url);
    const cluster = clusterOf({ redis: server.url, timeout: 60_000 });
    const pending = cluster.priceMany([endlessBook[0]], { ...endlessOptions, timeLimit }).catch((error) => error);
    const redis = clientOf(server.url);
    await eventually(async () => expect(await redis.llen('bull:freebound:active')).toBe(1));
    const exited = worker.kill('SIGTERM');
    await new Promise((resolve) => setTimeout(resolve, 300));
    return { server, exited, pending, redis };
  }

  it('lets a worker hand in what it holds', async () => {
    const { exited, pending, redis } = await draining(1000);
    expect(await exited).toBe(0);
    expect(await pending).toMatchObject([{ converged: false }]);
    expect(await redis.llen('bull:freebound:active')).toBe(0);
  });

  it.each(['SIGKILL', 'SIGSTOP'] as const)('ends a worker whose Redis then gets %s', async (signal) => {
    const { server, exited } = await draining();
    void server.kill(signal);
    expect(await exited).toBe(0);
  });
});

describe('a user of Redis', () => {
  async function userWithout(permission: string) {
    const { port, url } = await startRedis();
    const permit = (...rules: string[]) => clientOf(url).call('acl', 'setuser', 'desk', ...rules);
    await permit('on', '>hunter2', '~*', '+@all', `-${permission}`);
    return { redis: `redis://desk:hunter2@127.0.0.1:${port}`, permit };
  }

  it.each(['info', '@scripting', 'bzpopmin', 'rpoplpush'])('who lacks %s cannot start a worker', async (permission) => {
    const { redis } = await userWithout(permission);
    await expect(startWorker({ redis })).rejects.toMatchObject({
      code: 'redis-failed',
      message: expect.stringMatching(/NOPERM|can't run/),
    });
  });

  it('can call once the permission is given', async () => {
    const { redis, permit } = await userWithout('info');
    const cluster = clusterOf({ redis });
    await expect(cluster.priceMany(book)).rejects.toThrow(/NOPERM.*info/);
    await permit('+info');
    const worker = await startWorker({ redis, size: 1 });
    onTestFinished(() => worker.close());
    expect(await cluster.priceMany(book)).toStrictEqual(priceMany(book));
  });
});

it('a caller that blocks its own thread past the timeout gets its results', async () => {
  const { url } = await startRedis();
  await startWorkerCommand(url);
  const cluster = clusterOf({ redis: url, timeout: 1000 });
  await cluster.priceMany(mixedBook(1));
  const pending = cluster.priceMany(book);
  // With commands on their way, and for longer than its jobs are kept.
  await new Promise((resolve) => setImmediate(resolve));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
  expect(await pending).toStrictEqual(priceMany(book));
});
