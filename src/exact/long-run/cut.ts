import type { Chain } from '../chain/chain.js';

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
    const margin = chain.stations > 2 ? 12 : 32;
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

  /** A cut whose limits are at least `factor` times these. */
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
