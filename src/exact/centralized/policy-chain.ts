import { LimitError } from '../../model/errors.js';
import { perStation, type Pair } from '../../model/types.js';
import type { Budget } from '../budget.js';
import type { SparseGraph } from '../long-run/graph.js';
import { Reduction } from '../long-run/reduction.js';
import { CHOICES, type Window } from './window.js';

/** The chain of one policy on a window's opening pairs, and a last state that starts afresh. */
export class PolicyChain {
  readonly graph: SparseGraph;
  /** What a slot costs from each state. */
  readonly costs: Float64Array;
  readonly restart: number;
  readonly openingCosts: Pair<Float64Array>;
  /** For each edge that a slot takes, the ready pair that it passes, and the chance of that. */
  readonly #via: Int32Array;
  readonly #likelihoods: Float64Array;

  constructor(
    readonly window: Window,
    budget: Budget,
  ) {
    const { opening, ready } = window;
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
    const likelihoods = (this.#likelihoods = new Float64Array(edges));
    let edge = 0;
    opening.forEach((length0, length1) => {
      const [first, second] = [window.law(0, length0), window.law(1, length1)];
      for (let i = 0; i < first.lengths.length; i++) {
        for (let j = 0; j < second.lengths.length; j++) {
          via[edge] = ready.index(first.lengths[i], second.lengths[j]);
          likelihoods[edge++] = first.probabilities[i] * second.probabilities[j];
        }
      }
      edge++;
    });
    start.forEach((mass, state) => {
      if (mass > 0) [targets[edge], chances[edge++]] = [state, mass];
    });
    this.graph = { size: restart + 1, starts, targets, chances, lengths };
    this.costs = new Float64Array(restart + 1);
    this.openingCosts = perStation((station) => window.openingCosts(station, 0));
  }

  /** @param restartChance The chance a slot of starting afresh. */
  follow(policy: Uint8Array, restartChance: number): void {
    const { opening, next, prices, lowest } = this.window;
    const { starts, targets, chances } = this.graph;
    const [costs0, costs1] = this.openingCosts;
    opening.forEach((length0, length1, state) => {
      chances[starts[state + 1] - 1] = restartChance;
      let paid = 0;
      for (let edge = starts[state]; edge < starts[state + 1] - 1; edge++) {
        const choice = CHOICES * this.#via[edge] + policy[this.#via[edge]];
        targets[edge] = next[choice];
        chances[edge] = (1 - restartChance) * this.#likelihoods[edge];
        paid += this.#likelihoods[edge] * prices[choice];
      }
      this.costs[state] = costs0[length0 - lowest[0]] + costs1[length1 - lowest[1]] + paid;
    });
  }
}

export interface Evaluated {
  /** The mean cost of a slot. */
  readonly mean: number;
  readonly masses: Float64Array;
  /** The cost to go from each state, less that from `anchor`. */
  readonly values: Float64Array;
  readonly anchor: number;
}

/** @param guess A state that may be likely. Values are accurate only relative to a likely one. */
export function evaluated(chain: PolicyChain, guess: number, budget: Budget): Evaluated {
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
