// A simulation cut into jobs. The cut depends only on its size, so results do not depend on who
// runs which job.
import { RunError } from '../model/errors.js';
import { replicationSeed } from '../model/random.js';
import { twoStations, type Setup } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { isPurePolicy } from '../policies/bound.js';
import { MIN_BATCHES } from '../sinks/batch-means.js';
import type { WaitCounts } from '../sinks/wait-tracker.js';
import { batchEngine } from './batch/engine.js';
import { isLongRun } from './run-size.js';
import type { Settings } from './settings.js';
import { streamEngine } from './stream-engine.js';
import { MEASURES, Tally, type Advance, type Engine } from './tally.js';

export interface NamedPolicy<N extends number = 2> {
  readonly name: string;
  readonly policy: Policy<N>;
}

/** A checked comparison. */
export interface Experiment<N extends number = 2> {
  readonly setup: Setup<N>;
  readonly policies: readonly NamedPolicy<N>[];
  readonly settings: Settings;
}

/** How much to simulate of each policy. */
export interface Size {
  readonly slots: number;
  readonly replications: number;
}

/** Replications `from` up to `to` of the experiment's policy number `policy`. */
export interface Job {
  readonly policy: number;
  readonly slots: number;
  readonly from: number;
  readonly to: number;
}

export interface JobResult {
  /** The `sums` of each replication's `Tally`, one after the other. */
  readonly sums: Float64Array;
  /** The `stations` of the tallies, summed over the replications. */
  readonly stations: Float64Array;
  readonly waits: WaitCounts | null;
}

/** Runs jobs, and gives their results in the same order. */
export type Runner = (jobs: readonly Job[], advance: Advance) => Promise<JobResult[]>;

const JOBS_A_POLICY = 20;

/** In the long run, waits count only after this share of a replication. */
const WAITS_WARM_UP = 0.1;

export function jobsOf(policy: number, { slots, replications }: Size): Job[] {
  const jobs = Math.min(JOBS_A_POLICY, replications);
  const start = (job: number): number => Math.floor((replications * job) / jobs);
  return Array.from({ length: jobs }, (_, job) => ({
    policy,
    slots,
    from: start(job),
    to: start(job + 1),
  }));
}

export function batchesOf({ model }: Setup<number>, slots: number): number {
  return isLongRun(model) ? Math.min(MIN_BATCHES, slots) : 1;
}

/** Says which policy a `RunError` is about. */
export function naming(name: string, error: unknown): unknown {
  if (error instanceof RunError) error.message = `${name}: ${error.message}`;
  return error;
}

function engineFor(
  { setup, settings }: Experiment<number>,
  policy: Policy<number>,
  advance: Advance,
): Engine {
  return settings.engine !== 'stream' && isPurePolicy(policy)
    ? batchEngine(setup, policy, advance)
    : streamEngine(
        twoStations(setup, 'the stream engine'),
        policy as Policy,
        settings.decisionTimeout,
        advance,
      );
}

export async function runJob(
  experiment: Experiment<number>,
  { policy: number, slots, from, to }: Job,
  advance: Advance,
): Promise<JobResult> {
  const { setup, policies, settings } = experiment;
  const { name, policy } = policies[number];
  const batches = batchesOf(setup, slots);
  const warmUp = isLongRun(setup.model) ? slots * WAITS_WARM_UP : 0;
  const tally = new Tally(setup, { slots, batches, waitsFrom: settings.waits ? warmUp : null });
  const sums = new Float64Array((to - from) * batches * MEASURES.length);
  const stations = new Float64Array(tally.stations.length);
  const waits: WaitCounts = new Map();
  let engine: Engine | undefined;
  try {
    engine = engineFor(experiment, policy, advance);
    for (let replication = from; replication < to; replication++) {
      await engine.play(replicationSeed(settings.seed, replication), tally);
      sums.set(tally.sums, (replication - from) * tally.sums.length);
      tally.stations.forEach((sum, at) => (stations[at] += sum));
      tally.waits?.addTo(waits);
      tally.restart();
    }
  } catch (error) {
    throw naming(name, error);
  } finally {
    engine?.close?.();
  }
  return { sums, stations, waits: settings.waits ? waits : null };
}

/** Runs the jobs on this thread. */
export function inTurn(experiment: Experiment<number>): Runner {
  return async (jobs, advance) => {
    const results: JobResult[] = [];
    for (const job of jobs) results.push(await runJob(experiment, job, advance));
    return results;
  };
}
