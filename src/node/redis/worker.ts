import type { Worker } from 'bullmq';
import type { Comparison } from '../../experiments/compare.js';
import { messageOf } from '../../model/errors.js';
import type { PolicyRef } from '../job-spec.js';
import { outcomeOf, type Outcome } from '../threads/task.js';
import type { Threads } from '../threads/threads.js';
import type { Link } from './connection.js';
import { specOf } from './order.js';

export interface WorkerParts {
  readonly queue: string;
  /** The only policy files that it will run. */
  readonly policies: readonly PolicyRef[];
  readonly threads: Threads;
  readonly tell: (note: string) => void;
}

/** Takes points from the queue until it is closed. */
export function startWorker(
  { bullmq, connection }: Link,
  { queue, policies, threads, tell }: WorkerParts,
): Worker {
  const worker = new bullmq.Worker<unknown, Outcome<Comparison>>(
    queue,
    async ({ id, data }) => {
      tell(`started ${id}`);
      // Always on the pool: this thread must stay free to renew the job's lock.
      const outcome = await outcomeOf(() => threads.run({ spec: specOf(data, policies) }));
      tell('result' in outcome ? `finished ${id}` : `failed ${id}: ${outcome.problem}`);
      return outcome;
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
