import { nodeThreads } from './node-threads';
import { readPoolOptions } from './options';
import { poolOver } from './pool';
import type { Pool, PoolOptions } from './types';

export type { BookOptions, Pool, PoolOptions } from './types';

/**
 * Prices books on threads: worker threads in Node, Web Workers in a browser. They start when first needed, and do
 * not keep Node alive while idle.
 * @throws {PricingError} if the options are invalid, or a bundler has hidden the workers' file.
 */
export function createPool(options?: PoolOptions): Pool {
  return poolOver(nodeThreads(readPoolOptions(options).size), 'pool');
}
