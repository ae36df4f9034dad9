import type { Job, Worker } from 'bullmq';
import { nodeThreads } from '../pool/node-threads';
import { unlessAborted, WorkerLost } from '../pool/runner';
import type { Tape } from '../pool/tape';
import type { Threads } from '../pool/threads';
import { type BullMQ, connect, type Connection } from './connection';
import { type ClusterWorkerOptions, readWorkerOptions } from './options';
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

const BEAT_MILLISECONDS = 500;
/** A worker silent for this long is taken for dead. Solves run on threads, so even a long one delays no beat. */
const SILENCE_MILLISECONDS = 5000;
/** A server silent for this long is dialled again. */
const REDIAL_MILLISECONDS = 10_000;
/** How Redis refuses a user a command, directly or in a script. */
const FORBIDDEN = /NOPERM|user executing the script/;

export interface ClusterWorker {
  /** Takes no more chunks, finishes those in hand, and disconnects. */
  close(): Promise<void>;
}

/**
 * Serves a queue until it is closed. Resolves once it is listening.
 * Rejects with a `PricingError` if the options are invalid, and a `ClusterError` if Redis cannot be used.
 */
export async function startWorker(options: ClusterWorkerOptions): Promise<ClusterWorker> {
  const { server, queue, size, onError } = readWorkerOptions(options);
  const threads = nodeThreads(size);
  const report = (error: unknown) => onError?.(redisFailure(server, error));
  const worker = await connect(server, (connection, bullmq) =>
    new QueueWorker(connection, bullmq, queue, threads, report).start(),
  );
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= worker.close()) };
}

class QueueWorker {
  private readonly worker: Worker<Payload, void>;
  private readonly inHand = new Map<AbortController, string>();
  private readonly released: Promise<unknown>;
  /** Settles when the last job has been handed in. */
  private running?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private isBeating = false;
  private isClosing = false;
  /** Milliseconds since a beat last succeeded, counted in beats, so that a blocked thread adds little. */
  private silence = 0;
  private lastForbidden = -Infinity;

  constructor(
    private readonly connection: Connection,
    bullmq: BullMQ,
    queue: string,
    private readonly threads: Threads,
    private readonly report: (error: unknown) => void,
  ) {
    this.worker = new bullmq.Worker<Payload, void>(queue, (job) => this.serve(job), {
      connection: connection.redis,
      autorun: false,
      concurrency: threads.width,
      lockDuration: SILENCE_MILLISECONDS,
      stalledInterval: 2 * BEAT_MILLISECONDS,
      runRetryDelay: 2 * BEAT_MILLISECONDS,
      // How long it waits for a job before it looks again, and so before it sees that it has been paused.
      drainDelay: BEAT_MILLISECONDS / 1000,
      // For a job that has lost its own options.
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    }).on('error', (error) => this.hear(error));
    this.released = new Promise((resolve) => connection.ended.addEventListener('abort', () => resolve(this.release())));
  }

  /** Resolves once Redis has allowed each kind of command that serving takes. */
  async start(): Promise<this> {
    const { worker, connection } = this;
    await worker.waitUntilReady();
    const absent = worker.toKey('absent');
    await Promise.all([connection.redis.exists(absent), connection.redis.bzpopmin(absent, 0.01)]);
    await this.beat();
    await new Promise<unknown>((resolve, reject) => {
      worker.once('drained', () => resolve(undefined));
      worker.once('active', resolve).once('error', reject);
      this.running = worker.run().catch((error: Error) => void worker.emit('error', error));
    });
    connection.ended.throwIfAborted();
    // BullMQ passes on the errors of sockets, but never sees the refusals of a replica.
    connection.onTrouble = (error) => error.name === 'ReplyError' && this.hear(error);
    this.timer = setInterval(() => this.tick(), BEAT_MILLISECONDS);
    return this;
  }

  async close(): Promise<void> {
    const { connection, worker } = this;
    this.isClosing = true;
    // Without Redis there is nowhere to hand in what is finished.
    if (connection.redis.status === 'ready') {
      // Not BullMQ's own patient `close`, which cannot be cut short if Redis goes meanwhile.
      await worker.pause(true);
      await unlessAborted(this.running!, connection.ended).catch(() => {});
    }
    connection.end();
    await this.released;
  }

  private release(): Promise<unknown> {
    clearInterval(this.timer);
    const closed = this.worker.close(true);
    for (const controller of this.inHand.keys()) controller.abort();
    return Promise.allSettled([closed, this.threads.close()]);
  }

  private hear(error: Error): void {
    if (FORBIDDEN.test(error.message)) this.lastForbidden = performance.now();
    // Before the timer is set, an error fails the start instead.
    if (this.timer && !this.connection.ended.aborted) this.report(error);
  }

  /** A job that ends with no reply and no failure is sent again, if its caller still wants it. */
  private async serve({ name, id = '', data }: Job<Payload>): Promise<void> {
    // BullMQ makes a nameless job of one that has expired or been evicted.
    if (!name) return;
    if (name !== JOB_NAME) throw new Error(`${UNFIT_WORKER}it reads ${JOB_NAME}, not ${name}. ${OTHER_RELEASE}`);
    const { redis, ended } = this.connection;
    const key = replyKey(this.worker.name, id);
    const hear = (error: Error) => this.hear(error);
    if (!(await redis.exists(key).catch(hear)) || ended.aborted) return;
    const reply = await this.price(data, key);
    if (reply) await redis.set(key, JSON.stringify(toPayload(reply)), 'KEEPTTL', 'XX').catch(hear);
  }

  /** Resolves to nothing if the work is stopped. */
  private async price(chunk: Payload, key: string): Promise<Tape | undefined> {
    const controller = new AbortController();
    this.inHand.set(controller, key);
    try {
      return await this.threads.run(fromPayload(chunk), controller.signal);
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      if (error instanceof WorkerLost) throw error;
      throw new Error(UNFIT_WORKER + (error as Error).message, { cause: error });
    } finally {
      this.inHand.delete(controller);
    }
  }

  private tick(): void {
    const { connection } = this;
    this.silence += BEAT_MILLISECONDS;
    if (this.isClosing && this.silence > SILENCE_MILLISECONDS) return connection.end();
    const isWaiting = this.isBeating || ['connecting', 'connect'].includes(connection.redis.status);
    if (isWaiting && this.silence % REDIAL_MILLISECONDS === 0) {
      this.isBeating = false;
      connection.reconnect();
      this.report(`no answer in ${REDIAL_MILLISECONDS / 1000} s`);
    }
    if (this.isBeating || connection.redis.status !== 'ready') return;
    this.isBeating = true;
    void this.beat()
      .catch((error: Error) => this.hear(error))
      .finally(() => (this.isBeating = false));
  }

  private async beat(): Promise<void> {
    const { redis } = this.connection;
    for (const [controller, key] of [...this.inHand]) if (!(await redis.exists(key))) controller.abort();
    await capEvents(redis, this.worker.toKey('meta'));
    // Callers should not wait for a worker that is not allowed to serve them.
    if (performance.now() - this.lastForbidden > SILENCE_MILLISECONDS / 2)
      await redis.set(heartbeatKey(this.worker.name), 1, 'PX', SILENCE_MILLISECONDS);
    this.silence = 0;
  }
}
