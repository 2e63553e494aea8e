// Costs by pushing the distribution through one slot after another.
import { slotCost, weightAt } from '../model/cost.js';
import { entries } from '../model/door.js';
import { LimitError } from '../model/errors.js';
import type { Setup } from '../model/scenario.js';
import { RareEventError, TOLERANCE } from './budget.js';
import type { Chain } from './chain/chain.js';
import { Decisions } from './chain/decisions.js';
import { grown } from './chain/grown.js';
import { StateDistribution } from './chain/state-distribution.js';
import { Transitions } from './chain/transitions.js';
import { distributionOf, marginalsOf } from './distribution.js';
import { DroppedPaths } from './dropped-paths.js';
import { LEAST_PROBABILITY } from './far-prices.js';
import { lossesIn, sharesByKey, SlotMeans, type Solved } from './figures.js';

/** States less likely than the first of these are left out, unless that costs too much accuracy. */
const NEGLIGIBLE = [1e-20, 1e-30, 1e-50, 1e-100, LEAST_PROBABILITY];

/** What a slot costs in the budget's steps, however few states it has. */
const SLOT_OVERHEAD = 10;

/** With logs, each pattern of arrivals has its own transitions. This many are kept at a time. */
const PATTERNS_KEPT = 64;

/** A chain's transitions in each slot. */
class Schedule {
  readonly #decisions: Decisions;
  readonly #byArrivals = new Map<string | undefined, Transitions>();

  constructor(
    readonly chain: Chain,
    readonly setup: Setup<number>,
  ) {
    this.#decisions = new Decisions(chain);
  }

  /** Makes a function to ask once for each slot, in order. */
  fromStart(): (t: number) => Transitions {
    const { chain, setup } = this;
    const logs = setup.requests?.map((requests) => entries(requests, setup.door));
    return (t) => {
      const arrivals = logs?.map((entering) => entering(t));
      if (t + 1 === chain.model.horizon)
        return new Transitions(chain, new Decisions(chain, true), arrivals);
      return this.#byArrivals.get(arrivals?.join()) ?? this.#add(arrivals);
    };
  }

  #add(arrivals: number[] | undefined): Transitions {
    const kept = [...this.#byArrivals.values()];
    const held = kept.reduce((sum, transitions) => sum + transitions.entries, 0);
    if (kept.length === PATTERNS_KEPT || held > 8 * this.chain.budget.maxStates)
      this.#byArrivals.clear();
    const transitions = new Transitions(this.chain, this.#decisions, arrivals);
    this.#byArrivals.set(arrivals?.join(), transitions);
    return transitions;
  }
}

/** Makes a check, for the end of each slot, that gives up on a push that grows too fast to end. */
function watchGrowth({ automaton, budget }: Chain, slots: number): (t: number) => void {
  const sizes = [1, 1, 1];
  const spent = new Float32Array(slots);
  return (t) => {
    const size = automaton.states.length;
    sizes.push(size);
    const growth = size / (sizes.shift() as number);
    const forecast = size * growth ** (Math.min(slots - t - 2, 12) / sizes.length);
    if (size > automaton.maxStates / 20 && growth > 4 && forecast > 10 * automaton.maxStates)
      throw automaton.endless();
    // The work may grow as much again as it did since half as many slots were played.
    spent[t] = budget.stepsShare;
    budget.expectSteps((spent[t] / spent[t >> 1]) ** Math.min(Math.log2(slots / (t + 1)), 1));
  };
}

/** The discount-weighted law of the states over all slots. */
class Occupancy {
  #masses = new Float64Array(64);

  add(weight: number, { chain, states, masses, size }: StateDistribution): void {
    const sums = (this.#masses = grown(this.#masses, chain.states.size));
    for (let i = 0; i < size; i++) sums[states[i]] += weight * masses[i];
  }

  over(chain: Chain): StateDistribution {
    const distribution = new StateDistribution(chain);
    this.#masses.forEach((mass, state) => mass > 0 && distribution.add(state, mass));
    return distribution;
  }
}

function push(schedule: Schedule, watched: number, negligible: number): Solved & { scale: number } {
  const { chain } = schedule;
  const { model, budget } = chain;
  const { horizon, discount = 1 } = model;
  const slots = horizon ?? Math.ceil(Math.log(negligible) / Math.log(discount));
  budget.spendSteps(SLOT_OVERHEAD * slots);
  const transitionsAt = schedule.fromStart();
  const checkGrowth = watchGrowth(chain, slots);
  const now = new StateDistribution(chain, chain.start());
  const marginals = marginalsOf(now);
  const means = new SlotMeans(chain);
  const dropped = new DroppedPaths(chain, negligible, slots);
  const occupancy = horizon === null ? new Occupancy() : null;
  const costBySlot = new Float64Array(slots);
  let distribution = distributionOf(now);
  let [cost, scale] = [0, 0];
  for (let t = 0; t < slots; t++) {
    const transitions = transitionsAt(t);
    const rates = now.rates(transitions);
    const holdingAt = (length: number): number => model.cost(length, t);
    marginalsOf(now, marginals);
    const holding = marginals.reduce((sum, marginal) => sum + marginal.mean(holdingAt), 0);
    // Paths that weigh nothing cost nothing, even where their price has overflowed.
    if (weightAt(model, t) > 0)
      costBySlot[t] = slotCost(model, t, holding, rates[0], lossesIn(rates));
    cost += costBySlot[t];
    scale += Math.abs(costBySlot[t]);
    means.add(discount ** t, marginals, rates);
    dropped.note(t, now.dropped, marginals);
    occupancy?.add((1 - discount) * discount ** t, now);
    if (t === watched) distribution = distributionOf(now);
    if (t === slots - 1) break;
    // Without a horizon it is the discounted probability that must not be negligible.
    if (occupancy) now.advance(transitions, negligible / discount ** (t + 1), (slots - t) / 2);
    else now.advance(transitions, negligible, slots - t);
    checkGrowth(t);
  }
  const overall = occupancy?.over(chain);
  return {
    ...means.figures,
    cost,
    error: dropped.price(),
    costBySlot: overall ? null : costBySlot,
    distribution: overall ? distributionOf(overall) : distribution,
    states: chain.states.size,
    ...(overall && { shares: () => sharesByKey(chain, (visit) => overall.forEach(visit)) }),
    scale,
  };
}

/**
 * The cost over a horizon, or the discounted cost of all slots.
 * @param watched With a horizon, the slot whose law is kept.
 */
export function slotBySlot(chain: Chain, setup: Setup<number>, watched: number): Solved {
  const schedule = new Schedule(chain, setup);
  const rare = 'the cost rests on lengths that are too unlikely to compute';
  let inDoubt = false;
  for (const negligible of NEGLIGIBLE) {
    try {
      const { scale, ...solved } = push(schedule, watched, negligible);
      if (solved.error <= TOLERANCE * scale + Number.MIN_VALUE * 1e50) return solved;
      inDoubt = solved.error > 0.01 * scale && scale > 0;
    } catch (error) {
      if (inDoubt && error instanceof LimitError)
        throw new RareEventError(`${rare}: ${error.message}`);
      throw error;
    }
  }
  throw new RareEventError(rare);
}
