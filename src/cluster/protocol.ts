// What callers and workers keep in Redis.
import type { Redis } from 'ioredis';
import type { Tape } from '../pool/tape';
import { RELEASE } from './release';

/** A worker refuses a job of any other name, which it might misread or price differently. */
export const JOB_NAME = `freebound-${RELEASE}`;

// Every release must spell these two alike, to understand the refusals of the others.
/** Opens the message of a job's failure when another try by that worker is of no use. */
export const UNFIT_WORKER = 'A worker cannot serve this queue: ';
/** Ends that message when the worker is of another release. */
export const OTHER_RELEASE = 'Run the same release everywhere.';

/** Exists while any worker of the queue and of this release is alive. */
export const heartbeatKey = (queue: string) => `freebound:${queue}:${RELEASE}:alive`;

/**
 * Exists while a job is wanted: its caller makes it, empty, and keeps it from expiring. The worker puts the reply here,
 * since BullMQ would copy a job's return value to its stream of events.
 */
export const replyKey = (queue: string, job: string) => `freebound:${queue}:${RELEASE}:reply:${job}`;

/** Nothing here reads BullMQ's events. It sets their cap only once, and a restart of Redis forgets it. */
export const capEvents = (redis: Redis, metaKey: string) => redis.hset(metaKey, 'opts.maxLenEvents', 100);

/** A tape as JSON can carry it. */
export interface Payload {
  cells: string;
  words: string[];
}

export function toPayload({ cells, words }: Tape): Payload {
  return { cells: Buffer.from(cells.buffer).toString('base64'), words };
}

export function fromPayload({ cells, words }: Payload): Tape {
  // Copied, since a small Buffer is a window on memory that others share.
  return { cells: new Float64Array(new Uint8Array(Buffer.from(cells, 'base64')).buffer), words };
}
