// What a solved chain says about the part that was cut off.
import { TOLERANCE } from '../budget.js';
import type { StateDistribution } from '../chain/state-distribution.js';
import type { Transitions } from '../chain/transitions.js';
import { marginalsOf, type Marginal } from '../distribution.js';
import { LEAST_PROBABILITY } from '../far-prices.js';
import type { Cut } from './cut.js';
import { Excursions, type Stranded } from './excursions.js';
import { farTail, type FarTail } from './far-tail.js';
import { Axis } from './tail.js';
import type { Region } from './truncated.js';

/** The slots past the cut in which a station must be able to grow, or the rule holds it where it is. */
const LOOKAHEAD = 8;

export class Beyond {
  readonly marginals: readonly Marginal[];
  /** The tails along the cut's axes; null where nothing crosses the limit. */
  readonly axes: readonly (Axis | null)[];
  /** The mean size of a slot's cost, whatever its sign, and the largest. */
  readonly scale: number;
  readonly largestCost: number;

  /** Along each axis, the highest state that a step out of the cut leads to, or -1. */
  readonly #highest: number[];
  readonly #variance: number;

  constructor(
    readonly transitions: Transitions,
    readonly distribution: StateDistribution,
    readonly cut: Cut,
  ) {
    const { stations } = cut.chain;
    const { states, masses, size } = distribution;
    this.marginals = marginalsOf(distribution);
    const highest = (this.#highest = cut.limits.map(() => -1));
    const note = (target: number): void =>
      highest.forEach((state, axis) => (highest[axis] = this.#higher(axis, state, target)));
    for (let i = 0; i < size; i++) this.#forEachExit(states[i], note);
    const axes = (this.axes = cut.limits.map((limit, axis) =>
      highest[axis] >= 0 && cut.level(highest[axis], axis) > limit ? new Axis(limit) : null,
    ));

    const costOf = this.#costs();
    let [scale, largest, jobs, squares] = [0, 0, 0, 0];
    for (let i = 0; i < size; i++) {
      const mass = masses[i];
      if (mass === 0) continue;
      const cost = costOf(states[i]);
      const total = cut.chain.totalLength(states[i]);
      scale += mass * cost;
      largest = Math.max(largest, cost);
      jobs += mass * total;
      squares += mass * total * total;
      for (let axis = 0; axis <= stations; axis++)
        axes[axis]?.add(cut.level(states[i], axis), mass, cost, total);
    }
    [this.scale, this.largestCost, this.#variance] = [scale, largest, squares - jobs ** 2];
  }

  /** The estimated cost of the lengths that no station has had, and how far to go to meet them. */
  farTails(): FarTail {
    const { model, policy, stations, mirrored } = this.cut.chain;
    const allowed = (TOLERANCE * this.scale) / stations + 1e20 * LEAST_PROBABILITY;
    const transferCost = policy.neverSends ? 0 : model.transferCost;
    let [cost, stretch] = [0, 1];
    for (let station = 0; station < stations; station++) {
      if (!this.#growsOn(mirrored ? 0 : station)) continue;
      const tail = farTail(model, station, this.marginals[station], allowed, transferCost);
      cost += tail.cost;
      stretch = Math.max(stretch, tail.stretch);
    }
    return { cost, stretch };
  }

  /** A path that leaves one of the regions across the cut and does not come back, if one is found. */
  stranded(regions: readonly Region[]): Stranded | null {
    const { chain } = this.cut;
    if (chain.stations === 1 && chain.policy.neverSends) return null; // a stable queue on its own
    const excursions = new Excursions(chain, this.cut, this.#variance);
    const homeOf = new Int32Array(chain.states.size).fill(-1);
    for (const [number, { states, home }] of regions.entries()) {
      let from = -1;
      for (let i = 0; i < states.length && from < 0; i++)
        this.#forEachExit(states[i], (target) => (from = target));
      if (from < 0) continue;
      for (const part of home) for (let i = 0; i < part.length; i++) homeOf[part[i]] = number;
      const stranded = excursions.stranded(from, (state) => homeOf[state] === number);
      if (stranded) return stranded;
    }
    return null;
  }

  /** Of two states the one that is higher along `axis`, or else in total. The first may be -1. */
  #higher(axis: number, state: number, other: number): number {
    if (state < 0) return other;
    const { cut } = this;
    const lead =
      cut.level(other, axis) - cut.level(state, axis) ||
      cut.chain.totalLength(other) - cut.chain.totalLength(state);
    return lead > 0 ? other : state;
  }

  /** Whether a station can, soon after the cut, be longer than it has been within it. */
  #growsOn(station: number): boolean {
    const { transitions, cut } = this;
    let state = this.#highest[station];
    for (let t = 0; state >= 0 && t < LOOKAHEAD; t++) {
      if (cut.level(state, station) > this.marginals[station].longest) return true;
      transitions.need(state);
      const { bounds, targets } = transitions;
      const row = targets.subarray(bounds[2 * state], bounds[2 * state + 1]);
      state = row.reduce((best, target) => this.#higher(station, best, target));
    }
    return false;
  }

  #forEachExit(state: number, visit: (target: number) => void): void {
    const { bounds, targets } = this.transitions;
    for (let entry = bounds[2 * state]; entry < bounds[2 * state + 1]; entry++)
      if (!this.cut.holds(targets[entry])) visit(targets[entry]);
  }

  /** Makes a function for the size of a slot's expected cost in a state. */
  #costs(): (state: number) => number {
    const { model, stations, states } = this.cut.chain;
    const { rates, rateCount } = this.transitions;
    const { transferCost, lossCost } = model;
    const holding = new Float64Array(
      Math.max(...this.marginals.map(({ longest }) => longest)) + 1,
    ).fill(-1);
    return (state) => {
      let cost = transferCost * rates[state * rateCount];
      for (let k = 1; k < rateCount; k++) cost += lossCost * rates[state * rateCount + k];
      for (let station = 0; station < stations; station++) {
        const length = states.lengths[state * stations + station];
        if (holding[length] < 0) holding[length] = Math.abs(model.cost(length));
        cost += holding[length];
      }
      return cost;
    };
  }
}
