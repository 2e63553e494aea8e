// Runs a sweep's points on workers.
import { setTimeout as sleep } from 'node:timers/promises';
import type { PointRunner } from '../sweep/sweep.js';
import { clearingUp } from './clearing-up.js';
import type { Link } from './connection.js';
import { whilePresent } from './presence.js';
import { QueuedPoints, type PointQueue } from './queued-points.js';

const POLL_MS = 50;
const REPAIR_MS = 1000;
const PATIENCE_MS = 3000;

export function redisRunner(link: Link, name: string, tell: (note: string) => void): PointRunner {
  const queue: PointQueue = new link.bullmq.Queue(name, { connection: link.connection });
  queue.on('error', () => {}); // the client reconnects, and `whilePresent` reports a long outage

  /** Says so if the sweep waits in vain, and whether it did. */
  async function hint(): Promise<boolean> {
    // Managed services forbid the CLIENT LIST behind this count.
    const workers = await queue.getWorkersCount().catch(() => queue.getActiveCount());
    if (workers === 0) tell('Waiting for a worker. Start one with: tacit worker --redis URL');
    return workers === 0;
  }

  async function tend(points: QueuedPoints, stop: AbortSignal): Promise<void> {
    let [repairAt, hintAt] = [0, performance.now() + PATIENCE_MS];
    while (points.left > 0 && !stop.aborted) {
      const before = points.left;
      if (performance.now() < repairAt) await points.collect();
      else {
        await points.repair();
        repairAt = performance.now() + REPAIR_MS;
      }
      if (!stop.aborted) await points.fill();
      if (points.left < before) hintAt = Math.max(hintAt, performance.now() + PATIENCE_MS);
      else if (performance.now() > hintAt)
        hintAt = (await hint()) ? Infinity : performance.now() + PATIENCE_MS;
      if (points.left > 0) await sleep(POLL_MS);
    }
  }

  return async (sweep, wanted, done) => {
    const points = new QueuedPoints(link, queue, sweep, wanted, done);
    await clearingUp(
      (stop) => whilePresent(link, points.keys, stop, () => tend(points, stop)),
      () => points.withdraw(),
    );
  };
}
