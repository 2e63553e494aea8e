import { KEEP } from '../../model/actions.js';
import { actionCode } from '../../model/types.js';
import type { BoundPolicy } from '../../policies/bound.js';

/** A policy's states at two stations, numbered as they are met and merged by key. */
export class PolicyStates {
  readonly all: unknown[] = [];
  /** The characters of all keys. Long keys stand for large states. */
  keyLength = 0;
  readonly #policy: BoundPolicy;
  readonly #numbers = new Map<unknown, number>();
  /** For each state, the next one after each pair of actions; -1 until it is asked for. */
  readonly #successors: number[] = [];

  constructor(policy: BoundPolicy) {
    this.#policy = policy;
  }

  numberOf(state: unknown): number {
    const key = this.#policy.key(state);
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    if (typeof key === 'string') this.keyLength += key.length;
    this.#numbers.set(key, this.all.length);
    this.#successors.push(-1, -1, -1, -1);
    return this.all.push(state) - 1;
  }

  next(number: number, to: Int32Array): number {
    const at = 4 * number + actionCode(+(to[0] !== KEEP), +(to[1] !== KEEP));
    if (this.#successors[at] < 0) {
      this.#successors[at] = this.numberOf(this.#policy.next(this.all[number], to));
    }
    return this.#successors[at];
  }
}
