// What callers and workers keep in Redis.
import type { Tape } from '../pool/tape';

/** Names the format of a job, so that a worker of another release refuses what it might misread. */
export const JOB_NAME = 'freebound-chunk-2';

/** Opens the message of a job's failure when another try is of no use. */
export const UNFIT_WORKER = 'A worker cannot serve this queue: ';

/** Exists while any worker of the queue is alive. */
export const heartbeatKey = (queue: string) => `freebound:${queue}:alive`;

/** Exists when a job that has started is no longer wanted. */
export const cancelKey = (queue: string, job: string) => `freebound:${queue}:cancel:${job}`;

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
