import { hasMethods } from '../model/checks.js';
import { blame, RunError, show } from '../model/errors.js';
import {
  byThreshold,
  chanceAt,
  type Prescription,
  type Prescriptions,
} from '../model/prescription.js';
import type { Bit, Model, Pair } from '../model/types.js';
import { traitsOf } from './traits.js';

/**
 * A policy as pure functions of a state that all stations can work out. A rule runs as one
 * controller a station, is evaluated exactly, and runs in the batch engine. One written by hand is
 * for two stations; `rangeRule` and `privateRule` make rules for any number.
 *
 * `State` is the common knowledge at the moment of decision. It holds the time if the rule needs it.
 */
export interface Rule<State = unknown> {
  start(model: Model): State;
  /** Whether `station` sends with `ready` jobs. Asked only for `ready` of 1 or more. */
  sends(state: State, station: Bit, ready: number): boolean;
  /**
   * The state in the next slot, given both actions of this one.
   * @param inForce Under a modifier, what each station really followed in place of `sends`.
   */
  next(state: State, sent: Pair<Bit>, model: Model, inForce?: Prescriptions): State;
  /** Equal for states that act alike from here on. Without it, states are compared with `===`. */
  key?(state: State): string | number;
  /** For rules that track beliefs: whether `ready` can occur. A run stops when it cannot. */
  possible?(state: State, station: Bit, ready: number): boolean;
  /** The length from which each station sends, which spares asking `sends` at every length. */
  thresholds?(state: State): Pair<number>;
  /** A promise that `sends` is always false. It lets a load argument prove a queue unstable. */
  readonly neverSends?: boolean;
}

/** A rule as the engines call it, with any number of stations. */
export interface GeneralRule<State = unknown> extends Omit<
  Rule<State>,
  'start' | 'sends' | 'next' | 'possible'
> {
  /** @param station Given only to a private rule, whose state is that station's own. */
  start(model: Model<number>, station?: number): State;
  sends(state: State, station: number, ready: number): boolean;
  next(state: State, sent: readonly Bit[], model: Model<number>, inForce?: Prescriptions): State;
  possible?(state: State, station: number, ready: number): boolean;
}

export function isRule(value: unknown): value is Rule {
  return hasMethods(value, ['start', 'sends', 'next']);
}

/**
 * Adds facts about `rule.sends` as hidden properties. `{ ...rule, sends: mine }` then leaves them
 * behind, as it must: they no longer hold.
 */
export function withFacts<State>(
  rule: GeneralRule<State>,
  facts: Pick<Rule<State>, 'thresholds' | 'neverSends'>,
): GeneralRule<State> {
  for (const [name, value] of Object.entries(facts)) Object.defineProperty(rule, name, { value });
  return rule;
}

/** The state with which `station` starts. */
export function startOf<State>(
  rule: GeneralRule<State>,
  model: Model<number>,
  station: number,
): State {
  return traitsOf(rule).observe ? rule.start(model, station) : rule.start(model);
}

export function keyOf<State>(rule: GeneralRule<State>, state: State): unknown {
  return rule.key ? rule.key(state) : state;
}

/** The error for a run that has left what the common belief allows. */
export function beliefBroken(station: number, what: string): RunError {
  return new RunError(
    station,
    null,
    `${what} is impossible under the common belief. Beliefs are right only while all stations ` +
      'follow the same rule, no decision is changed downstream, and events fit the rates. ' +
      'To hold jobs back, use a modifier, which all stations learn from: cooldown(2)(signaling()), ' +
      'signaling+cooldown:2, or your own by modifier(). For other thresholds, use supportRule.',
  );
}

/** Asks a rule whether a station may send, and holds it to its contract. */
export function ask<State>(
  rule: GeneralRule<State>,
  state: State,
  station: number,
  ready: number,
): Bit {
  let answer: unknown;
  try {
    if (rule.possible?.(state, station, ready) === false)
      throw beliefBroken(station, `a ready length of ${ready}`);
    answer = ready >= 1 && rule.sends(state, station, ready);
  } catch (error) {
    throw blame('the rule', error, station, null);
  }
  if (answer === true) return 1;
  if (answer === false) return 0;
  throw new RunError(
    station,
    null,
    `the rule's sends gave ${show(answer)}. It must give true or false.`,
  );
}

/** What `rule` tells `station` to do. */
export function prescriptionOf<State>(
  rule: GeneralRule<State>,
  state: State,
  station: number,
): Prescription {
  const { prescribe } = traitsOf(rule);
  if (prescribe) return prescribe(state, station);
  if (rule.thresholds) return byThreshold(Math.max(1, rule.thresholds(state)[station]));
  return { to: null, from: 1, chance: (ready) => ask(rule, state, station, ready) };
}

/** The chance that `station` sends with `ready` jobs, under a rule that tosses a coin. */
export function askChance<State>(
  rule: GeneralRule<State>,
  state: State,
  station: number,
  ready: number,
): number {
  return ask(rule, state, station, ready) && chanceAt(prescriptionOf(rule, state, station), ready);
}
