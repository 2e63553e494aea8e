import { optional, refuse, wholeNumber } from '../model/checks.js';
import { setupOf, type Scenario } from '../model/scenario.js';
import { isPurePolicy, type PurePolicy } from '../policies/bound.js';
import { Budget } from './budget.js';
import { exactCost, type Evaluation } from './exact-cost.js';
import { assertPure } from './purity.js';

export type { Evaluation };

export interface ExactOptions<N extends number = 2> extends Scenario<N> {
  /** The size of the largest chain to build. Default 1,000,000, which needs under 1 GB. */
  readonly maxStates?: number;
}

export interface EvaluateOptions<N extends number = 2> extends ExactOptions<N> {
  /** A rule, one rule for each station, or a yardstick. */
  readonly policy: PurePolicy<N>;
  /** With a horizon, the slot that `distribution` describes. Default: the last. */
  readonly distributionAt?: number;
}

/** Keys that the exact functions pass over, so that the options of a run can be given as they are. */
export const EXACT_KEYS = ['policy', 'seed', 'maxStates'] as const;

/**
 * The cost of a rule from its Markov chain, to a relative error of about 1e-10.
 *
 * Without a horizon `cost` is null where the queues are unstable, or the chain did not settle
 * within `maxStates`. A horizon that needs more throws a `LimitError`, and a rule that is seen not
 * to be pure a `RunError`.
 *
 * @example
 * evaluate({ arrival: 0.4, service: 0.5, cost: 'quadratic', policy: signaling() }).cost; // 8.0601916…
 */
export function evaluate(options: EvaluateOptions): Evaluation;
export function evaluate(options: EvaluateOptions<number>): Evaluation<number>;
export function evaluate(options: EvaluateOptions): Evaluation;
export function evaluate(options: EvaluateOptions<number>): Evaluation<number> {
  const setup = setupOf(options, [...EXACT_KEYS, 'distributionAt']);
  if (!isPurePolicy(options.policy)) {
    refuse(
      'policy',
      'exact costs need a rule such as signaling(), one rule for each station, or a yardstick. A controller is judged by simulation: use compare.',
    );
  }
  const { horizon } = setup.model;
  if (horizon === null && options.distributionAt !== undefined)
    refuse('distributionAt', 'needs a horizon. Set one above that slot.');
  const watched = optional(
    options,
    'distributionAt',
    wholeNumber(0, Math.max((horizon ?? 0) - 1, 0)),
    undefined,
  );
  const budget = Budget.from(options);
  assertPure(options.policy, setup.model);
  return exactCost(setup, options.policy, budget, { watched });
}
