import { LimitError } from '../../model/errors.js';
import type { Model } from '../../model/types.js';
import { allowedError, type Optimum } from './edge.js';

/**
 * A discounted sum over all slots, from as many of the first as carry weight. It serves where the
 * lengths cannot be cut short.
 * @param overHorizon Solves the model that has a horizon.
 * @param largestCost The most that slot `t` can cost, in size.
 */
export function fromFirstSlots<N extends number>(
  model: Model<N>,
  overHorizon: (model: Model<N>, horizon: number) => Optimum,
  largestCost: (t: number) => number,
): Optimum {
  const { discount = 1 } = model;
  const cost = (length: number): number => model.cost(length);
  for (let horizon = Math.ceil(-34 / Math.log(discount)) + 1; ; horizon += horizon >> 1) {
    const first = overHorizon({ ...model, horizon, cost }, horizon);
    let rest = 0;
    for (let t = horizon, weight = discount ** t; weight > 1e-300; t++, weight *= discount)
      rest += weight * largestCost(t);
    if (!(rest < Infinity)) throw new LimitError('the cost grows faster than the discount falls');
    if (rest <= allowedError(first.cost)) return { cost: first.cost, error: first.error + rest };
  }
}
