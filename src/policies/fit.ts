// Whether a policy can serve a model. It is told before a run, not in the middle of one.
import { refuse } from '../model/checks.js';
import { count } from '../model/errors.js';
import { hasUnboundedBursts } from '../model/events.js';
import { stationsOf, type Model } from '../model/types.js';
import { isRule } from './rule.js';
import { traitsOf } from './traits.js';
import { isYardstick, routesMany } from './yardstick.js';

/** The misfit of a rule that needs the highest length that a queue can have. */
export function needsHighest(model: Model<number>): string | null {
  return model.capacity.some(
    (size, station) => size === Infinity && hasUnboundedBursts(model, station),
  )
    ? 'with Poisson arrivals and unlimited capacity a queue has no highest length, which signaling and rules like it need. Use bracket, or set a capacity.'
    : null;
}

export function needsTwo(what: string, model: Model<number>, fix: string): string | null {
  const stations = stationsOf(model);
  return stations > 2 ? `${what} takes two stations, not ${count(stations)}. ${fix}` : null;
}

/** Why `policy` cannot serve `model`, or null if it can. */
export function misfitOf(policy: unknown, model: Model<number>): string | null {
  if (Array.isArray(policy)) {
    const stations = stationsOf(model);
    if (policy.length !== stations)
      return `the list has ${count(policy.length)} policies, but there are ${count(stations)} stations. Give one for all, or one each.`;
    return [...new Set(policy)].map((own) => misfitOf(own, model)).find(Boolean) ?? null;
  }
  if (isYardstick(policy) && !routesMany(policy))
    return needsTwo('a yardstick with its own decide', model, 'Use centralized or probe.');
  if (!isRule(policy)) return null;
  const { misfit, manyStations } = traitsOf(policy);
  const fix = 'For more, use rangeRule, privateRule or a controller.';
  return misfit?.(model) ?? (manyStations ? null : needsTwo('this rule', model, fix));
}

export function checkFit(policy: unknown, model: Model<number>, path = 'policy'): void {
  const misfit = misfitOf(policy, model);
  if (misfit) refuse(path, misfit);
}
