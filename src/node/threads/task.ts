// The work that a thread can be given. The main thread does it in just the same way.
import { compareWith, type Comparison } from '../../experiments/compare.js';
import { inTurn, JobRunner, type Job, type JobResult } from '../../experiments/jobs.js';
import type { Advance } from '../../experiments/tally.js';
import { InputError, messageOf } from '../../model/errors.js';
import { experimentFrom, type JobSpec } from '../job-spec.js';

/** One job of a comparison or, without `job`, the whole comparison. */
export interface Task {
  readonly spec: JobSpec;
  readonly job?: Job;
  /** The same for all jobs of one `spec`, which can then share an engine. */
  readonly series?: string;
}

export type ResultOf<T extends Task> = T extends { job: Job } ? JobResult : Comparison<number>;

/** What ran this thread's last job, while it is free for the next. */
let last: { readonly series?: string; readonly runner: JobRunner } | null = null;

async function resultOfJob({ spec, series }: Task, job: Job, advance: Advance): Promise<JobResult> {
  const kept = series !== undefined && last?.series === series ? last.runner : null;
  if (!kept) last?.runner.close();
  last = null;
  const runner = kept ?? new JobRunner(await experimentFrom(spec));
  const result = await runner.run(job, advance);
  last = { series, runner };
  return result;
}

export async function perform<T extends Task>(task: T, advance: Advance): Promise<ResultOf<T>> {
  if (task.job) return (await resultOfJob(task, task.job, advance)) as ResultOf<T>;
  const experiment = await experimentFrom(task.spec);
  return (await compareWith(experiment, inTurn(experiment))) as ResultOf<T>;
}

/** Runs a policy file's code, to show early that it loads. */
export interface Trial {
  readonly path: string;
}

/** A result or an error as plain data: an error's class does not survive the way between threads. */
export type Outcome<Result> =
  { readonly result: Result } | { readonly problem: string; readonly badInput: boolean };

export async function outcomeOf<Result>(work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { problem: messageOf(error), badInput: error instanceof InputError };
  }
}

export function resultOf<Result>(outcome: Outcome<Result>): Result {
  if ('result' in outcome) return outcome.result;
  throw outcome.badInput ? new InputError(outcome.problem) : new Error(outcome.problem);
}
