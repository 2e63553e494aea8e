// The window in which policies are tried. It need only rank them: the exact engine gives their cost.
import { longestOf } from '../../../model/pmf.js';
import { perStation, STATIONS, type Model, type Pair } from '../../../model/types.js';
import { sumOf, Window } from '../window.js';

const FIRST_MARGIN = 12;
const MAX_SIDE = 100;
/** The share of the cost that a window may leave at an edge. */
const THIN = 2e-6;
/** A buffer up to this size is kept whole where losses cost, however rare they are. */
const SMALL_BUFFER = 40;

/** The shortest and longest length from which the queue starts, where the start is not forgotten. */
function startOf(model: Model, station: number): Pair<number> {
  const initial = model.initial[station];
  const matters = model.horizon !== null || model.discount !== undefined;
  return matters ? [initial.lengths[0], longestOf(initial)] : [0, 0];
}

/**
 * Both queues get the same room above their starts. Jobs past an edge vanish, so a search would
 * learn to push them over a near one.
 */
export function windowOf(model: Model, lows: Pair<number>, margin: number): Window {
  const whole = model.capacity.map((size) => model.lossCost > 0 && size <= SMALL_BUFFER);
  const low = perStation((station) => (whole[station] ? 0 : Math.max(0, lows[station])));
  const high = perStation((station) => {
    const wanted = whole[station]
      ? Infinity
      : startOf(model, station)[1] + Math.max(margin, FIRST_MARGIN);
    return Math.min(
      Math.max(wanted, low[station]),
      model.capacity[station],
      low[station] + MAX_SIDE,
    );
  });
  return new Window(model, low, high);
}

export function firstWindow(model: Model): Window {
  return windowOf(
    model,
    perStation((station) => startOf(model, station)[0] - FIRST_MARGIN),
    FIRST_MARGIN,
  );
}

/** A window that holds nearly all of `masses` and their cost. It is `window`, if that will do. */
export function fitWindow(window: Window, masses: Float64Array, prices: Float64Array): Window {
  const { model } = window;
  const mean = sumOf(masses.map((mass, cell) => mass * Math.abs(prices[cell]))) / sumOf(masses);
  const costs = masses.map((mass, cell) => mass * (Math.abs(prices[cell]) + (mean || 1)));
  const least = THIN * sumOf(costs);
  const [first, second] = window.marginals(costs).map((marginal, station) => {
    const step = Math.ceil(marginal.length / 3);
    const from = marginal.findIndex((cost) => cost > least);
    const to = marginal.findLastIndex((cost) => cost > least);
    const high = window.low[station] + to + (to === marginal.length - 1 ? step : 2);
    // Queues that pile up far from empty, as before a large buffer, are followed there.
    const shift = from === 0 ? -step : from > 2 * FIRST_MARGIN ? from - FIRST_MARGIN : 0;
    return {
      low: window.low[station] + shift,
      margin: high - startOf(model, station)[1],
      cramped:
        (from === 0 && window.low[station] > 0) ||
        (to === marginal.length - 1 && window.high[station] < model.capacity[station]),
    };
  });
  const fitted = windowOf(model, [first.low, second.low], Math.max(first.margin, second.margin));
  const differs = STATIONS.some(
    (at) => fitted.low[at] !== window.low[at] || fitted.high[at] !== window.high[at],
  );
  return ((first.cramped || second.cramped) && differs) || fitted.size < 0.7 * window.size
    ? fitted
    : window;
}
