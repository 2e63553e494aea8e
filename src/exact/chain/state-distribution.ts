import type { Chain } from './chain.js';
import { grown } from './grown.js';
import type { Transitions } from './transitions.js';

/** A state with two stations and single arrivals has this many transitions: one step's worth. */
const TRANSITIONS_A_STEP = 9;

/** A distribution over a chain's states, which can be pushed through slots. */
export class StateDistribution {
  /** The first `size` items of `states` and `masses` are the distribution. */
  size = 0;
  states = new Int32Array(64);
  masses = new Float64Array(64);
  /** The probability that has been given up as negligible. */
  dropped = 0;

  #spare = new Int32Array(64);
  #incoming = new Float64Array(64);

  constructor(
    readonly chain: Chain,
    start: ReadonlyMap<number, number> = new Map(),
  ) {
    start.forEach((mass, state) => this.add(state, mass));
  }

  /** Adds a state that is not in the distribution yet. */
  add(state: number, mass: number): void {
    if (this.size === this.states.length) this.states = grown(this.states, this.size + 1);
    if (this.size === this.masses.length) this.masses = grown(this.masses, this.size + 1);
    this.states[this.size] = state;
    this.masses[this.size++] = mass;
  }

  forEach(visit: (state: number, mass: number) => void): void {
    for (let i = 0; i < this.size; i++) visit(this.states[i], this.masses[i]);
  }

  /** Removes the states for which `leaves` is true, and gives the probability that remains. */
  remove(leaves: (state: number, mass: number) => boolean): number {
    let kept = 0;
    let remaining = 0;
    this.forEach((state, mass) => {
      if (leaves(state, mass)) return;
      this.states[kept] = state;
      remaining += this.masses[kept++] = mass;
    });
    this.size = kept;
    return remaining;
  }

  /** The coming slot's expected transfers, then each station's losses if there can be any. */
  rates(transitions: Transitions): Float64Array {
    const { states, masses, size } = this;
    for (let i = 0; i < size; i++) transitions.need(states[i]);
    const { rates, rateCount } = transitions;
    const sums = new Float64Array(rateCount);
    for (let k = 0; k < rateCount; k++) {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += masses[i] * rates[states[i] * rateCount + k];
      sums[k] = sum;
    }
    return sums;
  }

  /**
   * Plays one slot, and pays for it.
   * @param negligible States that are no likelier than this are left out afterwards.
   * @param slotsAhead How many more slots are to come, if that is known.
   */
  advance(transitions: Transitions, negligible: number, slotsAhead = 0): void {
    const { states, masses, size, chain } = this;
    for (let i = 0; i < size; i++) transitions.need(states[i]);
    const { bounds, targets, chances } = transitions;
    const incoming = (this.#incoming = grown(this.#incoming, chain.states.size));
    const reached = grown(this.#spare, chain.states.size);
    let reachedCount = 0;
    let entries = 0;
    for (let i = 0; i < size; i++) {
      const mass = masses[i];
      const end = bounds[2 * states[i] + 1];
      let entry = bounds[2 * states[i]];
      entries += end - entry;
      for (; entry < end; entry++) {
        const target = targets[entry];
        const moved = mass * chances[entry];
        if (incoming[target] === 0 && moved > 0) reached[reachedCount++] = target;
        incoming[target] += moved;
      }
    }
    const steps = Math.max(size, entries / TRANSITIONS_A_STEP);
    chain.budget.spendSteps(steps, steps * slotsAhead);
    this.#spare = states;
    this.#collect(reached, reachedCount, negligible);
  }

  #collect(reached: Int32Array<ArrayBuffer>, reachedCount: number, negligible: number): void {
    const incoming = this.#incoming;
    const masses = (this.masses = grown(this.masses, reachedCount));
    let size = 0;
    for (let i = 0; i < reachedCount; i++) {
      const state = reached[i];
      const mass = incoming[state];
      incoming[state] = 0;
      if (mass > negligible) {
        reached[size] = state;
        masses[size++] = mass;
      } else this.dropped += mass;
    }
    this.states = reached;
    this.size = size;
  }
}
