import { KEEP } from '../../model/actions.js';
import { count, LimitError } from '../../model/errors.js';
import type { BoundPolicy } from '../../policies/bound.js';
import type { Budget } from '../budget.js';

/** What a chain needs of a policy. */
export type ChainPolicy = Pick<
  BoundPolicy,
  'start' | 'key' | 'observe' | 'choices' | 'next' | 'neverSends'
>;

/** What each station may do. */
export type Choices = ReturnType<BoundPolicy['choices']>;

/** How far to follow object states that have no key. They never merge, and may grow without end. */
const KEYLESS_DEPTH = 2000;

/** What asking a rule for a state costs for each pair of stations, in the budget's steps. */
const STEPS_TO_ASK = 20;

/** A policy's states, numbered as they are met and merged by key. State 0 is the start. */
export class Automaton {
  readonly states: unknown[] = [];
  readonly keys: unknown[] = [];
  /** The most states that there may be. */
  readonly maxStates: number;

  readonly #policy: ChainPolicy;
  readonly #budget: Budget;
  readonly #numbers = new Map<unknown, number>();
  readonly #successors: (Map<number | string, number> | undefined)[] = [];
  readonly #depths: number[] = [];
  #keyRoom: number;

  /** @param keyRoom The characters that all keys may have together. */
  constructor(policy: ChainPolicy, budget: Budget, keyRoom: number = budget.keyRoom) {
    this.#policy = policy;
    this.#budget = budget;
    this.maxStates = budget.maxStates / 10;
    this.#keyRoom = keyRoom;
    this.#number(policy.start(), 0);
  }

  /** The number of the state that acts like `state`, or -1 if none has been met. */
  find(state: unknown): number {
    return this.#numbers.get(this.#policy.key(state)) ?? -1;
  }

  /** The state once each station has seen its own queue. */
  observe(state: number, queues: Int32Array, arrivals: Int32Array, ready: Int32Array): number {
    const { observe } = this.#policy;
    if (!observe) return state;
    this.#budget.spendSteps(4 * ready.length);
    return this.#number(observe(this.states[state], queues, arrivals, ready), this.#depths[state]);
  }

  choices(state: number, ready: Int32Array): Choices {
    return this.#policy.choices(this.states[state], ready);
  }

  /** @param to Each station's target, or `KEEP`. */
  next(state: number, to: Int32Array): number {
    const successors = (this.#successors[state] ??= new Map());
    const code = codeOf(to);
    let next = successors.get(code);
    if (next === undefined) {
      this.#budget.spendSteps(STEPS_TO_ASK * to.length * Math.min(to.length, 8));
      next = this.#number(this.#policy.next(this.states[state], to), this.#depths[state] + 1);
      successors.set(code, next);
    }
    return next;
  }

  #number(state: unknown, depth: number): number {
    const key = this.#policy.key(state);
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    if (typeof key === 'string') this.#keyRoom -= key.length;
    const keyless = typeof key === 'object' && key !== null;
    if (
      this.states.length >= this.maxStates ||
      this.#keyRoom < 0 ||
      (keyless && depth > KEYLESS_DEPTH)
    ) {
      throw this.endless();
    }
    this.#numbers.set(key, this.states.length);
    this.keys.push(key);
    this.#successors.push(undefined);
    this.#depths.push(depth);
    return this.states.push(state) - 1;
  }

  /** The error for a rule whose states do not repeat. */
  endless(): LimitError {
    const key = this.keys.at(-1);
    const keyless = typeof key === 'object' && key !== null;
    const why = keyless ? ', because they are objects and the rule has no key' : '';
    return new LimitError(
      `the rule's states keep changing after ${count(this.states.length)}${why}`,
    );
  }
}

/** Equal for equal targets. */
function codeOf(to: Int32Array): number | string {
  if (to.length > 12) return to.join();
  let code = 0;
  for (let station = 0; station < to.length; station++)
    code = code * (to.length + 1) + to[station] - KEEP;
  return code;
}
