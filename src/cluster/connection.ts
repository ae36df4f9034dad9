import { setMaxListeners } from 'node:events';
import type { Redis, RedisOptions } from 'ioredis';
import { unlessAborted } from '../pool/runner';
import { ClusterError } from './cluster-error';
import { within } from './patience';
import { redisFailure, type Server } from './server';

const START_MILLISECONDS = 5000;
const RECONNECT_MILLISECONDS = 500;
/** What a server says that is not, or not yet, the primary. Its name may by now lead to the one that is. */
const NOT_PRIMARY = /\b(READONLY|MASTERDOWN|LOADING)\b/;
/** Asks ioredis to reconnect and send the command again. */
const RESEND = 2;

export type BullMQ = typeof import('bullmq');

async function loadPackages() {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    const advice = 'The cluster needs two optional packages. Run: npm install bullmq ioredis';
    throw new ClusterError('missing-package', `${advice}\n${String(error).split('\n')[0]}`);
  }
}

/** A client of Redis and the duplicates that BullMQ makes of it. They mend themselves until `end`. */
export class Connection {
  readonly redis: Redis;
  /** Hears why a client is reconnecting. */
  onTrouble?: (error: Error) => void;
  private readonly clients: Redis[] = [];
  private readonly ending = new AbortController();
  /** Aborts with the `ClusterError` that ended the connection. */
  readonly ended = this.ending.signal;
  /** The last trouble since the last answer. */
  private trouble?: Error;

  constructor(
    private readonly server: Server,
    Base: typeof Redis,
  ) {
    const { clients, ended } = this;
    setMaxListeners(0, ended);
    const note = (error: Error) => {
      this.trouble = error;
      if (!ended.aborted) this.onTrouble?.(error);
    };
    const settings = {
      ...server,
      lazyConnect: true,
      // The timers of ioredis would blame Redis for a stretch in which this thread was blocked.
      connectTimeout: 0,
      maxRetriesPerRequest: null,
      retryStrategy: () => (ended.aborted ? null : RECONNECT_MILLISECONDS),
      reconnectOnError(error) {
        if (!NOT_PRIMARY.test(error.message)) return false;
        note(error);
        return RESEND;
      },
      // Or a socket that is already dead would hold the process open for two seconds.
      disconnectTimeout: 0,
    } satisfies RedisOptions;

    class Client extends Base {
      constructor(connectionName = server.connectionName) {
        super({ ...settings, connectionName });
        clients.push(this.on('error', note));
      }

      // BullMQ revives a client that it was waiting for, even one that has been told to disconnect.
      override connect(): Promise<void> {
        return ended.aborted ? Promise.reject(new Error('Connection is closed.')) : super.connect();
      }
    }
    this.redis = new Client();
    this.redis.duplicate = ((options?: RedisOptions) => new Client(options?.connectionName)) as Redis['duplicate'];
  }

  /** Like `answer`, but ends the connection, and so rejects, if that takes `milliseconds`. */
  async ask<T>(answer: Promise<T>, milliseconds: number): Promise<T> {
    const expire = () => this.end(this.trouble ?? `no answer in ${milliseconds / 1000} s`);
    const result = await within(milliseconds, unlessAborted(answer, this.ended), expire);
    this.trouble = undefined;
    return result;
  }

  /** Leaves a server that holds its sockets open and says nothing. Unanswered commands are sent again. */
  reconnect(): void {
    for (const client of this.clients)
      if (!['wait', 'close', 'reconnecting', 'end'].includes(client.status)) client.disconnect(true);
  }

  end(cause: unknown = 'the connection is closed'): void {
    if (this.ended.aborted) return;
    this.ending.abort(redisFailure(this.server, cause));
    for (const client of this.clients) client.disconnect();
  }
}

/** Tries once to connect and to `start` whatever uses the connection. If either fails, the connection has ended. */
export async function connect<T>(
  server: Server,
  start: (connection: Connection, bullmq: BullMQ) => Promise<T>,
): Promise<T> {
  const [bullmq, { Redis }] = await loadPackages();
  const connection = new Connection(server, Redis);
  // This has the cause; `connect` says only that the connection closed.
  connection.onTrouble = (error) => connection.end(error);
  try {
    await connection.ask(connection.redis.connect(), START_MILLISECONDS);
    connection.onTrouble = undefined;
    return await connection.ask(start(connection, bullmq), START_MILLISECONDS);
  } catch (error) {
    connection.end(error);
    throw connection.ended.reason;
  }
}
