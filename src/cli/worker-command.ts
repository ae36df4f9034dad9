import { ClusterError, type ClusterWorkerOptions, startWorker } from '../cluster/index';
import { PricingError } from '../index';
import { type Command, CommandError, exitStatus, type Streams } from './command';
import { parseFlags, positiveNumber } from './flags';

const help = `Usage: freebound worker --redis URL [options]

Prices the books that freebound/cluster puts on a queue, until it is stopped.
Needs the packages bullmq and ioredis.

Options:
  --redis URL   redis://[user:password@]host[:port][/database], or rediss:// for TLS.
                Default: $FREEBOUND_REDIS, which keeps a password off the command line
  --queue NAME  Default: freebound
  --size N      Threads. Default: one for each core
  -h, --help    Show this text

SIGINT or SIGTERM ends it once the work in hand is done; a second ends it at once.
`;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];
/** While Redis is down, each attempt to reconnect fails in the same words. */
const REPEAT_MILLISECONDS = 60_000;

function parseWorkerArguments(args: readonly string[]): ClusterWorkerOptions {
  // Other complaints quote the argument, password and all.
  if (args.some((arg, i) => /:\/|@/.test(arg) && args[i - 1] !== '--redis' && !arg.startsWith('--redis=')))
    throw new CommandError('a URL belongs after --redis: freebound worker --redis URL');
  const { values, positionals } = parseFlags(args, ['redis', 'queue', 'size']);
  // Not quoted, since it may be a piece of the URL.
  if (positionals.length > 0) throw new CommandError('worker takes only options: freebound worker --redis URL');
  const redis = values.redis?.at(-1) ?? process.env.FREEBOUND_REDIS;
  if (!redis) throw new CommandError('name a Redis server: freebound worker --redis URL');
  const size = values.size?.map((text) => positiveNumber('size', text, '4')).at(-1);
  return { redis, queue: values.queue?.at(-1), size };
}

function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    function stop() {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    }
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}

async function serve(args: readonly string[], { stderr }: Streams): Promise<number> {
  const recent = new Set<string>();
  function onError({ message }: Error): void {
    if (recent.has(message)) return;
    recent.add(message);
    setTimeout(() => recent.delete(message), REPEAT_MILLISECONDS).unref();
    stderr.write(`freebound: ${message}\n`);
  }
  const worker = await startWorker({ ...parseWorkerArguments(args), onError }).catch((error) => {
    if (!(error instanceof ClusterError || error instanceof PricingError)) throw error;
    throw new CommandError(error.message.replace(/^options\./, '--'));
  });
  const stopped = stopSignal();
  stderr.write('freebound: waiting for work.\n');
  await stopped;
  await worker.close();
  return exitStatus.success;
}

export const workerCommand: Command = { summary: 'Serve a cluster from a queue in Redis', help, run: serve };
