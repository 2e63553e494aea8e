import { Budget } from '../exact/budget.js';
import { exactCost, unstableCost, type Evaluation } from '../exact/evaluate.js';
import { instability } from '../exact/stability.js';
import { LimitError } from '../model/errors.js';
import { bind, isPurePolicy, type BoundPolicy } from '../policies/bound.js';
import { naming, type Experiment, type NamedPolicy } from './jobs.js';
import { isLongRun } from './run-size.js';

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

/** Null for a controller. */
export function boundOf({ setup }: Experiment<number>, { name, policy }: NamedPolicy<number>): BoundPolicy | null {
  if (!isPurePolicy(policy)) return null;
  try {
    return bind(policy, setup.model);
  } catch (error) {
    throw naming(name, error);
  }
}

/** The "why" of "No exact cost: why. What to do." */
function reasonIn(advice: string): string {
  return /^No exact cost: (.*?)\.(?: [A-Z]|$)/s.exec(advice)?.[1] ?? advice;
}

/** The policy's exact cost, a proof that it has none, or why it is left to simulation. */
export function attemptExact(
  { setup, settings: { method } }: Experiment<number>,
  { name, policy }: NamedPolicy<number>,
  bound: BoundPolicy | null,
  budget: Budget,
): Evaluation | ToSimulate {
  const reason = isLongRun(setup.model) && instability(setup.model as never, bound?.neverSends ?? false);
  if (reason) return unstableCost(reason);
  if (method === 'simulate') return { because: null };
  if (!isPurePolicy(policy)) return { because: 'a controller has no exact cost' };
  try {
    const evaluation = exactCost(setup as never, policy as never, budget);
    if (evaluation.cost !== null || evaluation.unstable || method === 'exact') return evaluation;
    return { because: reasonIn(evaluation.advice) };
  } catch (error) {
    if (!(error instanceof LimitError)) throw naming(name, error);
    if (method === 'auto') return { because: reasonIn(error.message) };
    throw new LimitError(`${name}: ${error.message}`);
  }
}
