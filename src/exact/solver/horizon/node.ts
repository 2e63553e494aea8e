import type { Pair } from '../../../model/types.js';
import { atMost } from '../order.js';
import type { Marginal, Split } from './marginals.js';
import type { Fallback } from '../plan.js';

/** A split for each station, with the nodes that the four pairs of actions lead to. */
export interface Choice {
  readonly splits: Pair<Split>;
  /** The expected cost from this decision to the next. */
  readonly cost: number;
  /** A bound on the whole cost, which can be above what the children's bounds give at first. */
  readonly bound: number;
  /** By `actionCode`. A child is null where its chance is 0, or the horizon has come. */
  readonly chances: readonly number[];
  readonly children: readonly (SearchNode | null)[];
}

/** A slot and the two common beliefs in it. Bounds are on the cost from its decision onwards. */
export class SearchNode {
  /** No policy of the class searched does better. */
  lower: number;
  /** The cost of `best`, or of the fallback while that is null. */
  upper: number;
  best: Choice | null = null;
  /** The choices that have children and may still be the best. */
  open: Choice[] | null = null;
  /**
   * The choices without children, as pairs of numbers: a bound and an index into the splits. The
   * most promising comes last. Null until the node is expanded.
   */
  untried: number[] | null = null;

  constructor(
    readonly t: number,
    readonly first: Marginal,
    readonly second: Marginal,
    bound: number,
    readonly fallback: Fallback,
    readonly fallbackCost: number,
    readonly cancellation: number,
  ) {
    this.lower = atMost(bound, fallbackCost, cancellation);
    this.upper = fallbackCost;
  }

  /** Differences below this are rounding. */
  get slack(): number {
    return 1e-12 * Math.abs(this.upper);
  }

  get gap(): number {
    const gap = this.upper - this.lower;
    return gap > this.slack ? gap : 0;
  }

  /** The least bound among the untried choices. */
  get untriedBound(): number {
    return this.untried?.length ? this.untried[this.untried.length - 2] : Infinity;
  }

  /** Takes in its children's bounds, and gives the open choice with the least, if none untried has less. */
  refresh(): Choice | null {
    if (!this.open) return null;
    let least = this.untriedBound;
    let promising: Choice | null = null;
    let kept = 0;
    for (const choice of this.open) {
      let [lower, upper] = [choice.cost, choice.cost];
      for (let actions = 0; actions < 4; actions++) {
        const child = choice.children[actions];
        if (!child) continue;
        lower += choice.chances[actions] * child.lower;
        upper += choice.chances[actions] * child.upper;
      }
      lower = atMost(Math.max(lower, choice.bound), upper, this.cancellation);
      if (upper < this.upper - (choice === this.best ? 0 : this.slack))
        [this.upper, this.best] = [upper, choice];
      if (lower >= this.upper) continue;
      this.open[kept++] = choice;
      if (lower <= least) [least, promising] = [lower, choice];
    }
    this.open.length = kept;
    // The choices that were dropped cost `upper` or more.
    this.lower = atMost(
      Math.max(this.lower, Math.min(least, this.upper)),
      this.upper,
      this.cancellation,
    );
    return promising;
  }
}
