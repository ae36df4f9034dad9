import { expect, it, vi } from 'vitest';
import { run } from '../../src/cli/run';
import { createCluster } from '../../src/cluster/index';
import { collector, inPieces } from './streams';

vi.mock('bullmq', () => Promise.reject(new Error('not installed')));
vi.mock('ioredis', () => Promise.reject(new Error('not installed')));
vi.stubEnv('FREEBOUND_REDIS', undefined);

const url = 'redis://:secret@127.0.0.1:1';

it.each([
  ['', 'name a Redis server'],
  ['book.json', 'worker takes only options'],
  [url, 'a URL belongs after --redis'],
  [`--reddis=${url}`, 'a URL belongs after --redis'],
  ['--redis http://:secret@127.0.0.1:1', '--redis must be a URL'],
  ['--redis redis://secret:1/2@127.0.0.1:1', '--redis must be a URL'],
  [`--redis ${url} --size 1.5`, '--size must be a whole number'],
  [`--redis ${url} --queue a:b`, '--queue must be a name'],
  [`--redis ${url}`, 'npm install bullmq ioredis'],
])('worker %s says "%s", and not the password', async (line, message) => {
  const streams = { stdin: inPieces(''), stdout: collector(), stderr: collector() };
  expect(await run(['worker', ...line.split(' ').filter(Boolean)], streams)).toBe(2);
  expect(streams.stderr.text).toContain(message);
  expect(streams.stderr.text).not.toContain('secret');
});

it('createCluster does not quote a URL given in place of its options', () => {
  expect(() => createCluster(url as any)).toThrow(/^options must be an object. Write { redis: url }.$/);
});
