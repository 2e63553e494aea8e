import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { refuse } from '../../model/checks.js';

export interface Endpoint {
  /** The host and port, without user or password. */
  readonly address: string;
  readonly options: RedisOptions;
}

function notAUrl(): never {
  refuse(
    'redis',
    'this is not a Redis URL. Write it as redis://HOST:6379 or redis://:PASSWORD@HOST:6379, with special characters in the password percent-encoded.',
  );
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    notAUrl();
  }
}

/**
 * Reads a Redis URL. ioredis is never handed one: it turns on TLS only for a `rediss://` in small
 * letters, sends no server name, and takes any of its own options from the query.
 */
export function endpointOf(url: string): Endpoint {
  const parsed = URL.canParse(url) ? new URL(url) : notAUrl();
  const { protocol, hostname, pathname, searchParams: query } = parsed;
  // A password with / ? or # in it spills into the other parts, which must then not be shown.
  const spilled = `${parsed.search}${parsed.hash}`.includes('@') || !/^(\/\d*)?$/.test(pathname);
  if (!/^rediss?:$/.test(protocol) || !hostname || spilled) notAUrl();
  // However a URL asks for TLS, it must not end in a plain connection.
  const asksForTls = [...query].some(([key, value]) => /tls|ssl/i.test(key) && value !== 'false');
  const db = pathname.slice(1) || query.get('db') || '0';
  if (!/^\d+$/.test(db)) notAUrl();

  const host = hostname.replace(/^\[|\]$/g, '');
  const port = Number(parsed.port || query.get('port') || 6379);
  const options: RedisOptions = {
    host,
    port,
    db: Number(db),
    username: decoded(parsed.username) || query.get('username') || undefined,
    password: decoded(parsed.password) || query.get('password') || undefined,
    ...(query.has('family') && { family: Number(query.get('family')) }),
    ...(query.get('protocol') === '2' && { protocol: 2 }),
    // A server name is never an address.
    ...((protocol === 'rediss:' || asksForTls) && { tls: isIP(host) ? {} : { servername: host } }),
  };
  return { address: `${hostname}:${port}`, options };
}
