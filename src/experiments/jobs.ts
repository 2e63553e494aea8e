// A simulation cut into jobs. The cut depends only on its size, so results do not depend on who
// runs which job.
import { RunError } from '../model/errors.js';
import { replicationSeed } from '../model/random.js';
import type { Setup } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { isPurePolicy } from '../policies/bound.js';
import { MIN_BATCHES } from '../sinks/batch-means.js';
import type { WaitCounts } from '../sinks/wait-tracker.js';
import { batchEngine } from './batch/engine.js';
import { isLongRun, WAITS_WARM_UP } from './run-size.js';
import type { Settings } from './settings.js';
import { streamEngine } from './stream-engine.js';
import { MEASURES, Tally, type Advance, type Engine } from './tally.js';

export interface NamedPolicy {
  readonly name: string;
  readonly policy: Policy<number>;
}

/** A checked comparison. */
export interface Experiment {
  readonly setup: Setup<number>;
  readonly policies: readonly NamedPolicy[];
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

/**
 * Runs an experiment's jobs on this thread, one at a time. An engine stays for the next job of the
 * same policy and length, which so finds its table built. That changes no result.
 */
export class JobRunner {
  #last: { readonly job: Job; readonly engine: Engine } | null = null;

  constructor(readonly experiment: Experiment) {}

  async run(job: Job, advance: Advance): Promise<JobResult> {
    const { setup, policies, settings } = this.experiment;
    const { slots, from, to } = job;
    const batches = batchesOf(setup, slots);
    const warmUp = isLongRun(setup.model) ? slots * WAITS_WARM_UP : 0;
    const tally = new Tally(setup, { slots, batches, waitsFrom: settings.waits ? warmUp : null });
    const sums = new Float64Array((to - from) * batches * MEASURES.length);
    const stations = new Float64Array(tally.stations.length);
    const waits: WaitCounts = new Map();
    try {
      const engine = this.#engineFor(job);
      for (let replication = from; replication < to; replication++) {
        await engine.play(replicationSeed(settings.seed, replication), tally, advance);
        sums.set(tally.sums, (replication - from) * tally.sums.length);
        for (let at = 0; at < stations.length; at++) stations[at] += tally.stations[at];
        tally.waits?.addTo(waits);
        tally.restart();
      }
    } catch (error) {
      this.close();
      throw naming(policies[job.policy].name, error);
    }
    return { sums, stations, waits: settings.waits ? waits : null };
  }

  /** Lets go of the last engine, so that its kernel can serve another. */
  close(): void {
    this.#last?.engine.close?.();
    this.#last = null;
  }

  #engineFor(job: Job): Engine {
    const last = this.#last;
    if (last?.job.policy === job.policy && last.job.slots === job.slots) return last.engine;
    this.close();
    const { setup, policies, settings } = this.experiment;
    const { policy } = policies[job.policy];
    const workload = { slotsInAll: job.slots * (job.to - job.from), waits: settings.waits };
    const engine =
      settings.engine !== 'stream' && isPurePolicy(policy)
        ? batchEngine(setup, policy, workload)
        : streamEngine(setup, policy, settings.decisionTimeout);
    this.#last = { job, engine };
    return engine;
  }
}

/** Runs the jobs on this thread. */
export function inTurn(experiment: Experiment): Runner {
  return async (jobs, advance) => {
    const runner = new JobRunner(experiment);
    const results: JobResult[] = [];
    for (const job of jobs) results.push(await runner.run(job, advance));
    runner.close();
    return results;
  };
}
