import type { Budget, Effort } from '../budget.js';
import { Aggregation, AGREEMENT } from './aggregation.js';
import { dissectionOf, effortOf } from './dissection.js';
import type { SparseGraph } from './graph.js';
import { Reduction } from './reduction.js';

export interface StationaryLaw {
  readonly masses: Float64Array;
  /** The relative error of each mass, beyond rounding. */
  readonly inexact: number;
  /** What the cheaper method takes, as a guide to larger chains of the kind. */
  readonly effort: Effort;
}

/** A reduction with no more products than this is over at once. */
const SMALL = 1e9;

/**
 * The stationary law of a chain in which every state leads to `anchor`. It is found by state
 * reduction, unless the policy has so many states at the same lengths that aggregation is cheaper.
 */
export function stationaryLaw(graph: SparseGraph, anchor: number, budget: Budget): StationaryLaw {
  const dissection = dissectionOf(graph, [anchor]);
  const direct = effortOf(dissection);
  const aggregation = direct.operations > SMALL / 100 ? Aggregation.of(graph, anchor) : null;
  const cheaper = aggregation && aggregation.effort.operations < direct.operations;
  const worthTrying =
    cheaper && direct.operations > SMALL && budget.shareOf(aggregation.effort) <= 1;
  const iterated = worthTrying ? aggregation.solve(budget) : undefined;
  if (cheaper && iterated)
    return { masses: iterated, inexact: AGREEMENT, effort: aggregation.effort };
  return {
    masses: new Reduction(graph, [anchor], budget, false, dissection).stationary(),
    inexact: 0,
    effort: cheaper && iterated === undefined ? aggregation.effort : direct,
  };
}
