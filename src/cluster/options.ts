import { callback, threadCount } from '../pool/options';
import { passing } from '../request/shapes/scalars';
import { invalid } from '../request/invalid';
import { fields, optional } from '../request/shapes/fields';
import { quantity } from '../request/shapes/scalars';
import { read, type Shape } from '../request/shapes/shape';
import type { ClusterError } from './cluster-error';
import { type Server, serverAt } from './server';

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

const address = {
  redis: passing<string>(
    (input) => typeof input === 'string' && serverAt(input) !== undefined,
    () =>
      'must be a URL such as redis://user:password@host:6379/0, with the password percent-encoded. ' +
      'A query may hold only db, username, password, connectionName, family=0|4|6 and tls=true.',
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

/** Where callers and workers meet. */
export interface Place {
  server: Server;
  queue: string;
}

function readWithPlace<T extends QueueAddress>(shape: Shape<T>, input: unknown): T & Place {
  // The usual complaint would quote the string, password and all.
  if (typeof input === 'string') throw invalid('options', 'must be an object. Write { redis: url }.');
  const options = read(shape, input, 'options');
  return { queue: 'freebound', ...options, server: serverAt(options.redis)! };
}

export const readClusterOptions = (input: unknown) => ({ timeout: 10_000, ...readWithPlace(clusterOptions, input) });

export const readWorkerOptions = (input: unknown) => readWithPlace(workerOptions, input);
