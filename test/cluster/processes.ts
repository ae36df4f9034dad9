import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { onTestFinished } from 'vitest';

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
async function start(program: string, args: string[], ready: RegExp) {
  const child = spawn(program, args);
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

export async function startRedis(port?: number) {
  port ??= await freePort();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', PASSWORD, '--save', '', '--dir', tmpdir()];
  return { ...(await start('redis-server', args, /Ready to accept/)), port, url: urlOf(port) };
}

export const startWorkerCommand = (url: string) =>
  start(process.execPath, ['dist/cli.js', 'worker', '--redis', url, '--size', '1'], /waiting for work/);
