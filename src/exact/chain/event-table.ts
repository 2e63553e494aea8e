import { forEachPair } from '../../model/pmf.js';
import {
  perStation,
  STATIONS,
  type Bit,
  type Model,
  type Pair,
  type Pmf,
} from '../../model/types.js';
import type { Joint } from '../../policies/joint.js';
import type { Budget } from '../budget.js';
import { Automaton } from './automaton.js';
import { grown } from './grown.js';
import { EVENT_CODES, lawOf, Slot, type Law } from './slot.js';

const EMPTY: Pmf = { lengths: [0], probabilities: [1] };

/**
 * A policy and a model as a Markov chain over (common state, both lengths) when a slot opens. It
 * is built lazily: a state or an edge exists once something has asked for it.
 *
 * An edge is `state * EVENT_CODES + event`. The arrays are replaced as the chain grows, so read
 * them again after `stateOf` or `follow`.
 */
export class EventTable {
  size = 0;
  queue0 = new Int32Array(64);
  queue1 = new Int32Array(64);
  /** The state that each edge leads to, or -1 until `follow` has built it. */
  targets = new Int32Array(64 * EVENT_CODES).fill(-1);
  /** What happens along each built edge, packed as `Slot` does. */
  effects = new Uint8Array(64 * EVENT_CODES);

  readonly #automaton: Automaton;
  readonly #slot: Slot;
  #common = new Int32Array(64);
  /** An open-addressing hash table of states; -1 is a free place. */
  #places = new Int32Array(256).fill(-1);

  /** @param stations A station left out stays empty and costs nothing. */
  constructor(
    readonly model: Model,
    joint: Joint,
    readonly budget: Budget,
    readonly stations: readonly Bit[] = STATIONS,
  ) {
    this.#automaton = new Automaton(joint, budget);
    this.#slot = new Slot(model, joint.decide);
  }

  law(arrival?: Pair<number>): Law {
    return lawOf(this.model, this.stations, arrival);
  }

  /** The states of slot 0, with their probabilities. */
  start(): Map<number, number> {
    const priors = perStation((station) =>
      this.stations.includes(station) ? this.model.initial[station] : EMPTY,
    );
    this.budget.checkStates(priors[0].lengths.length * priors[1].lengths.length);
    const start = new Map<number, number>();
    forEachPair(priors, (queue0, queue1, probability) =>
      start.set(this.stateOf(0, queue0, queue1), probability),
    );
    return start;
  }

  /** The rule's own state within `state`. */
  commonState(state: number): unknown {
    return this.#automaton.states[this.#common[state]];
  }

  holdingCost(state: number, t?: number): number {
    const { cost } = this.model;
    // A station that is left out is empty, so the sum of the lengths is the other one's length.
    if (this.stations.length === 1) return cost(this.queue0[state] + this.queue1[state], t);
    return cost(this.queue0[state], t) + cost(this.queue1[state], t);
  }

  /** An edge's effects, without asking the rule for the state after it. */
  effectsOf(state: number, event: number): number {
    this.#slot.play(this.commonState(state), this.queue0[state], this.queue1[state], event);
    return this.#slot.effects;
  }

  /** The state after `event`. Throws a `LimitError`, and changes nothing, if it does not fit. */
  follow(state: number, event: number): number {
    const edge = state * EVENT_CODES + event;
    if (this.targets[edge] >= 0) return this.targets[edge];
    const effects = this.effectsOf(state, event);
    const { actions, next0, next1 } = this.#slot;
    const target = this.stateOf(this.#automaton.next(this.#common[state], actions), next0, next1);
    this.effects[edge] = effects;
    return (this.targets[edge] = target);
  }

  stateOf(common: number, queue0: number, queue1: number): number {
    const place = this.#placeOf(common, queue0, queue1);
    if (this.#places[place] >= 0) return this.#places[place];
    this.budget.checkStates(this.size + 1);
    const state = this.size++;
    if (this.size > this.queue0.length) this.#grow();
    this.#common[state] = common;
    this.queue0[state] = queue0;
    this.queue1[state] = queue1;
    this.#places[this.#placeOf(common, queue0, queue1)] = state;
    return state;
  }

  #placeOf(common: number, queue0: number, queue1: number): number {
    const mask = this.#places.length - 1;
    const hash =
      Math.imul(common, 0x9e3779b1) ^ Math.imul(queue0, 0x85ebca6b) ^ Math.imul(queue1, 0xc2b2ae35);
    for (let place = (hash ^ (hash >>> 15)) & mask; ; place = (place + 1) & mask) {
      const state = this.#places[place];
      if (state < 0) return place;
      if (
        this.#common[state] === common &&
        this.queue0[state] === queue0 &&
        this.queue1[state] === queue1
      )
        return place;
    }
  }

  #grow(): void {
    const filled = this.queue0.length;
    const room = 2 * filled;
    this.#common = grown(this.#common, room);
    this.queue0 = grown(this.queue0, room);
    this.queue1 = grown(this.queue1, room);
    this.targets = grown(this.targets, room * EVENT_CODES, -1);
    this.effects = grown(this.effects, room * EVENT_CODES);
    this.#places = new Int32Array(4 * room).fill(-1);
    for (let state = 0; state < filled; state++) {
      this.#places[this.#placeOf(this.#common[state], this.queue0[state], this.queue1[state])] =
        state;
    }
  }
}
