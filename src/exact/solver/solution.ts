import type { Pair } from '../../model/types.js';
import type { Rule } from '../../policies/rule.js';
import type { Plan } from './plan.js';

/**
 * Where a search stands: still `searching`, `proved` best in its class, or stopped by `time`, by
 * `memory`, or by `size`. Over a horizon that is a belief with too many ways to split. Without one,
 * it is a graph that neither more nodes nor other ones have improved.
 */
export type SolveStatus = 'searching' | 'proved' | 'time' | 'memory' | 'size';

/** A node of a long-run policy. Both stations start at node 0, and are always at the same node. */
export interface GraphNode {
  /** The ready length from which each station sends, or null where it never does. */
  readonly thresholds: Pair<number | null>;
  /** The next slot's node when nobody, only station 0, only station 1, or both have sent. */
  readonly next: readonly number[];
  /** The share of slots spent here. A discount weighs the slots. */
  readonly share: number;
}

/**
 * The best policy found so far. Always `lowerBound <= searchBound <= cost`, and unless `maxNodes`
 * is given, `cost <= signalingCost`.
 */
export interface Solution {
  /** An ordinary rule, for this scenario. */
  readonly policy: Rule;
  /** The same policy as data. */
  readonly plan: Plan;
  /** Without a horizon, the same policy as a table. `signaling` and modified rules have none. */
  readonly graph?: readonly GraphNode[];
  /** Without a horizon, where the policy is a built-in one: its name, as `--policy` takes it. */
  readonly name?: string;
  /** Its exact cost. */
  readonly cost: number;
  /**
   * No threshold policy costs less. With `allRules`, or without a horizon, no decentralized policy
   * does.
   */
  readonly searchBound: number;
  /** The centralized optimum; `-Infinity` where it is undetermined. */
  readonly lowerBound: number;
  /** `Infinity` where it is undetermined. */
  readonly signalingCost: number;
  readonly allRules: boolean;
  readonly status: SolveStatus;
  /** Over a horizon, the number of nodes met. Without one, the number in `plan`. */
  readonly nodes: number;
}

export interface SolverLimits {
  readonly maxBytes: number;
  /** The time in milliseconds. It only shares the work out, so tests can count steps. */
  readonly now: () => number;
  /** The time at which the caller will stop. */
  readonly deadline: number;
}

/** An anytime search. */
export interface Solver {
  /** It is `time` once the deadline has passed. */
  readonly status: SolveStatus;
  /** Does a little of the work. */
  step(): void;
  solution(): Solution;
}
