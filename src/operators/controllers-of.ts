import { eachStation, stationsOf, type Model } from '../model/types.js';
import { isRule, type GeneralRule, type Rule } from '../policies/rule.js';
import { traitsOf } from '../policies/traits.js';
import { isYardstick } from '../policies/yardstick.js';
import { isStationPolicy, type Controller, type Policy } from './controller.js';
import { controllerOf } from './to-controller.js';
import { yardstickControllers } from './yardstick-controllers.js';

/**
 * `rule`, remembering its last step. All stations work out the same common state from the same
 * actions, so in one process the first to ask can do it for the rest.
 */
function steppedOnce(rule: GeneralRule): GeneralRule {
  let first: { state: unknown } | undefined;
  let last: { from: unknown; sent: unknown; state: unknown } | undefined;
  const steps: Pick<GeneralRule, 'start' | 'next'> = {
    start: (model) => (first ??= { state: rule.start(model) }).state,
    next(from, sent, model) {
      if (!last || last.from !== from || last.sent !== sent)
        last = { from, sent, state: rule.next(from, sent, model) };
      return last.state;
    },
  };
  return { ...rule, ...steps };
}

export function controllerFor(policy: Rule | Controller<number>): Controller<number> {
  return isRule(policy) ? controllerOf(policy) : policy;
}

/** One controller a station, for one run. */
export function controllersOf(
  policy: Policy<number>,
  model: Model<number>,
): readonly Controller<number>[] {
  const stations = stationsOf(model);
  if (isYardstick(policy)) return yardstickControllers(policy, stations);
  if (!isStationPolicy(policy)) return policy.map(controllerFor);
  const common = isRule(policy) && stations > 2 && !traitsOf(policy).observe;
  const controller = controllerFor(common ? steppedOnce(policy) : policy);
  return eachStation(model, () => controller);
}
