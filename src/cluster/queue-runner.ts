import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { type Runner, unlessAborted, WorkerLost } from '../pool/runner';
import type { Tape } from '../pool/tape';
import { ClusterError } from './cluster-error';
import { connect, type Connection } from './connection';
import type { Place } from './options';
import { within } from './patience';
import {
  capEvents,
  fromPayload,
  heartbeatKey,
  JOB_NAME,
  OTHER_RELEASE,
  type Payload,
  replyKey,
  toPayload,
  UNFIT_WORKER,
} from './protocol';
import { redisFailure } from './server';

const FIRST_POLL_MILLISECONDS = 4;
const SLOWEST_POLL_MILLISECONDS = 100;
const WITHDRAWAL_MILLISECONDS = 1000;
/** The first lease is `timeout`, within these. */
const FIRST_LEASE_MILLISECONDS = { least: 2000, most: 10_000 };
const LONGEST_LEASE_MILLISECONDS = 3_600_000;
/** A job outlasts its lease by this, for a worker that holds it to let go in good order. */
const GRACE_MILLISECONDS = 10_000;
/** For the lists of ids, which serve every caller. */
const LIST_MILLISECONDS = FIRST_LEASE_MILLISECONDS.most + GRACE_MILLISECONDS;
/** Redis may lose one chunk this often, or for `timeout` if that is longer. */
const MOST_LOSSES = 5;

interface Link {
  connection: Connection;
  queue: Queue<Payload>;
}

/** How long a job stays wanted after its caller's last poll, and when that was. */
interface Lease {
  readonly milliseconds: number;
  renewed: number;
}

/** A reply, or why the chunk must be sent again: Redis lost it, or a worker of another release took it. */
type Outcome = Tape | 'lost' | 'misdelivered';

/**
 * Has each chunk priced as a BullMQ job. It polls for the outcome: BullMQ's event stream would send every caller the
 * news of all the others, and loses events when it is trimmed.
 */
export class QueueRunner implements Runner {
  readonly chunkMilliseconds = 250;
  width = 4;
  private leaseMilliseconds: number;
  private link?: Promise<Link>;
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly options: Place & { timeout: number }) {
    const { least, most } = FIRST_LEASE_MILLISECONDS;
    this.leaseMilliseconds = Math.round(Math.min(Math.max(options.timeout, least), most));
  }

  run(chunk: Tape, signal: AbortSignal): Promise<Tape> {
    const reply = this.deliver(toPayload(chunk), signal).catch((error) => {
      throw error instanceof WorkerLost ? error : redisFailure(this.options.server, error);
    });
    const ended: Promise<unknown> = Promise.allSettled([reply]).then(() => this.running.delete(ended));
    this.running.add(ended);
    return reply;
  }

  async close(): Promise<void> {
    const link = await this.link?.catch(() => undefined);
    if (!link) return;
    // Jobs are being withdrawn. Any that are not will expire.
    await within(WITHDRAWAL_MILLISECONDS, Promise.all(this.running), () => link.connection.end());
    link.connection.end();
  }

  /** A link that fails to open, or ends, is forgotten, so that the next call tries afresh. */
  private open(): Promise<Link> {
    const link = connect(this.options.server, async (connection, bullmq) => {
      const queue = new bullmq.Queue<Payload>(this.options.queue, {
        connection: connection.redis,
        skipMetasUpdate: true,
      });
      // A failure that matters also rejects a command.
      queue.on('error', () => {});
      await queue.waitUntilReady();
      connection.ended.addEventListener('abort', forget);
      return { connection, queue };
    });
    const forget = () => void (this.link === link && (this.link = undefined));
    link.catch(forget);
    return link;
  }

  private async deliver(payload: Payload, signal: AbortSignal): Promise<Tape> {
    const { timeout } = this.options;
    const link = await unlessAborted((this.link ??= this.open()), signal);
    let losses = 0;
    let firstLoss: number | undefined;
    for (;;) {
      const lease = { milliseconds: this.leaseMilliseconds, renewed: performance.now() };
      const outcome = await this.submit(link, payload, lease, signal);
      if (typeof outcome === 'object') return outcome;
      const gap = performance.now() - lease.renewed;
      if (gap >= Math.min(lease.milliseconds, LIST_MILLISECONDS)) {
        // The job expired because this thread was blocked, as it may be again.
        const longer = Math.min(Math.ceil(2 * gap), LONGEST_LEASE_MILLISECONDS);
        this.leaseMilliseconds = Math.max(this.leaseMilliseconds, longer);
      } else if (outcome === 'lost') {
        firstLoss ??= performance.now();
        if (++losses > MOST_LOSSES && performance.now() - firstLoss > timeout)
          throw new Error(`it lost one job ${losses} times. Give it more memory, and set maxmemory-policy noeviction.`);
      }
      await sleep(SLOWEST_POLL_MILLISECONDS, undefined, { signal });
    }
  }

  private async submit(link: Link, payload: Payload, lease: Lease, signal: AbortSignal): Promise<Outcome> {
    const { connection, queue } = link;
    const { redis } = connection;
    // Not BullMQ's counter, which starts again when Redis does and could lead to the results of another job.
    const jobId = randomUUID();
    const key = replyKey(queue.name, jobId);
    try {
      await this.ask(link, [redis.set(key, '', 'PX', lease.milliseconds), capEvents(redis, queue.toKey('meta'))]);
      const removeOnFail = { age: LONGEST_LEASE_MILLISECONDS / 1000 };
      await this.ask(link, [queue.add(JOB_NAME, payload, { jobId, removeOnComplete: true, removeOnFail })]);
      return (await this.poll(link, jobId, lease, signal)) ?? (await this.inquest(link, jobId));
    } finally {
      // A job that a worker holds cannot be removed. The worker drops it on finding the key gone.
      const withdrawn = Promise.all([redis.del(key), queue.remove(jobId)]);
      const settled = unlessAborted(withdrawn, connection.ended).catch(() => {});
      if (signal.aborted) await settled;
    }
  }

  /** Resolves to the reply, or to nothing once the job is neither waiting nor in hand. */
  private async poll(link: Link, id: string, lease: Lease, signal: AbortSignal): Promise<Tape | undefined> {
    const { connection, queue } = link;
    const { timeout } = this.options;
    let unserved = 0;
    let last = performance.now();
    for (let wait = FIRST_POLL_MILLISECONDS; ; wait = Math.min(1.5 * wait, SLOWEST_POLL_MILLISECONDS)) {
      const asked = performance.now();
      const [reply, isKept, state, active, alive] = await this.ask(link, [
        connection.redis.get(replyKey(queue.name, id)),
        renew(link, id, lease),
        queue.getJobState(id),
        queue.getActiveCount(),
        connection.redis.exists(heartbeatKey(queue.name)),
      ]);
      // A chunk waits behind each one in hand, so the width grows until it has found every worker.
      this.width = 2 * Math.max(active, 2);
      if (reply) return tapeOf(reply);
      if (!isKept || state === 'completed' || state === 'failed' || state === 'unknown') return undefined;
      lease.renewed = asked;
      // A long gap means that this thread was blocked or that Redis was away, which says nothing of the workers.
      const now = performance.now();
      unserved = alive ? 0 : unserved + Math.min(now - last, wait + SLOWEST_POLL_MILLISECONDS);
      last = now;
      if (unserved > timeout) {
        const advice = `Start one with: freebound worker --redis URL --queue ${queue.name}`;
        const fault = `No worker of this release has served the queue for ${timeout / 1000} s.`;
        throw new ClusterError('no-worker', `${fault} ${advice}`);
      }
      await sleep(wait, undefined, { signal });
    }
  }

  /** Finds what became of a job. Its reply may have come between two commands of the last poll. */
  private async inquest(link: Link, id: string): Promise<Outcome> {
    const { connection, queue } = link;
    const [reply, job, alive] = await this.ask(link, [
      connection.redis.get(replyKey(queue.name, id)),
      queue.getJob(id),
      connection.redis.exists(heartbeatKey(queue.name)),
    ]);
    if (reply) return tapeOf(reply);
    // BullMQ makes a nameless job of one whose data have gone.
    if (job?.name !== JOB_NAME || !job.failedReason) return 'lost';
    if (!job.failedReason.startsWith(UNFIT_WORKER)) throw new WorkerLost(job.failedReason);
    if (alive && job.failedReason.endsWith(OTHER_RELEASE)) return 'misdelivered';
    throw new ClusterError('no-worker', job.failedReason);
  }

  private ask<T extends readonly unknown[] | []>({ connection }: Link, commands: T) {
    return connection.ask(Promise.all(commands), this.options.timeout);
  }
}

const tapeOf = (reply: string) => fromPayload(JSON.parse(reply) as Payload);

/** Puts off the expiry of all that a killed caller would leave behind. Resolves to whether the job is still whole. */
async function renew({ connection: { redis }, queue }: Link, id: string, lease: Lease): Promise<boolean> {
  const [hasKey, hasJob] = await Promise.all([
    redis.pexpire(replyKey(queue.name, id), lease.milliseconds),
    redis.pexpire(queue.toKey(id), lease.milliseconds + GRACE_MILLISECONDS),
    ...['wait', 'failed'].map((list) => redis.pexpire(queue.toKey(list), LIST_MILLISECONDS)),
  ]);
  return hasKey === 1 && hasJob === 1;
}
