// A discounted sum has no end, and its runs do. What they leave out is held between the least and
// the most that the later slots could cost.
import { InputError } from '../model/errors.js';
import { stationsOf, type Model } from '../model/types.js';
import { distancesUpTo } from '../sinks/rare-events.js';
import type { Allowance } from '../sinks/statistics.js';
import { sum } from '../sinks/sum.js';
import { largestBursts, reachIn } from '../sinks/system.js';

/** The sum of the discount's powers from slot `from` up to slot `to`. */
export function discountedSlots({ discount }: Model<number>, from: number, to: number): number {
  if (discount === undefined) return to - from;
  return (discount ** from * -Math.expm1((to - from) * Math.log(discount))) / (1 - discount);
}

/** Infinite where the worst case has no finite sum. */
export function costAfter(model: Model<number>, slots: number, neverSends: boolean): Allowance {
  const { discount = 1, transferCost, lossCost, capacity } = model;
  const stations = stationsOf(model);
  const reach = reachIn(model, neverSends);
  const losses = capacity.some(Number.isFinite) ? sum(largestBursts(model)) + stations : 0;
  const events = (neverSends ? 0 : transferCost * stations) + lossCost * losses;
  const step = Math.ceil(0.5 / (1 - discount));
  const cutOff = { below: 0, above: 0 };
  let [least, most, priced] = [0, 0, 0];
  try {
    for (let t = slots; discount ** t > 1e-300; t += step) {
      const longest = Math.min(reach(t + step), Math.max(...capacity));
      // Far out, a few lengths in each step stand for the rest.
      const stride = t === slots ? 1 : Math.ceil((longest - priced) / 64) || 1;
      for (const [distance] of distancesUpTo(Math.floor((longest - priced) / stride))) {
        const cost = model.cost(longest - distance * stride);
        [least, most] = [Math.min(least, cost), Math.max(most, cost)];
      }
      priced = longest;
      const weight = discountedSlots(model, t, t + step);
      cutOff.below -= weight * stations * least;
      cutOff.above += weight * (stations * most + events);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { below: Infinity, above: Infinity };
  }
  return cutOff;
}
