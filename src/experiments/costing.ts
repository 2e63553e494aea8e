// Gets each policy's row, exactly or by simulation. The order of the work changes no figure.
import { Budget } from '../exact/budget.js';
import type { Evaluation } from '../exact/exact-cost.js';
import { lowerBoundOf, type LowerBound } from '../exact/lower-bound.js';
import { stationsOf } from '../model/types.js';
import type { BoundPolicy } from '../policies/bound.js';
import { isYardstick } from '../policies/yardstick.js';
import { ANY_POLICY } from '../sinks/system.js';
import { attemptExact, boundOf, WatchedBudget, type ToSimulate } from './exact-attempt.js';
import { exactFigures, simulatedFigures } from './figures.js';
import { excessWidth } from './growth.js';
import type { Experiment, Runner } from './jobs.js';
import type { PolicyResult } from './results.js';
import { Sampler, type Progress } from './sampling.js';
import { giveTurn, turnIsDue } from './turns.js';

/** Follows a comparison while it runs. */
export interface Watcher {
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of each row as soon as it has figures, and again when they change. Quick rows come first. */
  readonly onRow?: (row: PolicyResult) => void;
}

/** Where rows are watched, the milliseconds after which work counts as slow, and is put off. */
const SLOW = { exact: 200, simulation: 1500 };

class PutOff extends Error {}

export class Costing {
  readonly bounds: readonly (BoundPolicy | null)[];
  /** By the number of the policy. */
  readonly attempts = new Map<number, Evaluation<number> | ToSimulate>();
  readonly sampler: Sampler;

  constructor(
    private readonly experiment: Experiment,
    run: Runner,
    private readonly watcher: Watcher,
  ) {
    this.bounds = experiment.policies.map((policy) => boundOf(experiment, policy));
    const traits = this.bounds.map((bound) => {
      // Beyond two stations, a target may be drawn.
      const random =
        bound?.random || (stationsOf(experiment.setup.model) > 2 && !bound?.neverSends);
      return bound ? { neverSends: bound.neverSends, random } : ANY_POLICY;
    });
    this.sampler = new Sampler(experiment, traits, run, (progress) =>
      watcher.onProgress?.(progress),
    );
  }

  async costAll(): Promise<void> {
    const { policies, settings } = this.experiment;
    const hurried = this.watcher.onRow !== undefined && policies.length > 1;
    const all = [...policies.keys()];
    const simulated = (policy: number): boolean => 'because' in (this.attempts.get(policy) ?? {});

    for (const policy of all) await this.#attempt(policy, hurried ? SLOW.exact : Infinity);
    const times = new Map<number, number>();
    for (const policy of hurried ? all.filter(simulated) : []) {
      times.set(policy, await this.sampler.timeOf(policy));
      if ((times.get(policy) ?? 0) < SLOW.simulation) await this.#simulate(policy);
    }
    for (const policy of all) if (!this.attempts.has(policy)) await this.#attempt(policy, Infinity);
    const byTime = all.toSorted((a, b) => (times.get(a) ?? 0) - (times.get(b) ?? 0));
    for (const policy of byTime.filter(simulated)) await this.#simulate(policy);

    for (const [policy, attempt] of settings.waits ? this.attempts : [])
      if ('cost' in attempt && attempt.cost !== null) await this.#simulate(policy);
    if (settings.precision !== null) await this.sampler.sharpen(settings.precision);
  }

  async lowerBound(): Promise<LowerBound> {
    const { setup, policies } = this.experiment;
    return lowerBoundOf(setup, await this.#begin('finding the lower bound', policies.length));
  }

  rowOf(number: number): PolicyResult {
    const { policies, settings } = this.experiment;
    const { name, policy } = policies[number];
    const head = { policy: name, ...(isYardstick(policy) && { yardstick: true as const }) };
    const [attempt, sample] = [this.attempts.get(number), this.sampler.samples.get(number)];
    if (attempt && 'cost' in attempt) return { ...head, ...exactFigures(attempt, sample) };
    if (!sample) throw new Error(`${name} has not been costed`);
    const figures = simulatedFigures(sample);
    if (settings.precision === null || excessWidth(sample, settings.precision) <= 1)
      return { ...head, ...figures };
    const short =
      'The largest simulation did not reach the precision. Ask for less, or raise its size.';
    return { ...head, ...figures, advice: [short, figures.advice].filter(Boolean).join(' ') };
  }

  /** Announces an exact computation, and gives its budget. */
  async #begin(task: string, step: number, milliseconds = Infinity): Promise<Budget> {
    const { policies, settings } = this.experiment;
    const progress = { task, done: step / (policies.length + 1) };
    this.watcher.onProgress?.(progress);
    if (turnIsDue()) await giveTurn();
    if (!this.watcher.onRow) return new Budget(settings.maxStates);
    const deadline = performance.now() + milliseconds;
    return new WatchedBudget(settings.maxStates, () => {
      if (performance.now() > deadline) throw new PutOff();
      this.watcher.onProgress?.(progress);
    });
  }

  async #attempt(number: number, milliseconds: number): Promise<void> {
    const policy = this.experiment.policies[number];
    const budget = await this.#begin(`evaluating ${policy.name}`, this.attempts.size, milliseconds);
    try {
      const attempt = attemptExact(this.experiment, policy, this.bounds[number], budget);
      this.attempts.set(number, attempt);
      if ('cost' in attempt) this.watcher.onRow?.(this.rowOf(number));
    } catch (error) {
      if (!(error instanceof PutOff)) throw error;
    }
  }

  async #simulate(policy: number): Promise<void> {
    if (this.sampler.samples.has(policy)) return;
    await this.sampler.settle(policy);
    this.watcher.onRow?.(this.rowOf(policy));
  }
}
