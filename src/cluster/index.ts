import { poolOver } from '../pool/pool';
import type { Pool } from '../pool/types';
import { type ClusterOptions, readClusterOptions } from './options';
import { QueueRunner } from './queue-runner';

export type { BookOptions, Pool } from '../pool/types';
export { ClusterError } from './cluster-error';
export type { ClusterOptions, ClusterWorkerOptions } from './options';
export { type ClusterWorker, startWorker } from './worker';

/**
 * A pool whose workers are those that serve a queue in Redis. It connects at the first call, and holds the process
 * open until it is closed. A call rejects with a `ClusterError` if Redis or every worker is missing.
 * @throws {PricingError} if the options are invalid.
 */
export function createCluster(options: ClusterOptions): Pool {
  return poolOver(new QueueRunner(readClusterOptions(options)), 'cluster');
}
