// The least cost of a scheduler that sees both queues. It is found within a window of lengths,
// which grows until the probability and the cost that can leave it are negligible.
import { LimitError } from '../../model/errors.js';
import { movesOf } from '../../model/events.js';
import { forEachPair, longestOf } from '../../model/pmf.js';
import { perStation, STATIONS, type Model, type Pair } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { shapeOf, type CostShape } from './cost-shape.js';
import { beyond, firstCut, type Beyond, type Optimum } from './edge.js';
import { fromFirstSlots, suitsFirstSlots } from './first-slots.js';
import { bestOverHorizon } from './horizon-optimum.js';
import { bestStationary } from './policy-iteration.js';
import { excessLoad, largestBurst, likelyBurst } from './transitions.js';
import { CHOICES, largestTotal, reachOf, Window, type Cuts, type WindowOptimum } from './window.js';

/** Up to this many pairs of lengths, summed over the slots, nothing is cut. */
const SMALL = 4_000_000;
/** The slots of backward induction that take as long as policy iteration does. */
const USUAL_WORK = 2000;

/** What stays the same as a window grows. */
interface Problem {
  readonly model: Model;
  readonly shape: CostShape;
  /** The largest total that can open a slot. */
  readonly ceiling: number;
  /** The total and the gap from which probability is expected to thin out. */
  readonly origin: Cuts;
  /** How far each is likely to climb in a slot. */
  readonly stride: Cuts;
}

function problemOf(model: Model, shape: CostShape): Problem {
  const [first, second] = model.initial;
  const bursts = perStation((station) => likelyBurst(model, station));
  return {
    model,
    shape,
    ceiling: largestTotal(model, (model.horizon ?? Infinity) - 1),
    origin: {
      // Cutting jobs off is safe only where more of them cost more.
      total: Math.max(largestTotal(model, 0), 2 * shape.risesFrom),
      gap: Math.max(longestOf(first) - second.lengths[0], longestOf(second) - first.lengths[0]),
    },
    stride: { total: Math.max(1, bursts[0] + bursts[1]), gap: Math.max(...bursts, 1) + 1 },
  };
}

/**
 * A limit on the gap keeps heavy traffic small. It is used only where nothing rewards piling jobs
 * on one queue, as a full buffer or a cost that is not convex can.
 */
function cutsAt({ model, shape }: Problem, total: number, gap: number): Cuts {
  const neverFull = STATIONS.every(
    (station) => model.capacity[station] > total + largestBurst(model, station),
  );
  return { total, gap: shape.convex && neverFull && gap < total ? gap : Infinity };
}

function firstCuts(problem: Problem): Cuts {
  const { model, ceiling, origin, stride } = problem;
  const { low, high } = reachOf(model);
  const pairs = (high[0] - low[0] + 1) * (high[1] - low[1] + 1);
  if (pairs * (model.horizon ?? USUAL_WORK) <= SMALL) return { total: ceiling, gap: Infinity };
  const total = Math.min(ceiling, firstCut(origin.total, stride.total));
  return cutsAt(problem, total, origin.gap + 3 * stride.gap);
}

/** The time spent at each level, and the mean length of the shorter queue there. */
function profileOf(
  window: Window,
  time: Float64Array,
  cut: number,
  levelOf: (length0: number, length1: number) => number,
): { masses: Float64Array; shorter: number } {
  const masses = new Float64Array(cut + 1);
  let [outer, shorter] = [0, 0];
  window.opening.forEach((length0, length1, at) => {
    const level = levelOf(length0, length1);
    masses[level] += time[at];
    if (level < 0.8 * cut) return;
    outer += time[at];
    shorter += time[at] * Math.min(length0, length1);
  });
  return { masses, shorter: outer > 0 ? shorter / outer : 0 };
}

/** What lies past each cut, and a gap that the best policy hardly ever passes. */
function judge(
  { model, shape, ceiling, origin, stride }: Problem,
  window: Window,
  { cost, masses: time, weight }: WindowOptimum,
): { total: Beyond; gap: Beyond; widestGap: number } {
  const { cuts } = window;
  const priceOf = (shorter: number, longer: number): number | null => {
    const [first, second] = [shape.sizeAt(shorter), shape.sizeAt(longer)];
    if (first === null || second === null) return null;
    const losses = shorter + longer >= Math.min(...model.capacity) ? model.lossCost : 0;
    return weight * (first + second + losses) + Math.abs(cost);
  };

  const totals = profileOf(window, time, cuts.total, (first, second) => first + second);
  const total = beyond(
    {
      masses: totals.masses,
      origin: origin.total,
      stride: stride.total,
      ceiling,
      price(level) {
        const shorter = Math.floor((level * totals.shorter) / cuts.total);
        return priceOf(shorter, level - shorter);
      },
    },
    cost,
  );

  const widest = Math.min(cuts.gap, cuts.total);
  const gaps = profileOf(window, time, widest, (first, second) => Math.abs(first - second));
  const shorter = Math.ceil(gaps.shorter);
  const gap = beyond(
    {
      masses: gaps.masses,
      origin: origin.gap,
      stride: stride.gap,
      ceiling: cuts.gap === Infinity ? 0 : cuts.total,
      price: (level) => priceOf(shorter, shorter + level),
    },
    cost,
  );
  return { total, gap, widestGap: gaps.masses.findLastIndex((mass) => mass > 1e-20) };
}

/** A first policy for a larger window: each pair does as a like pair well inside the smaller one. */
function extended(policy: Uint8Array, smaller: Window, window: Window): Uint8Array {
  const inner = Math.floor(0.75 * smaller.cuts.total);
  const widest = Math.min(smaller.cuts.gap - 2, (2 * inner) / 3) | 0;
  const larger = window.balancing();
  window.ready.forEach((ready0, ready1, at) => {
    const gap = Math.min(Math.abs(ready0 - ready1), widest);
    const shorter = Math.min(ready0, ready1, (inner - gap) >> 1);
    const like0 = ready0 > ready1 ? shorter + gap : shorter;
    const like1 = ready0 > ready1 ? shorter : shorter + gap;
    if (!smaller.ready.has(like0, like1)) return;
    const choice = policy[smaller.ready.index(like0, like1)];
    if (window.prices[CHOICES * at + choice] <= window.model.transferCost) larger[at] = choice;
  });
  return larger;
}

function optimumOf(problem: Problem, budget: Budget): Optimum {
  const { model, shape, ceiling, origin, stride } = problem;
  let cuts = firstCuts(problem);
  if (cuts.total === Infinity)
    throw new LimitError('the cost falls with length, so that no cut of the queues is safe');
  let last: { window: Window; policy: Uint8Array } | null = null;
  for (let grown = false; ; grown = true) {
    const window: Window = new Window(model, cuts, budget);
    if (grown && window.longest > shape.definedTo)
      throw new LimitError('the cost is no finite number at lengths that still matter');
    const isWhole = cuts.total >= ceiling && cuts.gap === Infinity;
    let best: WindowOptimum;
    if (model.horizon === null) {
      const first: Uint8Array = last
        ? extended(last.policy, last.window, window)
        : window.balancing();
      const found = bestStationary(window, first, budget);
      [best, last] = [found, { window, policy: found.policy }];
    } else best = bestOverHorizon(window, model.horizon, isWhole, budget);
    if (isWhole || !Number.isFinite(best.cost)) return { cost: best.cost, error: 0 };

    const { total, gap, widestGap } = judge(problem, window, best);
    if (gap.next !== null) cuts = cutsAt(problem, cuts.total, gap.next);
    else if (total.next === null) return { cost: best.cost, error: total.error + gap.error };
    else if (cuts.gap < Infinity || widestGap > 0.6 * cuts.total)
      cuts = cutsAt(problem, total.next, cuts.gap);
    else cuts = cutsAt(problem, total.next, Math.max(origin.gap, widestGap) + 3 * stride.gap);
  }
}

/** Whether the best long-run cost is the same from every start. */
function forgetsStart(model: Model, shape: CostShape): boolean {
  const can = (station: number, arrives: boolean, departure: number): boolean =>
    movesOf(model, station).some(
      (move) => move.arrival > 0 === arrives && move.departure === departure,
    );
  const drains = STATIONS.every((station) => can(station, false, 1));
  // No start is better than the empty one if the cost rises; else it must lead to every other.
  return drains && (shape.risesFrom === 0 || STATIONS.every((station) => can(station, true, 0)));
}

function startingAt(model: Model, lengths: Pair<number>): Model {
  const initial = perStation((station) => ({ lengths: [lengths[station]], probabilities: [1] }));
  return { ...model, initial };
}

function longRunOptimum(model: Model, shape: CostShape, budget: Budget): Optimum {
  const from = (lengths: Pair<number>): Optimum =>
    optimumOf(problemOf(startingAt(model, lengths), shape), budget);
  // In overload a buffer fills, so the window must hold all totals up to its size.
  if (excessLoad(model) > 1e-9) budget.checkStates(Math.min(...model.capacity) ** 2 / 4);
  if (forgetsStart(model, shape)) return from([0, 0]);
  let [cost, error] = [0, 0];
  forEachPair(model.initial, (length0, length1, chance) => {
    const optimum = from([length0, length1]);
    cost += chance * optimum.cost;
    error += chance * optimum.error;
  });
  return { cost, error };
}

function discountedOptimum(model: Model, shape: CostShape, budget: Budget): Optimum {
  const problem = problemOf(model, shape);
  const largestCost = (t: number): number =>
    2 * (shape.sizeAt(largestTotal(model, t)) ?? Infinity) +
    model.transferCost +
    2 * model.lossCost;
  const early =
    problem.ceiling === Infinity &&
    (shape.risesFrom === Infinity || suitsFirstSlots(model)) &&
    fromFirstSlots(
      model,
      (first) => optimumOf(problemOf(first, shape), budget),
      largestCost,
      budget,
    );
  return early || optimumOf(problem, budget);
}

/** The optimum of two stations: over the horizon, discounted, or in the long run. */
export function centralizedOptimum(given: Model, budget: Budget): Optimum {
  const shape = shapeOf(given, Math.max(...reachOf(given).high));
  const isLossFree = given.lossCost === 0 || Math.min(...given.capacity) === Infinity;
  // Where no job costs anything, the queues may as well hold none.
  const model: Model =
    shape.flat && isLossFree
      ? { ...startingAt(given, [0, 0]), capacity: [0, 0], lossCost: 0 }
      : given;
  if (model.horizon !== null) return optimumOf(problemOf(model, shape), budget);
  return (model.discount === undefined ? longRunOptimum : discountedOptimum)(model, shape, budget);
}
