import { LimitError } from '../model/errors.js';
import { setupOf, type Setup } from '../model/scenario.js';
import { stationsOf, type Model } from '../model/types.js';
import { Budget } from './budget.js';
import { dependsOnSlot } from './centralized/cost-shape.js';
import { NEGLIGIBLE_COST, type Optimum } from './centralized/edge.js';
import { centralizedOptimum } from './centralized/optimum.js';
import { pooled } from './centralized/pooled.js';
import { EXACT_KEYS, type ExactOptions } from './evaluate.js';
import { unstableCost, type NoCost } from './exact-cost.js';
import { instability } from './stability.js';

export type { Optimum };

export type LowerBound = Optimum | NoCost;

function noBound(advice: string): NoCost {
  return { cost: null, undetermined: true, advice };
}

/** A horizon that the discount has made weightless long before is no horizon. */
function withoutIdleHorizon(model: Model<number>): Model<number> {
  const { horizon, discount = 1, weights } = model;
  const idle = horizon !== null && discount ** horizon === 0 && !weights && !dependsOnSlot(model);
  return idle ? { ...model, horizon: null } : model;
}

/** Whether two stations can keep their queues even, free, once they have evened them out. */
function staysEven(model: Model<number>): boolean {
  const { horizon, discount, transferCost, bursts, service } = model;
  const isLongRun = horizon === null && discount === undefined;
  return isLongRun && transferCost === 0 && !bursts && service[0] > 0 && service[0] < 1;
}

function boundOf(model: Model<number>, budget: Budget): LowerBound {
  if (model.horizon === 0) return { cost: 0, error: 0 };
  if (stationsOf(model) > 2) {
    const bound = pooled(model, budget);
    return 'needs' in bound
      ? noBound(`No lower bound: with more than two stations it needs ${bound.needs}.`)
      : bound;
  }
  const even = staysEven(model) ? pooled(model, budget) : null;
  return even && 'cost' in even ? even : centralizedOptimum(model as Model, budget);
}

export function lowerBoundOf({ model, requests }: Setup<number>, budget: Budget): LowerBound {
  if (requests)
    return noBound('Logs have no lower bound: a policy could be made to fit their arrivals.');
  const reason = instability(model, null);
  if (reason) return unstableCost(reason);
  try {
    const bound = boundOf(withoutIdleHorizon(model), budget);
    if (bound.cost === null) return bound;
    if (!Number.isFinite(bound.cost))
      return noBound('No lower bound: the costs are too large to add up. Scale them down.');
    return bound.cost > 0 && bound.cost < NEGLIGIBLE_COST && model.horizon === null
      ? { cost: 0, error: bound.cost + bound.error }
      : bound;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return noBound(
      `No lower bound: ${error.message}. Set a short horizon or a small capacity, or lower the load.`,
    );
  }
}

/**
 * A cost that no policy can beat. With two stations it is that of the best scheduler that sees
 * both queues. With more it is the cost if jobs could be spread evenly, free, in every slot, which
 * needs equal service, independent events, unlimited capacity and a convex, increasing cost.
 *
 * `cost` is null for logs, for an overloaded system in the long run, where those conditions fail,
 * and past `maxStates`.
 *
 * @example
 * lowerBound({ stations: 8, arrival: 0.4, service: 0.5, cost: 'quadratic' }).cost; // 8.974415…
 */
export function lowerBound(options: ExactOptions<number>): LowerBound {
  return lowerBoundOf(setupOf(options, EXACT_KEYS), Budget.from(options));
}
