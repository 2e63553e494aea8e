import type { Job, Worker } from 'bullmq';
import { messageOf } from '../../model/errors.js';
import type { FileRef } from '../job-spec.js';
import type { Sweep } from '../sweep/sweep.js';
import { outcomeOf, type Outcome } from '../threads/task.js';
import { ThreadError, type Threads } from '../threads/threads.js';
import type { Link } from './connection.js';
import { keysOf, readQueuedJob } from './queued-job.js';
import { fetchText, sweepFromText } from './stored-sweep.js';

/** How long the results of a stopped sweep wait for it. */
const RESULT_SECONDS = 7 * 24 * 3600;
/** How many sweeps a worker keeps in memory, so that it fetches their logs only once. */
const KEPT_SWEEPS = 8;

export interface WorkerParts {
  readonly queue: string;
  /** The only policy files that it will run. */
  readonly files: readonly FileRef[];
  readonly threads: Threads;
  readonly tell: (note: string) => void;
}

/** Takes points from the queue until it is closed. */
export function startWorker(
  { bullmq, connection }: Link,
  { queue, files, threads, tell }: WorkerParts,
): Worker {
  const sweeps = new Map<string, Promise<Sweep | null>>();

  async function sweepUnder(key: string): Promise<Sweep | null> {
    const fetched =
      sweeps.get(key) ??
      fetchText(connection, key).then((text) => (text ? sweepFromText(text, files) : null));
    sweeps.delete(key);
    sweeps.set(key, fetched);
    if (sweeps.size > KEPT_SWEEPS) sweeps.delete([...sweeps.keys()][0]);
    if (!(await fetched)) sweeps.delete(key);
    return fetched;
  }

  /** Computes a job's point and stores its rows, unless nobody waits for them. */
  async function compute({ id, data }: Job): Promise<void> {
    const job = readQueuedJob(data);
    const keys = keysOf(worker, job);
    const sweep = (await connection.exists(keys.lease)) && (await sweepUnder(keys.sweep));
    if (!sweep) return;
    tell(`started ${id}`);
    // Always on the pool: this thread must stay free to renew the job's lock.
    const task = { spec: sweep.specAt(job.point) };
    const comparison = await threads.run(task).catch((error: unknown) => {
      if (!(error instanceof ThreadError)) throw error;
      // The fault may lie with another sweep's policy, which ran on that thread before.
      tell(`${error.message}; trying ${id} again`);
      return threads.run(task);
    });
    const result = JSON.stringify(sweep.resultAt(job.point, comparison));
    await Promise.all([
      connection.hset(keys.results, `${job.run}-${job.point}`, result),
      connection.expire(keys.results, RESULT_SECONDS),
    ]);
    tell(`finished ${id}`);
  }

  const worker = new bullmq.Worker<unknown, Outcome<never> | null>(
    queue,
    async (job) => {
      const outcome = await outcomeOf(() => compute(job));
      if ('problem' in outcome) {
        tell(`failed ${job.id}: ${outcome.problem}`);
        return outcome;
      }
      job.opts.removeOnComplete = true;
      return null;
    },
    {
      connection,
      concurrency: threads.size,
      // A killed worker's point goes to another within about 15 seconds, and up to 10 times.
      lockDuration: 10_000,
      stalledInterval: 2_500,
      maxStalledCount: 10,
    },
  );
  let lastProblem = '';
  return worker.on('error', (error) => {
    if (messageOf(error) !== lastProblem)
      tell(`Redis: ${(lastProblem = messageOf(error))}; trying again`);
  });
}
