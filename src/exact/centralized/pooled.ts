// The pooled bound: the cost if jobs could be spread evenly, free, in every slot. With equal
// servers and a convex, increasing cost, that keeps the most of them busy and costs the least.
import { weightAt } from '../../model/cost.js';
import { LimitError } from '../../model/errors.js';
import { longestOf } from '../../model/pmf.js';
import { stationsOf, type Model } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { dependsOnSlot, shapeOf, type CostShape } from './cost-shape.js';
import { allowedError, beyond, firstCut, type Optimum } from './edge.js';
import { fromFirstSlots, suitsFirstSlots } from './first-slots.js';
import { highOf, TotalChain, type Law } from './total-chain.js';
import { excessLoad, largestBurst, likelyBurst } from './transitions.js';

/** Totals less likely than the first of these are left out, unless that costs too much accuracy. */
const NEGLIGIBLE = [1e-30, 1e-100, 1e-150];
/** A law that changes by less than this share in a slot has settled. */
const SETTLED = 1e-14;

/** The most jobs that the system can hold after `slots` slots. */
function largestTotalOf(model: Model<number>, slots = (model.horizon ?? Infinity) - 1): number {
  return model.initial.reduce((sum, prior, station) => {
    const burst = largestBurst(model, station);
    return sum + longestOf(prior) + (burst && burst * slots);
  }, 0);
}

/** What `total` jobs cost when they are spread as evenly as whole jobs allow. */
function spread(stations: number, total: number, cost: (length: number) => number): number {
  const [length, longer] = [Math.floor(total / stations), total % stations];
  return (stations - longer) * cost(length) + (longer && longer * cost(length + 1));
}

function meanCost(model: Model<number>, { low, chances }: Law, t: number): number {
  const stations = stationsOf(model);
  const cost = (length: number): number => model.cost(length, t);
  return chances.reduce((sum, mass, i) => sum + mass * spread(stations, low + i, cost), 0);
}

function sizeOf(model: Model<number>, shape: CostShape, total: number): number | null {
  const size = spread(stationsOf(model), total, (length) => shape.sizeAt(length) ?? NaN);
  return Number.isNaN(size) ? null : size;
}

function hasSettled(law: Law, next: Law): boolean {
  return (
    law.low === next.low &&
    law.chances.length === next.chances.length &&
    law.chances.every((mass, i) => Math.abs(mass - next.chances[i]) <= SETTLED * mass)
  );
}

function weightFrom(model: Model<number>, first: number, horizon: number): number {
  const { weights, discount } = model;
  if (weights) return weights.reduce((sum, _, t) => (t < first ? 0 : sum + weightAt(model, t)), 0);
  return discount ? (discount ** first - discount ** horizon) / (1 - discount) : horizon - first;
}

function overHorizon(
  model: Model<number>,
  shape: CostShape,
  horizon: number,
  budget: Budget,
): Optimum {
  const canSettle = !dependsOnSlot(model) && excessLoad(model) <= 0;
  for (const negligible of NEGLIGIBLE) {
    const chain = new TotalChain(model, negligible, budget);
    let [law, cost, highest] = [chain.start, 0, 0];
    for (let t = 0; t < horizon; t++) {
      const mean = meanCost(model, law, t);
      highest = Math.max(highest, highOf(law));
      const next = t + 1 < horizon ? chain.after(law, canSettle ? 0 : horizon - t) : law;
      const settled = canSettle && hasSettled(law, next);
      cost += mean * (settled ? weightFrom(model, t, horizon) : weightAt(model, t));
      law = next;
      if (settled) break;
    }
    // What was left out is priced at the costliest total that it could reach, if that is a number.
    const price = sizeOf(model, shape, largestTotalOf(model)) ?? Infinity;
    const errorAt = (size: number): number =>
      law.dropped && law.dropped * weightFrom(model, 0, horizon) * (size + Math.abs(cost));
    const isLast = negligible === NEGLIGIBLE.at(-1);
    const error = errorAt(isLast ? (sizeOf(model, shape, highest) ?? Infinity) : price);
    if (error <= allowedError(cost)) return { cost, error };
  }
  throw new LimitError('the cost rests on totals too unlikely to compute');
}

/** A total that the chain comes back to often: the likeliest arrivals, and the usual jobs left over. */
function usualTotal(chain: TotalChain): number {
  const { low, chances } = chain.changeAt(0);
  const { arrival, service } = chain.model;
  const likeliest = chances.reduce((best, mass, i) => (mass > chances[best] ? i : best), 0);
  const mean = arrival.reduce((sum, rate) => sum + rate, 0);
  return low + likeliest + Math.round(mean && mean / service[0] - mean);
}

/** The sum over all slots with a discount, and the long-run mean without. */
function withoutHorizon(model: Model<number>, shape: CostShape, budget: Budget): Optimum {
  const chain = new TotalChain(model, NEGLIGIBLE[0], budget);
  const { discount } = model;
  const busy = chain.changeAt(Infinity);
  // Where as many jobs come as go in every slot, a total that keeps all stations busy stays.
  if (!discount && busy.low === 0 && highOf(busy) === 0)
    return { cost: meanCost(model, chain.after(chain.start), 0), error: 0 };

  const usual = discount ? -1 : usualTotal(chain);
  const start = discount ? chain.start : { low: usual, chances: Float64Array.of(1), dropped: 0 };
  const weight = 1 / (1 - (discount ?? 0));
  const origin = highOf(start);
  const stride = Math.max(
    1,
    Math.ceil(busy.low + busy.chances.findLastIndex((mass) => mass > 1e-3 / busy.chances.length)),
    ...model.initial.map((_, station) => likelyBurst(model, station)),
  );
  for (let cut = firstCut(origin, stride); ;) {
    if (cut > firstCut(origin, stride) && Math.ceil(cut / stationsOf(model)) > shape.definedTo)
      throw new LimitError('the cost is no finite number at lengths that still matter');
    const visits = chain.visits(start, cut, discount ?? 1, usual);
    const slots = visits.reduce((sum, each) => sum + each);
    const masses = visits.map((each) => each / slots);
    const cost = weight * meanCost(model, { low: 0, chances: masses, dropped: 0 }, 0);
    const price = (total: number): number | null => {
      const size = sizeOf(model, shape, total);
      return size === null ? null : weight * size + Math.abs(cost);
    };
    if (!Number.isFinite(cost)) return { cost, error: 0 };
    const ceiling = largestTotalOf(model);
    const { error, next } = beyond({ masses, origin, stride, ceiling, price }, cost);
    if (next === null) return { cost, error };
    cut = next;
  }
}

/** The pooled cost, or what the model lacks for that to be a bound. */
export function pooled(model: Model<number>, budget: Budget): Optimum | { readonly needs: string } {
  if (model.service.some((rate) => rate !== model.service[0]))
    return { needs: 'equal service rates' };
  if (model.events !== 'independent') return { needs: 'independent events' };
  if (model.capacity.some((size) => size < Infinity)) return { needs: 'unlimited capacity' };
  const shape = shapeOf(model, largestTotalOf(model));
  if (!shape.convex) return { needs: 'a convex, increasing cost' };
  if (model.horizon !== null) return overHorizon(model, shape, model.horizon, budget);
  const [start, second] = [largestTotalOf(model, 0), largestTotalOf(model, 1)];
  const early =
    suitsFirstSlots(model) &&
    fromFirstSlots(
      model,
      (first, horizon) => overHorizon(first, shape, horizon, budget),
      (t) => sizeOf(model, shape, start + t * (second - start)) ?? Infinity,
      budget,
    );
  return early || withoutHorizon(model, shape, budget);
}
