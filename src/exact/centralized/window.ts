// The decision process of a scheduler that sees both queues, on a finite set of their lengths.
import { afterActions, cut } from '../../model/dynamics.js';
import { movesOf, type ReadyLaw } from '../../model/events.js';
import { forEachPair, longestOf } from '../../model/pmf.js';
import { perStation, type Model, type Pair } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { Region } from './region.js';
import { largestBurst, transitionsOf } from './transitions.js';

/** Keep, station 0 sends, station 1 sends. Both sending is left out: it moves nothing. */
export const CHOICES = 3;

/** Where a window is cut short. */
export interface Cuts {
  /** Jobs beyond this total vanish, free. That can only lower a cost that rises with length. */
  readonly total: number;
  /** Queues further apart than this are brought closer, free. */
  readonly gap: number;
}

/** The best policy within a window. */
export interface WindowOptimum {
  readonly cost: number;
  /** The time that it spends at each opening pair. */
  readonly masses: Float64Array;
  /** The answer changes by at most this much for each unit of `masses` times a slot's cost. */
  readonly weight: number;
}

/** The most jobs that the system can hold after `slots` slots. */
export function largestTotal(model: Model, slots: number): number {
  const arrivals = largestBurst(model, 0) + largestBurst(model, 1);
  const start = longestOf(model.initial[0]) + longestOf(model.initial[1]);
  return Math.min(model.capacity[0] + model.capacity[1], start + (arrivals && arrivals * slots));
}

/** The lengths that some policy can give each queue in some slot. */
export function reachOf(model: Model): { low: Pair<number>; high: Pair<number> } {
  const slots = model.horizon === null ? Infinity : model.horizon - 1;
  const { initial, capacity } = model;
  return {
    low: perStation((station) => Math.max(0, initial[station].lengths[0] - 2 * slots)),
    high: perStation((station) => {
      const grown = longestOf(initial[station]) + (largestBurst(model, station) + 1) * slots;
      return Math.min(capacity[station], grown, largestTotal(model, slots));
    }),
  };
}

function areAlike(model: Model): boolean {
  const [first, second] = perStation((station) => JSON.stringify(movesOf(model, station)));
  return model.capacity[0] === model.capacity[1] && first === second;
}

function openingRegion(model: Model, { total, gap }: Cuts, folded: boolean, room: Budget): Region {
  const longerFirst = (pair: Pair<number>): Pair<number> =>
    folded && pair[0] < pair[1] ? [pair[1], pair[0]] : pair;
  const reach = reachOf(model);
  const [low, high] = [longerFirst(reach.low), longerFirst(reach.high)];
  const first = Math.max(low[0], low[1] - gap);
  const runs: Pair<number>[] = [];
  for (let length0 = first, cells = 0; length0 <= high[0]; length0++) {
    const from = Math.max(low[1], length0 - gap);
    const to = Math.min(high[1], length0 + (folded ? 0 : gap), total - length0);
    if (from > to) break;
    runs.push([from, to]);
    room.checkStates((cells += to - from + 1) / 4); // a cell is far smaller than a chain's state
  }
  return new Region(first, runs);
}

export class Window {
  /** The lengths when a slot opens. Where the stations are alike, queue 0 is the longer one. */
  readonly opening: Region;
  /** The lengths at the moment of decision. */
  readonly ready: Region;
  /** For each ready pair and choice, the opening pair that follows. */
  readonly next: Int32Array;
  /** For each ready pair and choice, its transfer and loss costs; `Infinity` if it has no job. */
  readonly prices: Float64Array;
  /** Each station's law of ready lengths, by its opening length less `lowest`. */
  readonly laws: Pair<readonly ReadyLaw[]>;
  readonly lowest: Pair<number>;
  readonly #folded: boolean;

  constructor(
    readonly model: Model,
    readonly cuts: Cuts,
    budget: Budget,
  ) {
    this.#folded = areAlike(model);
    const opening = (this.opening = openingRegion(model, cuts, this.#folded, budget));
    let longest1 = 0;
    for (let length0 = opening.low; length0 <= opening.high; length0++)
      longest1 = Math.max(longest1, opening.to(length0));
    this.lowest = [opening.low, opening.from(opening.low)];
    this.laws = perStation((station) => {
      const length = [opening.high, longest1][station] - this.lowest[station] + 1;
      budget.spendSteps(length * movesOf(model, station).length);
      const lawAt = transitionsOf(model, station);
      return Array.from({ length }, (_, i) => lawAt(this.lowest[station] + i));
    });
    this.ready = this.#readyRegion();
    budget.checkStates(this.ready.size / 5);
    this.next = new Int32Array(CHOICES * this.ready.size);
    this.prices = new Float64Array(CHOICES * this.ready.size);
    this.ready.forEach((ready0, ready1, at) => {
      for (let choice = 0; choice < CHOICES; choice++)
        this.#tabulate(ready0, ready1, choice, CHOICES * at + choice);
    });
  }

  /** The longest queue that opens a slot. */
  get longest(): number {
    return Math.max(this.opening.high, this.lowest[1] + this.laws[1].length - 1);
  }

  law(station: number, length: number): ReadyLaw {
    return this.laws[station][length - this.lowest[station]];
  }

  /** The probability of each opening pair in slot 0. */
  start(): Float64Array {
    const masses = new Float64Array(this.opening.size);
    forEachPair(this.model.initial, (length0, length1, chance) => {
      masses[this.#place(length0, length1)] += chance;
    });
    return masses;
  }

  /** For each ready pair, the choice that evens the queues out. */
  balancing(): Uint8Array {
    const policy = new Uint8Array(this.ready.size);
    this.ready.forEach((ready0, ready1, at) => {
      const choice = ready0 - ready1 >= 2 ? 1 : ready1 - ready0 >= 2 ? 2 : 0;
      const loses = this.prices[CHOICES * at + choice] > this.model.transferCost;
      policy[at] = loses ? 0 : choice;
    });
    return policy;
  }

  /** What a station's opening length costs in slot `t`, with the arrivals that it will lose. */
  openingCosts(station: number, t: number, longest = Infinity): Float64Array {
    const { cost, lossCost } = this.model;
    const [laws, lowest] = [this.laws[station], this.lowest[station]];
    const costs = new Float64Array(laws.length);
    for (let i = 0; i < laws.length && lowest + i <= longest; i++)
      costs[i] = cost(lowest + i, t) + lossCost * laws[i].losses;
    return costs;
  }

  #readyRegion(): Region {
    const { opening } = this;
    const low = this.laws[0][0].lengths[0];
    const runs = Array.from(
      { length: longestOf(this.law(0, opening.high)) - low + 1 },
      (): [number, number] => [0x7fffffff, -1],
    );
    for (let length0 = opening.low; length0 <= opening.high; length0++) {
      const from = this.law(1, opening.from(length0)).lengths[0];
      const to = longestOf(this.law(1, opening.to(length0)));
      for (const ready0 of this.law(0, length0).lengths) {
        const run = runs[ready0 - low];
        [run[0], run[1]] = [Math.min(run[0], from), Math.max(run[1], to)];
      }
    }
    return new Region(low, runs);
  }

  #tabulate(ready0: number, ready1: number, choice: number, at: number): void {
    const { capacity, transferCost, lossCost } = this.model;
    const sent0 = choice & 1;
    const sent1 = choice >> 1;
    if (sent0 > ready0 || sent1 > ready1) return void (this.prices[at] = Infinity);
    const queue0 = cut(afterActions(ready0, sent0, sent1), capacity[0]);
    const queue1 = cut(afterActions(ready1, sent1, sent0), capacity[1]);
    this.next[at] = this.#place(queue0, queue1);
    this.prices[at] =
      transferCost * (sent0 + sent1) + lossCost * (ready0 + ready1 - queue0 - queue1);
  }

  /** The opening pair that stands for two lengths. */
  #place(queue0: number, queue1: number): number {
    const total = Math.min(queue0 + queue1, this.cuts.total);
    const shorter = Math.max(
      Math.min(queue0, queue1, total >> 1),
      Math.ceil((total - this.cuts.gap) / 2),
    );
    return queue0 >= queue1 || this.#folded
      ? this.opening.nearest(total - shorter, shorter)
      : this.opening.nearest(shorter, total - shorter);
  }
}
