// Runs a sweep's points on workers. It asks for the state of its jobs and listens to no events, so
// a lost connection or a restart, its own or Redis's, cannot make it miss a result.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Comparison } from '../../experiments/compare.js';
import type { PointRunner } from '../sweep/sweep.js';
import { resultOf, type Outcome } from '../threads/task.js';
import { VERSION } from '../version.js';
import type { Link } from './connection.js';
import { orderOf, type Order } from './order.js';
import { within } from './within.js';

/** The most points that are in Redis at a time. */
const WINDOW = 256;
const POLL_MS = 100;
const PATIENCE_MS = 3000;
/** How long Redis may stay silent in the middle of a sweep. */
const OUTAGE_MS = 15_000;
/** How long a result waits for a sweep that was stopped. */
const KEEP = { age: 7 * 24 * 3600 };

export function redisRunner(
  { bullmq, connection, address }: Link,
  name: string,
  tell: (note: string) => void,
): PointRunner {
  const queue = new bullmq.Queue<Order, Outcome<Comparison>>(name, { connection });
  queue.on('error', () => {}); // the client reconnects, and `answered` reports a long outage

  const outage = `Redis at ${address} stopped answering. Run the same command again when it is back.`;
  const answered = <T>(request: Promise<T>): Promise<T> => within(OUTAGE_MS, request, outage);

  return async (sweep, points, done) => {
    // An id says what is computed, so adding a job twice is harmless.
    const idOf = (point: number): string => `${sweep.fingerprint}-${VERSION}-${point}`;
    const waiting = [...points].reverse();
    /** The points in the window, and whether this run has put each into the queue. */
    const open = new Map<number, boolean>();

    /** Moves a point one step on, and says whether it has finished. */
    async function tend(point: number): Promise<boolean> {
      const id = idOf(point);
      const state = await queue.getJobState(id);
      if (state === 'unknown') {
        open.set(point, true);
        await queue.add('point', orderOf(sweep.specAt(point)), {
          jobId: id,
          removeOnComplete: KEEP,
          removeOnFail: KEEP,
        });
        return false;
      }
      const job = state === 'completed' || state === 'failed' ? await queue.getJob(id) : undefined;
      if (!job) return false;
      const outcome = job.returnvalue ?? {
        problem: `its workers kept failing: ${job.failedReason}`,
        badInput: false,
      };
      // A failure that an earlier run left behind may have been mended since, so it is tried again.
      const counts = 'result' in outcome || open.get(point);
      try {
        if (counts) done(point, resultOf(outcome));
      } catch (error) {
        throw sweep.errorAt(point, error);
      }
      await queue.remove(id);
      return counts === true;
    }

    let quietSince = performance.now();
    while (open.size > 0 || waiting.length > 0) {
      while (open.size < WINDOW && waiting.length > 0) open.set(waiting.pop() as number, false);
      const before = open.size;
      const round = [...open.keys()].map(
        async (point) => (await tend(point)) && open.delete(point),
      );
      const failure = (await answered(Promise.allSettled(round))).find(
        (step) => step.status === 'rejected',
      );
      if (failure) {
        await answered(
          Promise.allSettled([...open.keys()].map((point) => queue.remove(idOf(point)))),
        );
        throw failure.reason;
      }
      if (open.size < before) continue;
      if (performance.now() - quietSince > PATIENCE_MS) {
        const idle = (await answered(queue.getWorkersCount())) === 0;
        if (idle) tell('Waiting for a worker. Start one with: tacit worker --redis URL');
        quietSince = idle ? Infinity : performance.now();
      }
      await sleep(POLL_MS);
    }
  };
}
