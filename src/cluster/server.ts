import { isIP } from 'node:net';
import { ClusterError } from './cluster-error';

/** A Redis server, as options of ioredis. That never sees the URL, which it would read by rules of its own. */
export interface Server {
  host: string;
  port: number;
  db: number;
  family?: number;
  username?: string;
  password?: string;
  connectionName?: string;
  tls?: { servername?: string };
}

const QUERY_VALUES = new Map([
  ['db', /^\d+$/],
  ['username', /^/],
  ['password', /^/],
  ['connectionName', /^\S*$/],
  ['family', /^[046]$/],
  ['tls', /^true$/],
]);

/** The server that `url` names, unless any part of it is in doubt. */
export function serverAt(url: string): Server | undefined {
  try {
    const { protocol, username, password, hostname, port, pathname, search, searchParams, hash } = new URL(url);
    // An unescaped / ? or # in a password, or an escaped @ after it, moves part of it into the host, which messages show.
    const isWhole = /^([\w.-]+|\[.+\])$/.test(hostname) && /^\/?\d*$/.test(pathname) && !search.includes('@') && !hash;
    const isQueryKnown = [...searchParams].every(([key, value]) => QUERY_VALUES.get(key)?.test(value));
    if (!/^rediss?:$/.test(protocol) || !isWhole || !isQueryKnown) return undefined;
    const query: Partial<Record<string, string>> = Object.fromEntries(searchParams);
    const host = hostname.replace(/^\[|\]$/g, '');
    // Node sends no server name unless given one, and TLS forbids an address or a final dot there.
    const tls = isIP(host) ? {} : { servername: host.replace(/\.$/, '') };
    return {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1) || (query.db ?? 0)),
      family: query.family === undefined ? undefined : Number(query.family),
      username: decodeURIComponent(username) || query.username,
      password: decodeURIComponent(password) || query.password,
      connectionName: query.connectionName,
      tls: protocol === 'rediss:' || query.tls ? tls : undefined,
    };
  } catch {
    return undefined;
  }
}

/** Keeps only the message of `cause`, less any password: the errors of ioredis carry the arguments of AUTH. */
export function redisFailure({ host, port, password }: Server, cause: unknown): ClusterError {
  if (cause instanceof ClusterError) return cause;
  // A refusal at every address of a host has a code but no message.
  const { message, code } = Object(cause) as NodeJS.ErrnoException;
  // Redis quotes the arguments of a command that it does not know, cut short.
  const reason = (message || (code ?? String(cause))).replace(/, with args beginning with.*/s, '');
  const place = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  const told = password ? reason.replaceAll(password, '***') : reason;
  return new ClusterError('redis-failed', `Cannot use Redis at ${place}: ${told}`);
}
