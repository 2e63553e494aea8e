import { weightAt } from '../model/cost.js';
import { hasUnboundedBursts, movesOf } from '../model/events.js';
import { longestOf } from '../model/pmf.js';
import type { Model } from '../model/types.js';
import type { Chain } from './chain/chain.js';
import type { Marginal } from './distribution.js';
import { LEAST_PROBABILITY, mostGained, pricesAt } from './far-prices.js';

/** How often a cost that varies with time is asked. Beyond that, slots are priced in groups. */
const MAX_PRICES = 2e7;

/** The probability a slot of a Poisson burst that is too large to be listed. */
export function omittedBursts(model: Model<number>): number {
  return (model.bursts ?? []).reduce((sum, law) => sum + (law?.omitted ?? 0), 0);
}

/** Makes a function for the longest that `station` can be when a slot opens, under any policy. */
function reachOf(model: Model<number>, station: number): (t: number) => number {
  const capacity = model.capacity[station];
  if (model.service.some((_, at) => hasUnboundedBursts(model, at)))
    return (t) => (t === 0 ? longestOf(model.initial[station]) : capacity);
  let [jobs, arrivals] = [0, 0];
  model.initial.forEach((prior, at) => {
    jobs += longestOf(prior);
    arrivals += Math.max(...movesOf(model, at).map(({ arrival }) => arrival));
  });
  const [own, gained] = [longestOf(model.initial[station]), mostGained(model, station)];
  return (t) => Math.min(capacity, own + t * gained, jobs + t * arrivals);
}

/**
 * The paths that a push leaves out as negligible, and an estimate of their cost. Each is priced as
 * if it spent every later slot at the costliest length. Lengths beyond those that were met count
 * too, as far as they can be reached and their probability is a float: it is taken to fall from one
 * length to the next as it did, on average, among those met.
 */
export class DroppedPaths {
  readonly #chain: Chain;
  readonly #negligible: number;
  readonly #omitted: number;
  /** By slot, the probability that is missing from it, times its weight. */
  readonly #missing: Float64Array;
  readonly #shortest: number[];
  readonly #longest: number[];

  constructor(chain: Chain, negligible: number, slots: number) {
    this.#chain = chain;
    this.#omitted = omittedBursts(chain.model);
    this.#negligible = Math.max(negligible, this.#omitted);
    this.#missing = new Float64Array(slots);
    this.#shortest = chain.model.service.map(() => Infinity);
    this.#longest = chain.model.service.map(() => 0);
  }

  /** @param dropped The probability that has been left out by the opening of slot `t`. */
  note(t: number, dropped: number, marginals: readonly Marginal[]): void {
    this.#missing[t] = weightAt(this.#chain.model, t) * (dropped + t * this.#omitted);
    marginals.forEach(({ shortest, longest }, station) => {
      this.#shortest[station] = Math.min(this.#shortest[station], shortest);
      this.#longest[station] = Math.max(this.#longest[station], longest);
    });
  }

  price(): number {
    const { model, stations, policy } = this.#chain;
    const { horizon, discount = 1 } = model;
    const missing = this.#missing;
    const slots = missing.length;
    // Without a horizon the slots after the last are missing whole.
    const afterwards = horizon === null ? discount ** slots / (1 - discount) : 0;
    const all = missing.reduce((sum, part) => sum + part, afterwards);
    if (all === 0) return 0;
    let price = policy.neverSends ? 0 : all * stations * model.transferCost;
    for (let station = 0; station < stations; station++) {
      const { costliest, span } = this.#pricing(station);
      if (horizon === null || model.cost.length < 2) {
        price += all * costliest(horizon === null ? Infinity : slots - 1);
        continue;
      }
      const group = Math.ceil((slots * span * stations) / MAX_PRICES);
      for (let last = slots - 1; last >= 0; last -= group) {
        const part = missing.subarray(Math.max(0, last + 1 - group), last + 1);
        const mass = part.reduce((sum, one) => sum + one, 0);
        if (mass > 0) price += mass * costliest(last);
      }
    }
    return price;
  }

  /** The largest weighted price at a station in a slot, and how many lengths that looks at. */
  #pricing(station: number): { costliest: (t: number) => number; span: number } {
    const { model } = this.#chain;
    const [shortest, longest] = [this.#shortest[station], this.#longest[station]];
    const [priceAt, reach] = [pricesAt(model, station), reachOf(model, station)];
    const decay = this.#negligible ** (1 / (longest - shortest + 1));
    const beyond = Math.floor(Math.log(LEAST_PROBABILITY / this.#negligible) / Math.log(decay)) + 1;
    const costliest = (t: number): number => {
      const last = Math.min(longest + beyond, t === Infinity ? model.capacity[station] : reach(t));
      let most = 0;
      for (let length = shortest, weight = 1; length <= last; length++) {
        most = Math.max(most, weight * priceAt(length, t));
        if (length > longest) weight *= decay;
      }
      const first = Math.max(0, shortest - beyond);
      for (let length = shortest - 1, weight = 1; length >= first; length--, weight *= decay)
        most = Math.max(most, weight * priceAt(length, t));
      return most;
    };
    return { costliest, span: longest - shortest + 2 * beyond };
  }
}
