import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { type ClusterOptions, createCluster } from 'freebound/cluster';
import { Redis } from 'ioredis';
import { onTestFinished, vi } from 'vitest';

export const PASSWORD = 'p@ss/word';

export const urlOf = (port: number, password = PASSWORD) =>
  `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

/** A server that accepts connections and says nothing. */
export async function silentServer() {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: (server.address() as AddressInfo).port, close: () => once(server.close(), 'close') };
}

export async function freePort(): Promise<number> {
  const { port, close } = await silentServer();
  await close();
  return port;
}

/** Resolves once the program has printed `ready`. It is killed when the test ends. */
export async function start(program: string, args: string[], ready: RegExp, env = process.env) {
  const child = spawn(program, args, { env });
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), exited);
  onTestFinished(async () => void (await kill()));
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => ready.test((output += text)) && resolve(0));
    child.on('error', (error) => reject(new Error(`Is ${program} installed?`, { cause: error })));
    void exited.then(() => reject(new Error(`${program} ended: ${output}`)));
  });
  return { kill, output: () => output };
}

export async function startRedis(port?: number, ...more: string[]) {
  port ??= await freePort();
  const folder = scratchFolder();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', PASSWORD, '--save', '', '--dir', folder];
  return { ...(await start('redis-server', [...args, ...more], /Ready to accept/)), port, url: urlOf(port) };
}

export const startWorkerCommand = (url: string, { command = 'dist/cli.js', env = process.env } = {}) =>
  start(process.execPath, [command, 'worker', '--redis', url, '--size', '1'], /waiting for work/, env);

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'freebound-cluster-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Has `server` listen on loopback until the test ends. Resolves to its port. */
export async function listen(server: Server): Promise<number> {
  const sockets: Socket[] = [];
  await once(server.on('connection', (socket) => sockets.push(socket)).listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return (server.address() as AddressInfo).port;
}

/** Joins `socket` to a port on loopback. */
export function forward(socket: Socket, port: number): void {
  const onward = connect({ port, host: '127.0.0.1', noDelay: true });
  socket.setNoDelay().pipe(onward).pipe(socket);
  for (const end of [socket, onward]) end.on('error', () => {}).on('close', () => (socket.destroy(), onward.destroy()));
}

/** An address that can be pointed at another server, as a name in DNS can. Open connections stay where they are. */
export async function movableAddress(port: number) {
  const url = urlOf(await listen(createServer((socket) => forward(socket, port))));
  return { url, moveTo: (other: number) => void (port = other) };
}

export function clusterOf(options: ClusterOptions) {
  const cluster = createCluster(options);
  onTestFinished(() => cluster.close());
  return cluster;
}

export function queueAt(url: string) {
  const queue = new Queue('freebound', { connection: { url }, skipMetasUpdate: true }).on('error', () => {});
  onTestFinished(() => queue.close());
  return queue;
}

export function clientOf(url: string) {
  const redis = new Redis(url).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  return redis;
}

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 5 });
