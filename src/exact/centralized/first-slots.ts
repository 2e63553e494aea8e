import { longestOf } from '../../model/pmf.js';
import type { Model } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { allowedError, type Optimum } from './edge.js';
import { excessLoad } from './transitions.js';

/** Up to this discount, few enough slots carry weight to follow them one by one. */
const MAX_DISCOUNT = 0.97;

/** A queue that starts longer than this is far from the lengths where it will stay. */
const LONG_START = 200;

/** Whether the queues pass through far more lengths than any one slot is spread over. */
export function suitsFirstSlots(model: Model<number>): boolean {
  const { initial, discount = 1 } = model;
  const startsFar = initial.some((prior) => longestOf(prior) > LONG_START);
  return (excessLoad(model) > 0 || startsFar) && discount <= MAX_DISCOUNT;
}

/**
 * A discounted sum over all slots, from as many of the first as carry weight. Null where the later
 * slots' costs cannot be bounded.
 * @param overHorizon Solves the model that has a horizon.
 * @param largestCost The most that slot `t` can cost, in size.
 */
export function fromFirstSlots<N extends number>(
  model: Model<N>,
  overHorizon: (model: Model<N>, horizon: number) => Optimum,
  largestCost: (t: number) => number,
  budget: Budget,
): Optimum | null {
  const { discount = 1 } = model;
  const cost = (length: number): number => model.cost(length);
  for (let horizon = Math.ceil(-34 / Math.log(discount)) + 1; ; horizon += horizon >> 1) {
    budget.spendSteps(20 * horizon);
    let rest = 0;
    for (let t = horizon, weight = discount ** t; weight > 1e-300; t++, weight *= discount)
      rest += weight * largestCost(t);
    if (!(rest < Infinity)) return null;
    const first = overHorizon({ ...model, horizon, cost }, horizon);
    if (rest <= allowedError(first.cost)) return { cost: first.cost, error: first.error + rest };
  }
}
