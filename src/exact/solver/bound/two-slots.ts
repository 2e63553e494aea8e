// A harder problem than that of decision.ts, and so a higher bound: the opening lengths are made
// known only in every second slot. In the slot between, the stations know just the actions.
import { beliefAfterActions, beliefAfterEvents, chanceOfAction } from '../../../model/belief.js';
import { movesOf, readyLaw, type ReadyLaw } from '../../../model/events.js';
import { atLengths } from '../../../model/prescription.js';
import { runsOf } from '../../../model/support.js';
import type { Bit, Model, Pair, Pmf } from '../../../model/types.js';
import type { Decision } from './decision.js';

/** What is known of a queue in the second slot, after one pair of actions in the first. */
export interface Branch {
  /** Of this station's action. */
  readonly chance: number;
  readonly opening: Pmf;
  readonly ready: Pmf;
}

/** The laws of both slots, by a station's opening length. Each is worked out once. */
export class Branches {
  readonly #laws: Pair<Map<number, ReadyLaw>> = [new Map(), new Map()];
  readonly #known: Pair<Map<number, Branch>> = [new Map(), new Map()];

  constructor(readonly model: Model) {}

  readonly lawAt = (station: Bit, length: number): ReadyLaw => {
    let law = this.#laws[station].get(length);
    if (!law) this.#laws[station].set(length, (law = readyLaw(this.model, station, length)));
    return law;
  };

  /** @param sending A bit for each length of the first slot's law. */
  after(station: Bit, length: number, sending: number, actions: number): Branch {
    const key = 32 * length + 4 * sending + actions;
    let branch = this.#known[station].get(key);
    if (branch) return branch;
    const law = this.lawAt(station, length);
    const capacity = this.model.capacity[station];
    const inForce = atLengths(runsOf(law.lengths.filter((_, bit) => (sending >> bit) & 1)));
    const [sent, received] = [(actions >> station) & 1, (actions >> (1 - station)) & 1];
    const opening = beliefAfterActions(law, inForce, sent, received, capacity);
    const ready = beliefAfterEvents(opening, movesOf(this.model, station), capacity);
    branch = { chance: chanceOfAction(law, inForce, sent), opening, ready };
    this.#known[station].set(key, branch);
    return branch;
  }
}

/** The second slot: its decision, and the cost from that on which the first slot's values assume. */
export interface SecondSlot {
  readonly decision: Decision;
  assumed(length0: number, length1: number): number;
}

export class TwoSlots {
  /** What `best` chose for the first slot, as in `Decision`. */
  sending0 = 0;
  sending1 = 0;

  /** @param discount What the first slot's values have multiplied the second's by. */
  constructor(
    readonly branches: Branches,
    readonly first: Decision,
    readonly second: SecondSlot,
    readonly discount: number,
  ) {}

  /** The least expected cost from the first decision on, given the opening lengths. */
  best(length0: number, length1: number): number {
    const { first } = this;
    const law0 = this.branches.lawAt(0, length0);
    const law1 = this.branches.lawAt(1, length1);
    const informed = first.best(law0, law1);
    const [tried0, tried1] = ([this.sending0, this.sending1] = [first.sending0, first.sending1]);
    let least = informed + this.#costOfNotKnowing(length0, length1, tried0, tried1, Infinity);
    if (least <= informed + Number.EPSILON * Math.abs(informed)) return informed;
    for (let sending0 = 0; sending0 < 1 << law0.lengths.length; sending0++) {
      for (let sending1 = 0; sending1 < 1 << law1.lengths.length; sending1++) {
        const value = first.valueOf(law0, law1, sending0, sending1);
        if (value >= least || (sending0 === tried0 && sending1 === tried1)) continue;
        const room = least - value;
        const extra = this.#costOfNotKnowing(length0, length1, sending0, sending1, room);
        if (extra < room)
          [least, this.sending0, this.sending1] = [value + extra, sending0, sending1];
      }
    }
    return least;
  }

  /** What the second decision costs beyond the assumed. The sum stops once it passes `enough`. */
  #costOfNotKnowing(
    length0: number,
    length1: number,
    sending0: number,
    sending1: number,
    enough: number,
  ): number {
    let sum = 0;
    for (let actions = 0; actions < 4 && sum <= enough; actions++) {
      const one = this.branches.after(0, length0, sending0, actions);
      const other = this.branches.after(1, length1, sending1, actions);
      if (one.ready.lengths.length === 0 || other.ready.lengths.length === 0) continue;
      let assumed = 0;
      for (let i = 0; i < one.opening.lengths.length; i++) {
        for (let j = 0; j < other.opening.lengths.length; j++) {
          const chance = one.opening.probabilities[i] * other.opening.probabilities[j];
          assumed += chance * this.second.assumed(one.opening.lengths[i], other.opening.lengths[j]);
        }
      }
      const excess = this.second.decision.best(one.ready, other.ready) - assumed;
      if (excess > 0) sum += this.discount * one.chance * other.chance * excess;
    }
    return sum;
  }
}
