import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { type Runner, unlessAborted, WorkerLost } from '../pool/runner';
import type { Tape } from '../pool/tape';
import { ClusterError } from './cluster-error';
import { connect, redisFailure } from './connection';
import type { ClusterOptions } from './options';
import { cancelKey, fromPayload, heartbeatKey, JOB_NAME, type Payload, toPayload, UNFIT_WORKER } from './protocol';

const FIRST_POLL_MILLISECONDS = 4;
const SLOWEST_POLL_MILLISECONDS = 100;
/** How long Redis keeps what a caller has not come back for. */
const KEPT_SECONDS = 3600;

interface Link {
  redis: Redis;
  queue: Queue<Payload, Payload>;
}

/**
 * Has each chunk priced as a BullMQ job. It polls for the outcome: BullMQ's event stream would send every caller the
 * results of all the others, and loses events when it is trimmed.
 */
export class QueueRunner implements Runner {
  readonly chunkMilliseconds = 250;
  width = 4;
  private link?: Promise<Link>;
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly options: Required<ClusterOptions>) {}

  run(chunk: Tape, signal: AbortSignal): Promise<Tape> {
    const reply = this.submit(chunk, signal).catch((error) => {
      throw error instanceof WorkerLost || error instanceof ClusterError
        ? error
        : redisFailure(this.options.redis, error);
    });
    const ended: Promise<unknown> = Promise.allSettled([reply]).then(() => this.running.delete(ended));
    this.running.add(ended);
    return reply;
  }

  async close(): Promise<void> {
    const link = await this.link?.catch(() => undefined);
    if (!link) return;
    // Jobs are being withdrawn, which is worth waiting for only if Redis is there.
    if (link.redis.status === 'ready') await Promise.all(this.running);
    link.redis.disconnect();
    await link.queue.close();
  }

  private async open(): Promise<Link> {
    try {
      const { bullmq, redis } = await connect(this.options.redis, this.options.timeout);
      // Events hold whole results, and nothing here reads them.
      const streams = { events: { maxLen: 100 } };
      const queue = new bullmq.Queue<Payload, Payload>(this.options.queue, { connection: redis, streams });
      // A failure that matters also rejects a command.
      queue.on('error', () => {});
      return { redis, queue };
    } catch (error) {
      this.link = undefined;
      throw error;
    }
  }

  private async submit(chunk: Tape, signal: AbortSignal): Promise<Tape> {
    const link = await unlessAborted((this.link ??= this.open()), signal);
    // Not BullMQ's counter, which starts again when Redis does and could lead to the results of another job.
    const jobId = randomUUID();
    const kept = { age: KEPT_SECONDS };
    try {
      await link.queue.add(JOB_NAME, toPayload(chunk), { jobId, removeOnComplete: kept, removeOnFail: kept });
      return await this.outcome(link, jobId, signal);
    } finally {
      const withdrawn = this.withdraw(link, jobId).catch(() => {});
      if (signal.aborted) await withdrawn;
    }
  }

  private async outcome({ redis, queue }: Link, id: string, signal: AbortSignal): Promise<Tape> {
    const { queue: name, timeout } = this.options;
    let lastSeen = performance.now();
    for (let wait = FIRST_POLL_MILLISECONDS; ; wait = Math.min(1.5 * wait, SLOWEST_POLL_MILLISECONDS)) {
      await sleep(wait, undefined, { signal });
      const [state, active, alive] = await Promise.all([
        queue.getJobState(id),
        queue.getActiveCount(),
        redis.exists(heartbeatKey(name)),
      ]);
      // A chunk waits behind each one in hand, so the width grows until it has found every worker.
      this.width = 2 * Math.max(active, 2);
      if (state === 'completed' || state === 'failed' || state === 'unknown') break;
      if (alive) lastSeen = performance.now();
      if (performance.now() - lastSeen > timeout) {
        const advice = `Start one with: freebound worker --redis URL --queue ${name}`;
        throw new ClusterError('no-worker', `No worker has served the queue for ${timeout / 1000} s. ${advice}`);
      }
    }
    const job = await queue.getJob(id);
    if (job?.returnvalue) return fromPayload(job.returnvalue);
    if (job?.failedReason?.startsWith(UNFIT_WORKER)) throw new ClusterError('no-worker', job.failedReason);
    throw new WorkerLost(job?.failedReason ?? 'Redis lost the job');
  }

  private async withdraw({ redis, queue }: Link, id: string): Promise<void> {
    // A job cannot be removed while a worker holds it.
    if ((await queue.remove(id)) === 0) await redis.set(cancelKey(this.options.queue, id), 1, 'EX', KEPT_SECONDS);
  }
}
