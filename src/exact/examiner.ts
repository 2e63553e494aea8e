import { KEEP } from '../model/actions.js';
import { show } from '../model/errors.js';
import type { BoundPolicy, PurePolicy } from '../policies/bound.js';
import type { GeneralRule } from '../policies/rule.js';
import { traitsOf } from '../policies/traits.js';
import { isYardstick } from '../policies/yardstick.js';
import { INSTEAD } from './purity.js';

export type ProblemKind = 'impure' | 'key' | 'empty-send' | 'error';

const SHORT_LENGTHS = Array.from({ length: 12 }, (_, i) => i + 1);

/** Of more stations than this, only the first are asked about lengths that they do not have. */
const STATIONS_ASKED = 8;

/** A state's data as text, or '' where it has no such form. */
function snapshot(state: unknown): string {
  try {
    return (
      JSON.stringify(state, (_, value: unknown) =>
        value instanceof Map || value instanceof Set ? [...value] : value,
      ) ?? ''
    );
  } catch {
    return '';
  }
}

/** Questions a policy about the states that trial runs meet. */
export class Examiner {
  /** For each key the first state met, which is the one that the exact engine would use. */
  readonly #firstByKey = new Map<unknown, unknown>();
  /** Each station's rule; none for a yardstick. */
  readonly #rules: readonly GeneralRule[];
  /** Whether the bound policy's state is a list, with each station's own. */
  readonly #apart: boolean;

  /** @param near Each station's present length, as it changes. */
  constructor(
    policy: PurePolicy<number>,
    readonly bound: BoundPolicy,
    public near: ArrayLike<number>,
    readonly report: (kind: ProblemKind, message: string) => void,
  ) {
    const rules = isYardstick(policy)
      ? []
      : 'start' in policy
        ? Array.from(near, () => policy)
        : policy;
    this.#rules = rules.slice(0, STATIONS_ASKED);
    this.#apart = Array.isArray(policy) || rules.some((rule) => traitsOf(rule).observe);
  }

  #own(state: unknown, station: number): unknown {
    return this.#apart ? (state as unknown[])[station] : state;
  }

  /** A station's target, and its chance of sending at short lengths and at those near its own. */
  #sending(state: unknown, station: number): string {
    const { alone } = this.bound;
    const [rule, near] = [this.#rules[station], this.near[station]];
    const chances = [...SHORT_LENGTHS, near - 1, near, near + 1].map((length) =>
      length >= 1 && rule.possible?.(this.#own(state, station), station, length) !== false
        ? alone?.chance(state, station, length)
        : 0,
    );
    return chances.some(Boolean) ? `${alone?.target(state, station)}: ${chances.join()}` : '';
  }

  /** All that can be seen of a state from outside. */
  #portrait(state: unknown): string {
    return this.#rules.map((_, station) => this.#sending(state, station)).join() + snapshot(state);
  }

  /** Calls `make` twice, and gives a state that it made. */
  twice(name: string, make: () => unknown): unknown {
    const state = make();
    const [portrait, key] = [this.#portrait(state), this.bound.key(state)];
    if (this.#portrait(state) !== portrait || !Object.is(this.bound.key(state), key)) {
      this.report(
        'impure',
        `sends or key gave two answers for the same arguments. Use no randomness, clock or outside variable. ${INSTEAD}`,
      );
    } else if (this.#portrait(make()) !== portrait) {
      this.report(
        'impure',
        `${name} gave two different states for the same arguments. Keep all that changes in the state. ${INSTEAD}`,
      );
    }
    return state;
  }

  /** Takes a step from `state`, which must leave that state as it was. */
  step(name: string, state: unknown, make: () => unknown): unknown {
    const before = this.#portrait(state);
    const after = this.twice(name, make);
    if (this.#portrait(state) !== before) {
      this.report(
        'impure',
        `${name} changed the state that it was given, or an outside variable. ${INSTEAD}`,
      );
    }
    return after;
  }

  /** The state that merging by key puts in place of `state`. */
  standIn(state: unknown): unknown {
    this.#rules.forEach((rule, station) => {
      const key: unknown = rule.key ? rule.key(this.#own(state, station)) : '';
      if (typeof key !== 'string' && typeof key !== 'number')
        this.report('key', `key gave ${show(key)}. It must give a string or a number.`);
    });
    const key = this.bound.key(state);
    if (!this.#firstByKey.has(key)) this.#firstByKey.set(key, state);
    return this.#firstByKey.get(key);
  }

  /** Whether the state that merging by key leads to acts like the true one. */
  actsAlike(state: unknown, standIn: unknown): boolean {
    const station = this.#rules.findIndex(
      (_, at) => this.#sending(state, at) !== this.#sending(standIn, at),
    );
    if (station < 0) return true;
    const [own, other] = [state, standIn].map((one) => show(this.#own(one, station)));
    this.report(
      'key',
      `key merges states that act differently: station ${station} has state ${own}, but merging leads to ${other}. Put into the key all that the rule's functions read.`,
    );
    return false;
  }

  checkPromises(state: unknown, to: ArrayLike<number>): void {
    this.#rules.forEach((rule, station) => {
      if (rule.neverSends && to[station] !== KEEP)
        this.report('error', 'the rule sent a job although neverSends is set. Remove neverSends.');
      // The helpers see to empty queues themselves.
      if (traitsOf(rule).prescribe) return;
      let sendsNothing = true;
      try {
        sendsNothing = rule.sends(this.#own(state, station), station, 0) !== true;
      } catch {
        // A rule need not be able to answer for an empty queue.
      }
      if (!sendsNothing) {
        this.report(
          'empty-send',
          `station ${station} would send from an empty queue. No job is sent then, so a next that counts on it is wrong. Require ready >= 1.`,
        );
      }
    });
  }
}
