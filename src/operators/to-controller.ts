import { Observable } from 'rxjs';
import { stationsOf } from '../model/types.js';
import { checkFit } from '../policies/fit.js';
import {
  ask,
  askChance,
  prescriptionOf,
  startOf,
  type GeneralRule,
  type Rule,
} from '../policies/rule.js';
import { traitsOf } from '../policies/traits.js';
import type { Answer, Controller, Observation } from './controller.js';
import { relay } from './relay.js';

/** The controller of a rule that is known to fit the model: a scan over the actions. */
export function controllerOf<State>(given: GeneralRule<State>): Controller<number> {
  const { observe, random: hasCoin, delegate } = traitsOf(given);
  return ({ station, model, random }) =>
    (observations$) =>
      new Observable((subscriber) => {
        const rule = (delegate?.(model) ?? given) as GeneralRule<State>;
        const hasTargets = stationsOf(model) > 2;
        let state = startOf(rule, model, station);
        const answerTo = ({
          queue,
          arrival,
          ready,
          previous,
        }: Observation<number>): Answer<number> => {
          if (previous !== null) state = rule.next(state, previous, model);
          if (observe) state = observe(state, { queue, arrival, ready });
          const sends = hasCoin
            ? random() < askChance(rule, state, station, ready)
            : ask(rule, state, station, ready) === 1;
          const to = sends && hasTargets ? prescriptionOf(rule, state, station).to : null;
          return to === null ? sends : { to };
        };
        relay(observations$, subscriber, {
          next(observation) {
            try {
              subscriber.next(answerTo(observation));
            } catch (error) {
              subscriber.error(error);
            }
          },
        });
      });
}

/**
 * Turns a rule into a controller. Each subscription, and so each station, has a state of its own.
 *
 * A rule that tracks beliefs is right only while all stations follow it: pairing it with another
 * controller, or changing its decisions downstream, soon ends the run with an error. Use a
 * modifier for that.
 */
export function toController<State>(rule: Rule<State>): Controller {
  return (context) => {
    checkFit(rule, context.model);
    return (controllerOf(rule as GeneralRule<State>) as Controller)(context);
  };
}
