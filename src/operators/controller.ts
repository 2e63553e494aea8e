import type { Observable, OperatorFunction } from 'rxjs';
import type { Actions } from '../model/actions.js';
import { isPlainObject, refuse } from '../model/checks.js';
import { show } from '../model/errors.js';
import type { Model, PerStation, Whole } from '../model/types.js';
import { isRule, type Rule } from '../policies/rule.js';
import { isYardstick, type Yardstick } from '../policies/yardstick.js';

/** What a station sees when it has to decide. */
export interface Observation<N extends number = 2> {
  readonly t: number;
  /** Its length when the slot opened. */
  readonly queue: number;
  /** The jobs that arrived in this slot. */
  readonly arrival: Whole<N>;
  /** Its length now, after the slot's departure and arrivals. */
  readonly ready: number;
  /** All actions of the slot before, or null in slot 0. */
  readonly previous: Actions<N> | null;
}

/** What a controller is given once, when a run starts. */
export interface ControllerContext<N extends number = 2> {
  readonly station: Whole<N>;
  readonly model: [N] extends [2] ? Model : Model<number>;
  /** All actions, once a slot: after all have decided and before the next observation. */
  readonly actions$: Observable<Actions<N>>;
  /** The controller's own seeded generator of uniform draws from [0, 1). */
  readonly random: () => number;
}

/** `false` keeps, `{ to }` sends to that station, and `true` to any other, drawn evenly. */
export type Answer<N extends number = 2> = [N] extends [2]
  ? boolean
  : boolean | { readonly to: number };

/**
 * A policy as an operator: exactly one answer for each observation. It may answer later.
 *
 * @example
 * const eager: Controller = () => map(({ ready }) => ready >= 2);
 */
export type Controller<N extends number = 2> = (
  context: ControllerContext<N>,
) => OperatorFunction<Observation<N>, Answer<N>>;

/** A rule or a controller for all stations, one for each, or a yardstick. */
export type Policy<N extends number = 2> =
  Rule | Controller<N> | PerStation<Rule | Controller<N>, N> | Yardstick;

/** Whether `answer` asks to send. */
export function sends(answer: unknown): answer is true | { to: unknown } {
  return answer === true || (isPlainObject(answer) && 'to' in answer);
}

export function isStationPolicy(value: unknown): value is Rule | Controller {
  return isRule(value) || typeof value === 'function';
}

export function checkPolicy(value: unknown, path: string): Policy {
  if (isStationPolicy(value) || isYardstick(value)) return value;
  if (Array.isArray(value) && value.length >= 2 && Array.from(value).every(isStationPolicy))
    return [...value] as unknown as Policy;
  refuse(
    path,
    `${show(value)} is not a policy. Give a rule such as signaling() (an object with start, sends and next), a controller function, a list of those with one a station, or a yardstick.`,
  );
}
