import type { Job } from 'bullmq';
import { nodeThreads } from '../pool/node-threads';
import { WorkerLost } from '../pool/runner';
import { connect, redisFailure } from './connection';
import { type ClusterWorkerOptions, readWorkerOptions } from './options';
import { cancelKey, fromPayload, heartbeatKey, JOB_NAME, type Payload, toPayload, UNFIT_WORKER } from './protocol';

const BEAT_MILLISECONDS = 500;
/** A worker silent for this long is taken for dead. Solves run on threads, so even a long one delays no beat. */
const SILENCE_MILLISECONDS = 5000;

export interface ClusterWorker {
  /** Takes no more chunks, finishes those in hand, and disconnects. */
  close(): Promise<void>;
}

/**
 * Serves a queue until it is closed. Resolves once it is listening.
 * Rejects with a `PricingError` if the options are invalid, and a `ClusterError` if Redis cannot be reached.
 */
export async function startWorker(options: ClusterWorkerOptions): Promise<ClusterWorker> {
  const { redis: url, queue, size, onError } = readWorkerOptions(options);
  const { bullmq, redis } = await connect(url);
  const threads = nodeThreads(size);
  const inHand = new Map<AbortController, string>();
  const report = (error: unknown) => onError?.(redisFailure(url, error));

  async function serve({ name, id = '', data }: Job<Payload>): Promise<Payload> {
    const controller = new AbortController();
    inHand.set(controller, id);
    try {
      if (name !== JOB_NAME) throw new Error(`it reads ${JOB_NAME}, not ${name}. Run the same release everywhere.`);
      return toPayload(await threads.run(fromPayload(data), controller.signal));
    } catch (error) {
      if (error instanceof WorkerLost || controller.signal.aborted) throw error;
      throw new Error(UNFIT_WORKER + (error as Error).message, { cause: error });
    } finally {
      inHand.delete(controller);
    }
  }

  async function beat(): Promise<void> {
    if (redis.status !== 'ready') return;
    await redis.set(heartbeatKey(queue), 1, 'PX', SILENCE_MILLISECONDS);
    for (const [controller, id] of [...inHand]) {
      if (await redis.exists(cancelKey(queue, id))) controller.abort(new Error('Cancelled by the caller'));
    }
  }

  try {
    // Also finds out whether this user may write.
    await beat();
  } catch (error) {
    redis.disconnect();
    throw redisFailure(url, error);
  }
  const worker = new bullmq.Worker<Payload, Payload>(queue, serve, {
    connection: redis,
    concurrency: threads.width,
    lockDuration: SILENCE_MILLISECONDS,
    stalledInterval: 2 * BEAT_MILLISECONDS,
    runRetryDelay: 2 * BEAT_MILLISECONDS,
  }).on('error', report);
  const timer = setInterval(() => void beat().catch(report), BEAT_MILLISECONDS);

  return {
    async close() {
      // Without Redis there is nowhere to hand in what is finished.
      await worker.close(redis.status !== 'ready');
      clearInterval(timer);
      redis.disconnect();
      for (const controller of inHand.keys()) controller.abort();
      await threads.close();
    },
  };
}
