// A run's presence in Redis: a lease that it renews, and whose answers show that Redis is there.
import { messageOf } from '../../model/errors.js';
import type { Link } from './connection.js';
import type { Keys } from './queued-job.js';
import { STORED_MS } from './stored-sweep.js';

const RENEW_MS = 500;
/** It can be this short because a lapse costs nothing: a dropped job is queued again. */
const LEASE_MS = 3000;
/** How long Redis may send nothing at all. A slow link is no outage. */
const OUTAGE_MS = 15_000;

export function renewLease({ connection }: Link, keys: Keys): Promise<unknown> {
  return Promise.all([
    connection.set(keys.lease, '', 'PX', LEASE_MS),
    connection.pexpire(keys.sweep, STORED_MS),
  ]);
}

/** Keeps the lease until `work` ends or is stopped, and fails if Redis falls silent. */
export async function whilePresent(
  link: Link,
  keys: Keys,
  stop: AbortSignal,
  work: () => Promise<void>,
): Promise<void> {
  const { connection, address } = link;
  let timer: NodeJS.Timeout | undefined;
  const outage = new Promise<never>((_, reject) => {
    let [heard, silentMs] = [0, 0];
    // Silence is counted in ticks, so that a pause of this process is not taken for one.
    timer = setInterval(() => {
      const bytes = connection.status === 'ready' ? connection.stream.bytesRead : heard;
      [heard, silentMs] = [bytes, bytes === heard ? silentMs + RENEW_MS : 0];
      if (silentMs < OUTAGE_MS) return void renewLease(link, keys).catch(() => {});
      reject(
        new Error(
          `Redis at ${address} stopped answering. Run the same command again when it is back.`,
        ),
      );
    }, RENEW_MS);
  });
  stop.addEventListener('abort', () => clearInterval(timer));
  try {
    await Promise.race([work(), outage]);
  } catch (error) {
    if ((error as Error | null)?.name !== 'ReplyError') throw error;
    throw new Error(`Redis at ${address} refused a command: ${messageOf(error)}`, { cause: error });
  } finally {
    clearInterval(timer);
  }
}
