// How a cut grows from one round to the next, and whether the chain that it heads for will fit.
import { movesOf } from '../../model/events.js';
import type { Model } from '../../model/types.js';
import { TOLERANCE, type Effort } from '../budget.js';
import { growthOf } from '../chain/path.js';
import { Cut } from './cut.js';
import type { Axis } from './tail.js';

/**
 * The total at which the tail is thin if all servers work whenever there are jobs. No policy does
 * better, so this says where to cut before any large chain is solved. 0 where it does not apply.
 */
function pooledLimit(model: Model<number>): number {
  if (model.discount !== undefined || model.capacity.some(Number.isFinite)) return 0;
  // The tail falls as exp(-decay * total), where E exp(decay * the total's growth in a slot) is 1.
  const grows = (decay: number): boolean =>
    model.service.reduce((product, _, station) => {
      const terms = movesOf(model, station).map(
        (move) => move.probability * Math.exp(decay * growthOf(move)),
      );
      return product * terms.reduce((sum, term) => sum + term);
    }, 1) > 1;
  let [low, high] = [1e-7, 16];
  while (high > 1.001 * low) {
    const middle = Math.sqrt(low * high);
    if (grows(middle)) high = middle;
    else low = middle;
  }
  return -Math.log(TOLERANCE) / low;
}

interface Round {
  readonly effort: Effort;
  /** By how much the cut grew after it, and along which axes. */
  readonly factor: number;
  readonly axes: readonly number[];
}

export class Widening {
  #pooled: number | undefined;
  #last: Round | null = null;

  /**
   * The next cut. Throws a `LimitError` if the chain that is needed will not fit.
   * @param axes The tails, or null along an axis whose limit nothing crosses.
   * @param effort What the chain within `cut` took.
   */
  after(cut: Cut, axes: readonly (Axis | null)[], effort: Effort): Cut {
    const { stations, model } = cut.chain;
    // Quadratic costs need about 1.4 times the limit that the probability alone does.
    const likely = 1.4 * (this.#pooled ??= pooledLimit(model));
    // Before a large chain leaps, two small ones show how fast it grows.
    const wary = !this.#last && (stations > 2 || effort.states > 1000);
    const wanted = cut.limits.map((limit, at) => {
      const next = axes[at]?.nextLimit(effort.states, 1.2 * likely) ?? limit;
      return wary ? Math.min(next, Math.ceil(1.5 * limit)) : next;
    });
    // The total's limit hides the stations' tails, so theirs keep pace with it unless known thin.
    const pace = wanted[stations] / cut.totalLimit;
    const limits = wanted.map((limit, at) => {
      if (axes[at]?.settled) return limit;
      if (at === stations) return Math.max(limit, axes[at] ? 0 : sumOf(wanted.slice(0, -1), cut));
      return Math.max(limit, Math.ceil(pace * cut.limits[at]));
    });

    const factors = limits.map((limit, at) => Math.min(limit, limits[stations]) / cut.limits[at]);
    const factor = Math.max(...factors);
    const growing = [...factors.keys()].filter((at) => factors[at] > 1);
    const needed = Math.min(axes[stations]?.needed ?? 0, likely) / cut.totalLimit;
    if (this.#last?.axes.every((at) => growing.includes(at)))
      cut.chain.budget.checkForecast(forecast(this.#last, effort, Math.max(factor, needed)));
    this.#last = { effort, factor, axes: growing };
    return new Cut(cut.chain, limits);
  }

  /** Says that the cut was moved for another reason, so that the last round is no guide. */
  forget(): void {
    this.#last = null;
  }
}

/** The total's limit that leaves as much room above the stations' new limits as there was before. */
function sumOf(stationLimits: readonly number[], cut: Cut): number {
  return stationLimits.reduce((total, limit, at) => total + limit - cut.limits[at], cut.totalLimit);
}

/** The effort for a cut `factor` times as wide, if it goes on growing as a power of the width. */
function forecast(before: Round, now: Effort, factor: number): Effort {
  const power = Math.log(factor) / Math.log(before.factor);
  const continued = (key: keyof Effort): number =>
    now[key] * (now[key] / before.effort[key]) ** power || 0;
  return {
    states: continued('states'),
    operations: continued('operations'),
    numbers: continued('numbers'),
  };
}
