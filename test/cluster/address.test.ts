import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { inspect } from 'node:util';
import { priceMany } from 'freebound';
import { startWorker } from 'freebound/cluster';
import { expect, it } from 'vitest';
import { mixedBook } from '../pool/books';
import {
  clientOf,
  clusterOf,
  forward,
  listen,
  PASSWORD,
  scratchFolder,
  startRedis,
  startWorkerCommand,
} from './processes';

const TLS_HANDSHAKE = 22;

it.each([
  'RedisS://:hunter2@HOST',
  ' rediss://:hunter2@HOST\n',
  'redi\tss://:hunter2@HOST',
  'REDISS://HOST?password=hunter2',
  'redis://:hunter2@HOST?tls=true',
])('speaks TLS to %j, and keeps the password out of the error', async (spelling) => {
  const server = createServer();
  const heard = once(server, 'connection').then(async ([socket]) => {
    const [bytes] = await once(socket, 'data');
    socket.destroy();
    return bytes as Buffer;
  });
  const redis = spelling.replace('HOST', `127.0.0.1:${await listen(server)}`);
  const error = await startWorker({ redis }).catch((error) => error);
  expect(error.code).toBe('redis-failed');
  expect(inspect(error, { depth: null })).not.toContain('hunter2');
  expect((await heard)[0]).toBe(TLS_HANDSHAKE);
  expect((await heard).includes('hunter2')).toBe(false);
});

it('names the server in TLS, and checks its certificate', async () => {
  const { port, url } = await startRedis();
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const names = new Set();
  const server = createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
    names.add(socket.servername);
    forward(socket, port);
  });
  const secure = `RedisS://:${encodeURIComponent(PASSWORD)}@localhost:${await listen(server)}?family=4`;
  await expect(startWorker({ redis: secure })).rejects.toThrow(/self.signed certificate/);
  await startWorkerCommand(secure, { env: { ...process.env, NODE_EXTRA_CA_CERTS: cert } });
  expect(await clusterOf({ redis: url }).priceMany(mixedBook(3))).toStrictEqual(priceMany(mixedBook(3)));
  expect([...names]).toEqual(['localhost']);
});

it('reads the password and the database from a query, or from a URL with spaces around it', async () => {
  const { port, url } = await startRedis();
  await startWorkerCommand(` ${url}/3 `);
  const redis = `redis://127.0.0.1:${port}?db=3&password=${encodeURIComponent(PASSWORD)}&connectionName=desk`;
  expect(await clusterOf({ redis }).priceMany(mixedBook(3))).toStrictEqual(priceMany(mixedBook(3)));
  expect(await clientOf(url).dbsize()).toBe(0);
});

it.each([
  'redis://:hunter2@127.0.0.1:1?keyPrefix=a',
  'redis://:hunter2@127.0.0.1:1?maxRetriesPerRequest=1',
  'redis://:hunter2@127.0.0.1:1?tls=yes',
  'redis://127.0.0.1:1?hunter2',
  'redis://127.0.0.1:1?hunter2@127.0.0.1',
  'redis://hunter2%40127.0.0.1:1',
])('refuses %s without quoting it', (redis) => {
  expect(() => clusterOf({ redis })).toThrow(/^options.redis must be a URL(?!.*hunter2)/);
});

it.each([['--size', 'URL'], ['--redis URL'], ['--redis:URL']])('the command does not quote %s', (...args) => {
  const spelt = args.map((arg) => arg.replace('URL', 'redis://:hunter2@127.0.0.1:1'));
  const { status, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'worker', ...spelt], { encoding: 'utf8' });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^freebound: a URL belongs after --redis/);
  expect(stderr).not.toContain('hunter2');
});
