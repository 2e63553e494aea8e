// Simulates policies on common random numbers: each for as long as its load needs, and then all
// together at larger sizes until they are precise.
import { count } from '../model/errors.js';
import type { PolicyTraits } from '../sinks/system.js';
import { firstSize, Growth, workOf } from './growth.js';
import { jobsOf, type Experiment, type JobResult, type Runner, type Size } from './jobs.js';
import { Sample } from './sample.js';

/** What a comparison is doing, and the share of that step which is done. */
export interface Progress {
  readonly task: string;
  readonly done: number;
}

export class Sampler {
  /** By the number of the policy. */
  readonly samples = new Map<number, Sample>();
  readonly #first: Size;
  readonly #growths: readonly Growth[];
  /** The result of a policy's first job, where that was run ahead. */
  readonly #trials = new Map<number, JobResult>();

  constructor(
    private readonly experiment: Experiment,
    private readonly traits: readonly PolicyTraits[],
    private readonly run: Runner,
    private readonly report: (progress: Progress) => void,
  ) {
    this.#first = firstSize(experiment);
    this.#growths = traits.map((_, policy) => new Growth(experiment, policy, this.#first));
  }

  /** Runs a policy's first job, and gives the milliseconds that all its jobs would take so. */
  async timeOf(policy: number): Promise<number> {
    const jobs = jobsOf(policy, this.#first);
    const startedAt = performance.now();
    const [result] = await this.run([jobs[0]], this.#progress(policy, this.#first));
    this.#trials.set(policy, result);
    return (performance.now() - startedAt) * jobs.length;
  }

  /** Simulates one policy, with longer runs while it needs them and may have them. */
  async settle(policy: number): Promise<void> {
    let size: Size | null = this.#first;
    while (size) size = this.#growths[policy].toSettle(await this.#simulate(policy, size));
  }

  /** Simulates the policies that have a cost again, all at one size, until each is precise. */
  async sharpen(precision: number): Promise<void> {
    for (;;) {
      const samples = [...this.samples].filter(([, { cost }]) => !('reason' in cost));
      const wanted = samples.flatMap(
        ([policy, sample]) => this.#growths[policy].toSharpen(sample, precision) ?? [],
      );
      if (wanted.length === 0) return;
      for (const [policy, { size }] of samples) {
        const most = (key: keyof Size): number =>
          Math.max(...[size, ...wanted].map((own) => own[key]));
        const next = { slots: most('slots'), replications: most('replications') };
        if (workOf(next) > workOf(size)) await this.#simulate(policy, next);
      }
    }
  }

  async #simulate(policy: number, size: Size): Promise<Sample> {
    const trial = this.#trials.get(policy);
    this.#trials.delete(policy);
    const jobs = jobsOf(policy, size);
    const advance = this.#progress(policy, size);
    if (trial) advance(size.slots * jobs[0].to);
    const rest = trial ? jobs.slice(1) : jobs;
    const results = [
      ...(trial ? [trial] : []),
      ...(rest.length > 0 ? await this.run(rest, advance) : []),
    ];
    const sample = new Sample(this.experiment.setup, this.traits[policy], size, results);
    this.samples.set(policy, sample);
    return sample;
  }

  #progress(policy: number, size: Size): (slots: number) => void {
    const { name } = this.experiment.policies[policy];
    const task = `simulating ${name}, ${count(size.replications)} runs of ${count(size.slots)} slots`;
    let played = 0;
    this.report({ task, done: 0 });
    return (slots) => this.report({ task, done: (played += slots) / (workOf(size) || 1) });
  }
}
