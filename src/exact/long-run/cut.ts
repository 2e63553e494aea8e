import { hasUnboundedBursts, movesOf } from '../../model/events.js';
import type { Model } from '../../model/types.js';
import type { Chain } from '../chain/chain.js';

/** The most jobs that come at once. A Poisson law fades smoothly, so its rare sizes do not count. */
function largestBurst(model: Model<number>): number {
  let largest = 1;
  for (const station of model.service.keys()) {
    const least = hasUnboundedBursts(model, station) ? 1e-4 : 0;
    for (const { arrival, probability } of movesOf(model, station))
      if (probability > least) largest = Math.max(largest, arrival);
  }
  return largest;
}

/**
 * Where a chain is truncated: at a length for each station, and at a total. These are its axes.
 * A step past any limit stays put.
 */
export class Cut {
  /** @param limits Each station's, then the total's. */
  constructor(
    readonly chain: Chain,
    readonly limits: readonly number[],
  ) {}

  /** A first cut, a little above all of `states`. */
  static around(chain: Chain, states: Iterable<number>): Cut {
    // A step that stays put leaves no trace, so the largest burst must land well inside.
    const margin = (chain.stations > 2 ? 10 : 14) + 2 * largestBurst(chain.model);
    const limits = Array<number>(chain.stations + 1).fill(0);
    const cut = new Cut(chain, limits);
    for (const state of states) {
      for (let axis = 0; axis < limits.length; axis++)
        limits[axis] = Math.max(limits[axis], cut.level(state, axis) + margin);
    }
    return cut;
  }

  get totalLimit(): number {
    return this.limits[this.chain.stations];
  }

  level(state: number, axis: number): number {
    const { chain } = this;
    return axis < chain.stations
      ? chain.states.lengths[state * chain.stations + axis]
      : chain.totalLength(state);
  }

  holds(state: number): boolean {
    const { stations, states } = this.chain;
    let total = 0;
    for (let station = 0; station < stations; station++) {
      const length = states.lengths[state * stations + station];
      if (length > this.limits[station]) return false;
      total += length;
    }
    return total <= this.limits[stations];
  }

  scaled(factor: number): Cut {
    return new Cut(
      this.chain,
      this.limits.map((limit) => Math.ceil(limit * factor)),
    );
  }

  /** A cut with each limit as high as this one's and as `other`'s. */
  joined(other: Cut): Cut {
    return new Cut(
      this.chain,
      this.limits.map((limit, axis) => Math.max(limit, other.limits[axis])),
    );
  }
}
