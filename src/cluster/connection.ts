import type { Redis } from 'ioredis';
import { unlessAborted } from '../pool/runner';
import { ClusterError } from './cluster-error';

const CONNECT_MILLISECONDS = 5000;
const RECONNECT_MILLISECONDS = 500;

export interface Connection {
  bullmq: typeof import('bullmq');
  redis: Redis;
}

async function loadPackages() {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    const advice = 'The cluster needs two optional packages. Run: npm install bullmq ioredis';
    throw new ClusterError('missing-package', `${advice}\n${String(error).split('\n')[0]}`);
  }
}

/** Keeps only the message of `cause`, less any password: the errors of ioredis carry the arguments of AUTH. */
export function redisFailure(url: string, cause: unknown): ClusterError {
  const { host, password, searchParams } = new URL(url);
  // A refusal at every address of a host has a code but no message.
  const { message, code } = cause as NodeJS.ErrnoException;
  let reason = message || (code ?? String(cause));
  for (const secret of [password, decodeURIComponent(password), searchParams.get('password')]) {
    if (secret) reason = reason.replaceAll(secret, '***');
  }
  return new ClusterError('redis-failed', `Cannot use Redis at ${host}: ${reason}`);
}

/** Tries once. After that first success the connection mends itself, and commands wait up to `commandTimeout`. */
export async function connect(url: string, commandTimeout?: number): Promise<Connection> {
  const [bullmq, { Redis }] = await loadPackages();
  const redis = new Redis(url, {
    lazyConnect: true,
    commandTimeout,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    // Or a socket that is already dead would hold the process open for two seconds.
    disconnectTimeout: 0,
  });
  const attempt = new AbortController();
  const timer = setTimeout(() => attempt.abort(`no answer in ${CONNECT_MILLISECONDS / 1000} s`), CONNECT_MILLISECONDS);
  // The event has the cause; `connect` says only that the connection closed.
  redis.on('error', (error) => attempt.abort(error));
  try {
    await unlessAborted(redis.connect(), attempt.signal);
    return { bullmq, redis };
  } catch (error) {
    redis.disconnect();
    throw redisFailure(url, error);
  } finally {
    clearTimeout(timer);
  }
}
