// Howard's policy iteration within a window, for the long-run mean and for a discounted sum.
import { LimitError } from '../../model/errors.js';
import { perStation, type Pair } from '../../model/types.js';
import type { Budget } from '../budget.js';
import type { SparseGraph } from '../long-run/graph.js';
import { Reduction } from '../long-run/reduction.js';
import { Sweeps } from './sweeps.js';
import { CHOICES, type Window, type WindowOptimum } from './window.js';

/**
 * A discount is a chance a slot of starting afresh. The long run gets one too, far too small to
 * show in a cost, which gives every policy one closed class whatever the rates. State reduction
 * never subtracts, so it is not lost in rounding.
 */
const RESTART = 1e-150;
/** Slots of value iteration after each round, which carry an improvement further than a round does. */
const LOOK_AHEAD = 20;
/** The share of the cost that a choice must gain, at first, to replace another. */
const SLACK = 1e-12;
const MAX_SLACK = 1e-9;

export interface StationaryOptimum extends WindowOptimum {
  /** The choice at each ready pair. */
  readonly policy: Uint8Array;
}

/** The chain of one policy on a window's opening pairs, and a last state that starts afresh. */
class PolicyChain {
  readonly graph: SparseGraph;
  /** What a slot costs from each state. */
  readonly costs: Float64Array;
  readonly restart: number;
  readonly openingCosts: Pair<Float64Array>;
  /** For each edge that a slot takes, the ready pair that it passes. */
  readonly #via: Int32Array;

  constructor(
    readonly window: Window,
    budget: Budget,
  ) {
    const { opening, ready, model } = window;
    const restart = (this.restart = opening.size);
    const start = window.start();
    const starts = new Int32Array(restart + 2);
    const lengths = perStation(() => new Int32Array(restart + 1));
    let edges = 0;
    opening.forEach((length0, length1, state) => {
      edges += window.law(0, length0).lengths.length * window.law(1, length1).lengths.length + 1;
      starts[state + 1] = edges;
      lengths[0][state] = length0;
      lengths[1][state] = length1;
    });
    budget.checkStates(Math.max(restart, edges / 20));
    starts[restart + 1] = edges + start.reduce((sum, mass) => sum + Number(mass > 0), 0);
    const targets = new Int32Array(starts[restart + 1]).fill(restart);
    const chances = new Float64Array(targets.length);
    const via = (this.#via = new Int32Array(edges));
    const discount = model.discount ?? 1;
    let edge = 0;
    opening.forEach((length0, length1) => {
      const [first, second] = [window.law(0, length0), window.law(1, length1)];
      for (let i = 0; i < first.lengths.length; i++) {
        for (let j = 0; j < second.lengths.length; j++) {
          via[edge] = ready.index(first.lengths[i], second.lengths[j]);
          chances[edge++] = discount * first.probabilities[i] * second.probabilities[j];
        }
      }
      chances[edge++] = 1 - discount || RESTART;
    });
    start.forEach((mass, state) => {
      if (mass > 0) [targets[edge], chances[edge++]] = [state, mass];
    });
    this.graph = { size: restart + 1, starts, targets, chances, lengths };
    this.costs = new Float64Array(restart + 1);
    this.openingCosts = perStation((station) => window.openingCosts(station, 0));
  }

  follow(policy: Uint8Array): void {
    const { opening, next, prices, lowest, model } = this.window;
    const { starts, targets, chances } = this.graph;
    const [costs0, costs1] = this.openingCosts;
    opening.forEach((length0, length1, state) => {
      let paid = 0;
      for (let edge = starts[state]; edge < starts[state + 1] - 1; edge++) {
        const choice = CHOICES * this.#via[edge] + policy[this.#via[edge]];
        targets[edge] = next[choice];
        paid += chances[edge] * prices[choice];
      }
      this.costs[state] =
        costs0[length0 - lowest[0]] + costs1[length1 - lowest[1]] + paid / (model.discount ?? 1);
    });
  }
}

interface Evaluated {
  /** The mean cost of a slot. */
  readonly mean: number;
  readonly masses: Float64Array;
  /** The cost to go from each state, less that from `anchor`. */
  readonly values: Float64Array;
  readonly anchor: number;
}

/** @param guess A state that may be likely. Values are accurate only relative to a likely one. */
function evaluated(chain: PolicyChain, guess: number, budget: Budget): Evaluated {
  const { graph, costs, restart } = chain;
  budget.spendSteps(2 * graph.targets.length);
  const reduction = new Reduction(graph, [restart, guess], budget, true);
  const all = reduction.stationary().subarray(0, restart);
  let [total, likeliest] = [0, 0];
  for (let state = 0; state < restart; state++) {
    total += all[state];
    if (all[state] > all[likeliest]) likeliest = state;
  }
  if (all[guess] < 1e-3 * all[likeliest]) return evaluated(chain, likeliest, budget);
  const masses = all.map((mass) => mass / total);
  const mean = masses.reduce((sum, mass, state) => sum + mass * costs[state], 0);
  const values = reduction.relativeValues(
    costs.map((cost, state) => (state === restart ? 0 : cost - mean)),
  );
  if (!values.every(Number.isFinite)) throw new LimitError('the costs are too large to add up');
  return { mean, masses, values, anchor: guess };
}

function digestOf(policy: Uint8Array): number {
  return policy.reduce((digest, choice) => (Math.imul(digest, 1_000_003) + choice) | 0, 0);
}

/** The best stationary policy within a window. It improves `policy` in place. */
export function bestStationary(
  window: Window,
  policy: Uint8Array,
  budget: Budget,
): StationaryOptimum {
  const chain = new PolicyChain(window, budget);
  const sweeps = new Sweeps(window);
  const { discount = 1 } = window.model;
  const weight = discount === 1 ? 1 : 1 / (1 - discount);
  const met = new Set<number>();
  let guess = window.start().findIndex((mass) => mass > 0);
  // In exact arithmetic no policy comes twice. One that does was chosen by rounding.
  for (let slack = SLACK; slack <= MAX_SLACK;) {
    chain.follow(policy);
    const { mean, masses, values, anchor } = evaluated(chain, guess, budget);
    const changes: number[] = [];
    const improve = (): void =>
      sweeps.decide(values, discount, 1, policy, slack * Math.abs(mean), changes);
    improve();
    if (changes.length === 0) return { cost: weight * mean, masses, weight, policy };

    const excess: Pair<Float64Array> = [
      chain.openingCosts[0].map((cost) => cost - mean),
      chain.openingCosts[1],
    ];
    for (let slot = 0; slot < LOOK_AHEAD; slot++) {
      sweeps.expect(excess, 1, values);
      improve();
    }
    const digest = digestOf(policy);
    if (met.has(digest)) slack *= 10;
    met.add(digest);
    guess = anchor;
  }
  throw new LimitError('rounding hides which of several policies is the best');
}
