import { callback, threadCount } from '../pool/options';
import { passing } from '../request/shapes/scalars';
import { invalid } from '../request/invalid';
import { fields, optional } from '../request/shapes/fields';
import { quantity } from '../request/shapes/scalars';
import { read, type Shape } from '../request/shapes/shape';
import type { ClusterError } from './cluster-error';

export interface QueueAddress {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  redis: string;
  /** Callers and workers meet on the queue of this name. Default: `freebound`. */
  queue?: string;
}

export interface ClusterOptions extends QueueAddress {
  /** Milliseconds that a call bears with no worker, or with a Redis that has gone silent. Default: 10,000. */
  timeout?: number;
}

export interface ClusterWorkerOptions extends QueueAddress {
  /** The most threads to run. Default: one for each core. */
  size?: number;
  /** Hears of trouble that the worker outlives, such as a lost connection. */
  onError?: (error: ClusterError) => void;
}

function isRedisUrl(input: unknown): boolean {
  if (typeof input !== 'string') return false;
  try {
    const { protocol, hostname, pathname, search, hash, username, password } = new URL(input);
    decodeURIComponent(username + password);
    // An unescaped / ? or # in a password moves part of it into the host, which messages show.
    const isWhole = /^\/?\d*$/.test(pathname) && !search.includes('@') && hash === '';
    return /^rediss?:$/.test(protocol) && hostname !== '' && isWhole;
  } catch {
    return false;
  }
}

const address = {
  redis: passing<string>(
    isRedisUrl,
    () => 'must be a URL such as redis://user:password@host:6379/0, with the password percent-encoded.',
  ),
  queue: optional(
    passing<string>(
      (input) => typeof input === 'string' && /^[\w.-]+$/.test(input),
      () => 'must be a name of letters, digits, dots, dashes and underscores.',
    ),
  ),
};

const clusterOptions = fields<ClusterOptions>({
  ...address,
  timeout: optional(quantity({ allowed: 'milliseconds, from 100 to 2e9', min: 100, max: 2e9 })),
});

const workerOptions = fields<ClusterWorkerOptions>({
  ...address,
  size: optional(threadCount),
  onError: optional(callback()),
});

function readWithQueue<T extends QueueAddress>(shape: Shape<T>, input: unknown): T & { queue: string } {
  // The usual complaint would quote the string, password and all.
  if (typeof input === 'string') throw invalid('options', 'must be an object. Write { redis: url }.');
  return { queue: 'freebound', ...read(shape, input, 'options') };
}

export const readClusterOptions = (input: unknown) => ({ timeout: 10_000, ...readWithQueue(clusterOptions, input) });

export const readWorkerOptions = (input: unknown) => readWithQueue(workerOptions, input);
