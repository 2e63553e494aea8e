import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../../model/errors.js';
import { endpointOf } from './url.js';
import { within } from './within.js';

/** How long Redis may take to answer at first, in milliseconds. */
const CONNECT_TIMEOUT = 4000;
const RECONNECT_DELAY = 500;

export interface Link {
  readonly bullmq: typeof BullMq;
  readonly connection: Redis;
  /** The host and port, without user or password. */
  readonly address: string;
}

/** Connects, or fails within seconds. Once connected, it reconnects by itself for as long as it is used. */
export async function connect(url: string): Promise<Link> {
  const { address, options } = endpointOf(url);
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(() => {
    throw new InputError('--redis needs two more packages. Run: npm install bullmq ioredis');
  });
  const connection = new Redis({
    ...options,
    // BullMQ's workers require that a command waits for a lost connection to come back.
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_DELAY,
  });
  const ready = new Promise((resolve, reject) =>
    connection.once('ready', resolve).on('error', reject),
  );
  try {
    await within(CONNECT_TIMEOUT, ready, `no answer within ${CONNECT_TIMEOUT / 1000} s`);
  } catch (error) {
    connection.disconnect();
    const reason = (messageOf(error) || 'the connection failed').replace(/\.$/, '');
    const fix = /certificate/i.test(reason)
      ? 'Use the host name that its certificate has and, for a private authority, set NODE_EXTRA_CA_CERTS.'
      : 'Check that it runs, and check the URL and the password.';
    // The cause is left out: it holds the command that failed, and so perhaps the password.
    // eslint-disable-next-line preserve-caught-error
    throw new Error(`cannot use Redis at ${address}: ${reason}. ${fix}`);
  }
  return { bullmq, connection, address };
}
