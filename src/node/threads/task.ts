// The work that a thread can be given. The main thread does it in just the same way.
import { compareWith, type Comparison } from '../../experiments/compare.js';
import { inTurn, runJob, type Job, type JobResult } from '../../experiments/jobs.js';
import type { Advance } from '../../experiments/tally.js';
import { InputError, messageOf } from '../../model/errors.js';
import { experimentFrom, type JobSpec } from '../job-spec.js';

/** One job of a comparison or, without `job`, the whole comparison. */
export interface Task {
  readonly spec: JobSpec;
  readonly job?: Job;
}

export type ResultOf<T extends Task> = T extends { job: Job } ? JobResult : Comparison<number>;

export async function perform<T extends Task>(
  { spec, job }: T,
  advance: Advance,
): Promise<ResultOf<T>> {
  const experiment = await experimentFrom(spec);
  const result = job
    ? runJob(experiment, job, advance)
    : compareWith(experiment, inTurn(experiment));
  return (await result) as ResultOf<T>;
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
