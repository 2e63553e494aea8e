import { stationsOf, type Model } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { Automaton, type ChainPolicy } from './automaton.js';
import { countCombinations, nextCombination } from './combinations.js';
import { MirroredAutomaton } from './mirror.js';
import { StateTable } from './state-table.js';

/**
 * The states of a policy and a model as a Markov chain: the policy's state and all lengths. They
 * are numbered as they are met, and `Transitions` builds the steps between them.
 */
export class Chain {
  readonly stations: number;
  readonly automaton: Automaton;
  /** The states in which a slot opens. */
  readonly states: StateTable;
  /** The states at the moment of decision, with the ready lengths. */
  readonly readyStates: StateTable;

  readonly #mirror: MirroredAutomaton | null;
  readonly #picked = new Int32Array(2);

  /** @param mirrored Whether a state also stands for its mirror image. It may throw `Asymmetry`. */
  constructor(
    readonly model: Model<number>,
    readonly policy: ChainPolicy,
    readonly budget: Budget,
    readonly mirrored = false,
  ) {
    this.stations = stationsOf(model);
    // Beliefs have long keys. Over a horizon they may all fit, but in the long run they never do.
    const forever = model.horizon === null && model.discount === undefined;
    const keyRoom = forever ? budget.keyRoom / 5 : budget.keyRoom;
    this.#mirror = mirrored ? new MirroredAutomaton(policy, budget, keyRoom) : null;
    this.automaton = this.#mirror ?? new Automaton(policy, budget, keyRoom);
    const width = Math.ceil(this.stations / 8); // long lists of lengths count as several states
    this.states = new StateTable(this.stations, (size) => budget.checkStates(size * width));
    this.readyStates = new StateTable(this.stations, (size) =>
      budget.checkStates((size * width) / 2),
    );
  }

  /** The same chain with no state met yet. */
  afresh(): Chain {
    return new Chain(this.model, this.policy, this.budget, this.mirrored);
  }

  /** The states of slot 0, with their probabilities. */
  start(): Map<number, number> {
    const { initial } = this.model;
    const lists = initial.map(({ lengths }) => lengths);
    this.budget.checkStates(countCombinations(lists));
    const start = new Map<number, number>();
    const digits = new Int32Array(this.stations);
    do {
      const lengths = digits.map((digit, station) => lists[station][digit]);
      const mass = initial.reduce((all, prior, at) => all * prior.probabilities[digits[at]], 1);
      const state = this.numberIn(this.states, 0, lengths);
      start.set(state, (start.get(state) ?? 0) + mass);
    } while (nextCombination(digits, lists));
    return start;
  }

  /** The number of a state in one of the two tables. Throws a `LimitError` if it does not fit. */
  numberIn(table: StateTable, ruleState: number, lengths: Int32Array): number {
    if (!this.#mirror) return table.numberOf(ruleState, lengths);
    return table.numberOf(this.#mirror.pick(ruleState, lengths, this.#picked), this.#picked);
  }

  /** The state in which a slot opens with these, or -1 if it has not been met. */
  find(policyState: unknown, lengths: Int32Array): number {
    const ruleState = this.automaton.find(policyState);
    if (ruleState < 0) return -1;
    if (!this.#mirror) return this.states.find(ruleState, lengths);
    return this.states.find(this.#mirror.pick(ruleState, lengths, this.#picked), this.#picked);
  }

  /** The policy's own state within `state`. */
  policyState(state: number): unknown {
    return this.automaton.states[this.states.ruleStates[state]];
  }

  /** The keys of the policy's states for which `state` stands, each with an equal share. */
  keysOf(state: number): unknown[] {
    const own = this.states.ruleStates[state];
    const numbers = this.#mirror ? [own, this.#mirror.images[own]] : [own];
    return numbers.map((number) => this.automaton.keys[number]);
  }

  totalLength(state: number): number {
    const { lengths } = this.states;
    let total = 0;
    for (let at = state * this.stations, end = at + this.stations; at < end; at++)
      total += lengths[at];
    return total;
  }
}
