import { defer, map, tap } from 'rxjs';
import { checkKeys, isPlainObject, optional, refuse, wholeNumber } from '../model/checks.js';
import { show } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import {
  permission,
  restricted,
  stateAfter,
  stateAtStart,
  type Restriction,
} from '../policies/restriction.js';
import { isRule, type Rule } from '../policies/rule.js';
import { isYardstick } from '../policies/yardstick.js';
import { checkPolicy, sends, type Controller, type Policy } from './controller.js';

/** A rule stays a rule, though with a state of another type, and a controller a controller. */
export type Modified<P> = P extends Rule
  ? Rule
  : P extends readonly unknown[]
    ? { readonly [K in keyof P]: Modified<P[K]> }
    : P;

/** A function from a policy to a policy, so that RxJS's `pipe` chains modifiers. */
export type Modifier = <P extends Policy<number>>(policy: P) => Modified<P>;

function restrictedController<State>(
  controller: Controller<number>,
  restriction: Restriction<State>,
): Controller<number> {
  return (context) => {
    const { model, station, random } = context;
    const operator = controller(context);
    if (typeof operator !== 'function') return operator; // the station says what is wrong
    return (observations$) =>
      defer(() => {
        let state = stateAtStart(restriction, model, station);
        let ready = 0;
        return observations$.pipe(
          tap((observation) => {
            if (observation.previous)
              state = stateAfter(restriction, state, station, observation.previous);
            ready = observation.ready;
          }),
          operator,
          map((answer) => {
            const coin = restriction.chance ? random() : 0;
            // A broken answer passes, so that the station reports it.
            return ready > 0 && sends(answer) && coin >= permission(restriction, state, ready)
              ? false
              : answer;
          }),
        );
      });
  };
}

/** @param sendRate The most jobs a slot that the restriction lets through in the long run. */
export function modifierBy<State>(restriction: Restriction<State>, sendRate = 1): Modifier {
  const modify = (policy: Policy<number>): unknown => {
    if (isYardstick(policy))
      refuse(
        'policy',
        'a yardstick sees other queues, and takes no modifiers. Modify a rule or a controller.',
      );
    if (isRule(policy)) return restricted(policy, restriction, sendRate);
    return typeof policy === 'function'
      ? restrictedController(policy, restriction)
      : policy.map(modify);
  };
  return ((policy) => modify(checkPolicy(policy, 'policy'))) as Modifier;
}

/**
 * Makes a modifier from a small state over the past actions. The policy inside learns from what
 * was really in force, so a modified rule keeps true beliefs and an exact cost.
 *
 * @example
 * // Do not pass a job on in the slot after getting one.
 * const noBounce = modifier({
 *   start: () => false,
 *   allows: (justReceived) => !justReceived,
 *   next: (_, { received }) => received > 0,
 * });
 */
export function modifier<State>(restriction: Restriction<State>): Modifier {
  if (!isPlainObject(restriction))
    refuse('modifier', `${show(restriction)} is not an object. Give start, allows and next.`);
  const functions = ['start', 'allows', 'chance', 'next', 'key'];
  checkKeys(restriction, [...functions, 'from'], 'modifier');
  for (const name of functions) {
    if (restriction[name] !== undefined && typeof restriction[name] !== 'function')
      refuse(
        'modifier',
        `${name} is ${show(restriction[name])}. Give a function, such as () => ${show(restriction[name])}.`,
      );
  }
  optional(restriction, 'from', wholeNumber(1, LIMITS.length), 1);
  return modifierBy(restriction as Restriction<State>);
}
