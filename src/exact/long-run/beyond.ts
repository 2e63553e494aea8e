// What a solved chain says about the part that was cut off.
import { TOLERANCE } from '../budget.js';
import type { StateDistribution } from '../chain/state-distribution.js';
import type { Transitions } from '../chain/transitions.js';
import { Marginals } from '../distribution.js';
import { LEAST_PROBABILITY } from '../far-prices.js';
import type { Cut } from './cut.js';
import { Excursions, type Stranded } from './excursions.js';
import { farTail, type FarTail } from './far-tail.js';
import { Axis } from './tail.js';
import type { Region } from './truncated.js';

/** A station that the cut stops at a shorter length than this is taken to be held there by the rule. */
const SHORT = 8;

export class Beyond {
  readonly marginals: Marginals;
  /** The tails along the cut's axes; null where nothing crosses the limit. */
  readonly axes: readonly (Axis | null)[];
  /** The mean size of a slot's cost, whatever its sign, and the largest. */
  readonly scale: number;
  readonly largestCost: number;

  /** Along each axis, the highest level that a step out of the cut leads to. */
  readonly #reached: number[];
  readonly #variance: number;

  constructor(
    readonly transitions: Transitions,
    readonly distribution: StateDistribution,
    readonly cut: Cut,
  ) {
    const { stations } = cut.chain;
    const { states, masses, size } = distribution;
    this.marginals = new Marginals(stations).fill(distribution);
    const reached = (this.#reached = cut.limits.map(() => -1));
    for (let i = 0; i < size; i++) {
      this.#forEachExit(states[i], (target) => {
        for (let axis = 0; axis <= stations; axis++)
          reached[axis] = Math.max(reached[axis], cut.level(target, axis));
      });
    }
    const axes = (this.axes = cut.limits.map((limit, axis) =>
      reached[axis] > limit ? new Axis(limit) : null,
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
      const longest = this.marginals.longest[station];
      if (this.#reached[mirrored ? 0 : station] < longest + (longest < SHORT ? 1 : 0)) continue;
      const tail = farTail(model, station, this.marginals, allowed, transferCost);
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
    const holding = new Float64Array(Math.max(...this.marginals.longest) + 1).fill(-1);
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
