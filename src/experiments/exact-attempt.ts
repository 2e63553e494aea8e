import { Budget, RareEventError } from '../exact/budget.js';
import { exactCost, unstableCost, type Evaluation } from '../exact/exact-cost.js';
import { assertPure } from '../exact/purity.js';
import { instability } from '../exact/stability.js';
import { LimitError } from '../model/errors.js';
import { bind, isPurePolicy, type BoundPolicy } from '../policies/bound.js';
import { naming, type Experiment, type NamedPolicy } from './jobs.js';

/** The policy has to be simulated. `because` is null where that was asked for. */
export interface ToSimulate {
  readonly because: string | null;
}

/** The clock is read once in this many calls of a budget, and at each large payment. */
const CALLS_A_LOOK = 256;

/** A budget that lets `onWork` run, or throw, in the middle of a computation. */
export class WatchedBudget extends Budget {
  #calls = 0;

  constructor(
    maxStates: number,
    private readonly onWork: () => void,
  ) {
    super(maxStates);
  }

  override checkStates(states: number): void {
    super.checkStates(states);
    if (++this.#calls % CALLS_A_LOOK === 0) this.onWork();
  }

  override spendSteps(steps: number, ahead?: number): void {
    super.spendSteps(steps, ahead);
    if (steps >= CALLS_A_LOOK || ++this.#calls % CALLS_A_LOOK === 0) this.onWork();
  }

  override spendReduction(operations: number, numbers: number): void {
    super.spendReduction(operations, numbers);
    this.onWork();
  }
}

/** Null for a controller. A rule that is not pure is refused, unless it only runs as a stream. */
export function boundOf(
  { setup: { model }, settings }: Experiment,
  { name, policy }: NamedPolicy,
): BoundPolicy | null {
  if (!isPurePolicy(policy)) return null;
  try {
    if (settings.method !== 'simulate' || settings.engine !== 'stream') assertPure(policy, model);
    return bind(policy, model);
  } catch (error) {
    throw naming(name, error);
  }
}

/** The "why" of "No exact cost: why. What to do." */
function reasonIn(advice: string): string {
  return /^No exact cost: (.*?)\.(?: [A-Z]|$)/s.exec(advice)?.[1] ?? advice;
}

/** The policy's exact cost, why it can have no cost, or why it is left to simulation. */
export function attemptExact(
  { setup, settings: { method } }: Experiment,
  { name, policy }: NamedPolicy,
  bound: BoundPolicy | null,
  budget: Budget,
): Evaluation<number> | ToSimulate {
  const reason = instability(setup.model, bound);
  if (reason) return unstableCost(reason);
  if (method === 'simulate') return { because: null };
  if (!isPurePolicy(policy)) return { because: 'a controller has no exact cost' };
  try {
    const evaluation = exactCost(setup, policy, budget);
    const final = evaluation.cost !== null || evaluation.unstable || evaluation.rare;
    return final || method === 'exact' ? evaluation : { because: reasonIn(evaluation.advice) };
  } catch (error) {
    if (!(error instanceof LimitError)) throw naming(name, error);
    if (method === 'exact') throw new LimitError(`${name}: ${error.message}`);
    return error instanceof RareEventError
      ? { cost: null, undetermined: true, advice: error.message }
      : { because: reasonIn(error.message) };
  }
}
