// What a sweep and its workers keep in Redis. A queued job only names a point: the sweep that it
// belongs to is stored once, and a lease shows that someone still waits for it.
import type { Queue } from 'bullmq';
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { VERSION } from '../version.js';

/** The package's version, and that of this layout. */
const JOB_VERSION = `${VERSION}/2`;

const queuedJobSchema = z.object({
  version: z.literal(JOB_VERSION),
  /** The sweep's fingerprint. */
  experiment: z.string().regex(/^x\w+$/),
  /** One run of `tacit sweep`. Identical sweeps that run together differ in this. */
  run: z.string().regex(/^\w+$/),
  point: z.int().nonnegative(),
});

export type QueuedJob = z.infer<typeof queuedJobSchema>;
export type Run = Pick<QueuedJob, 'experiment' | 'run'>;

export function queuedJobOf({ experiment, run }: Run, point: number): QueuedJob {
  return { version: JOB_VERSION, experiment, run, point };
}

export function readQueuedJob(data: unknown): QueuedJob {
  const job = queuedJobSchema.safeParse(data).data;
  if (job) return job;
  throw new InputError(
    `a worker has tacit-routing ${VERSION}, and the job is not from that version. Install one version on all machines.`,
  );
}

export interface Keys {
  /** Expires within seconds of the run's end, however it ends. */
  readonly lease: string;
  /** The stored sweep, as a hash of numbered pieces. */
  readonly sweep: string;
  /** A hash of finished points by `RUN-POINT`, shared by all runs of one experiment. */
  readonly results: string;
}

/** The keys lie beside the queue's own, so that one rule of access covers all. */
export function keysOf(queue: Pick<Queue, 'toKey'>, { experiment, run }: Run): Keys {
  return {
    lease: queue.toKey(`lease:${run}`),
    sweep: queue.toKey(`sweep:${run}`),
    results: queue.toKey(`results:${JOB_VERSION}:${experiment}`),
  };
}
