// What the helpers know about the rules that they make, beyond the public interface.
import type { Prescription } from '../model/prescription.js';
import type { Model } from '../model/types.js';

/** What a station has seen of its own queue by the moment of decision. */
export interface OwnQueue {
  /** Its length when the slot opened. */
  readonly queue: number;
  /** The jobs that arrived in this slot. */
  readonly arrival: number;
  /** Its length now, after the slot's departure and arrivals. */
  readonly ready: number;
}

/** The lengths that a queue is known, or guessed, to lie between. */
export interface Range {
  readonly lowest: number;
  readonly highest: number;
}

/** All there is to a rule that pairs stations off by their ranges, for a kernel that plays it. */
export interface Pairs {
  /** The lowest threshold of a group. */
  readonly least: number;
  /** The ranges of slot 0. */
  readonly ranges: readonly Range[];
  /** The arrivals and departures that shorten a range most, those that lengthen it most, its cap. */
  widening(station: number): Int32Array;
}

/** All stations' decisions along one run. It changes in place, and targets may be `KEEP`. */
export interface Player {
  decide(queues: Int32Array, arrivals: Int32Array, ready: Int32Array, to: Int32Array): void;
  /** Moves on to the next slot. */
  learn(to: Int32Array): void;
  readonly pairs?: Pairs;
}

/** These hold only as long as nobody replaces the rule's `sends`. */
interface DecisionTraits<State> {
  prescribe?(state: State, station: number): Prescription;
  /** Whether a prescription may have a chance between 0 and 1. */
  readonly random?: boolean;
  /** Whether it takes more than two stations. */
  readonly manyStations?: boolean;
  /** The most jobs that a station can send a slot, in the long run. */
  readonly sendRate?: number;
  /** Whether its thresholds follow the highest length that a queue can have. */
  readonly followsHighest?: boolean;
  /** What a reader of its costs should know. */
  readonly notes?: readonly string[];
}

export interface Traits<State> extends DecisionTraits<State> {
  /** Makes the rule private: each station has a state of its own, which takes in what it sees. */
  observe?(state: State, seen: OwnQueue): State;
  /** Why it cannot serve `model`, if it cannot. */
  misfit?(model: Model<number>): string | null;
  /** The ranges of ready lengths that it decides on, if it keeps any. */
  ranges?(state: State): Range[] | null;
  /** A quicker way along one run, where it has one. It holds while no function is replaced. */
  player?(model: Model<number>): Player | null;
  /** Likewise, the rule that it hands every call to under `model`. */
  delegate?(model: Model<number>): unknown;
}

/** What of a rule its traits rest on. */
interface Described {
  readonly start: unknown;
  readonly sends: unknown;
  readonly next: unknown;
  readonly possible?: unknown;
}

interface Entry<State> extends Described {
  readonly traits: Traits<State>;
}

const TRAITS = Symbol.for('tacit-routing.traits');
const NONE = Object.freeze({});

/** Adds `traits` to `rule`. They survive `{ ...rule }`, as far as they still hold. */
export function withTraits<State, Subject extends Described>(
  rule: Subject,
  traits: Traits<State>,
): Subject {
  const { start, sends, next, possible } = rule;
  return Object.assign(rule, {
    [TRAITS]: { start, sends, next, possible, traits } satisfies Entry<State>,
  });
}

export function traitsOf<State>(rule: Described & { start(model: never): State }): Traits<State> {
  const entry = (rule as { [TRAITS]?: Entry<State> })[TRAITS];
  if (!entry) return NONE;
  const { traits } = entry;
  if (entry.sends !== rule.sends) return { observe: traits.observe, misfit: traits.misfit };
  return entry.start === rule.start && entry.next === rule.next && entry.possible === rule.possible
    ? traits
    : { ...traits, player: undefined, delegate: undefined };
}
