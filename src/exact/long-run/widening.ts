// How a cut grows from one round to the next, and whether the chain that it heads for will fit.
import { movesOf } from '../../model/events.js';
import type { Model } from '../../model/types.js';
import { TOLERANCE, type Effort } from '../budget.js';
import { growthOf } from '../chain/path.js';
import type { Transitions } from '../chain/transitions.js';
import { explore } from './absorption.js';
import { Cut } from './cut.js';
import { Forecast } from './forecast.js';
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

/** The total at which the first survey of a chain cuts it. */
const FIRST_SURVEY = 2;

/** How much a cut grows where it must not leap. */
const STEP = 1.5;

export class Widening {
  readonly #pooled: number;
  /** The jobs that all buffers hold. */
  readonly #room: number;
  readonly #forecast: Forecast;
  /** The axes along which the cut grew last. */
  #grown: readonly number[] = [];

  constructor(readonly transitions: Transitions) {
    this.#pooled = pooledLimit(transitions.chain.model);
    this.#room = transitions.chain.model.capacity.reduce((sum, capacity) => sum + capacity);
    this.#forecast = new Forecast(transitions);
  }

  /** The first cut to solve. Throws a `LimitError` if smaller ones show that the chain will not fit. */
  first(start: ReadonlyMap<number, number>): Cut {
    const { chain } = this.transitions;
    const cut = Cut.around(chain, start.keys());
    // Past half of what the buffers hold, a chain grows ever more slowly.
    const last = Math.min(cut.totalLimit, this.#room / 2);
    for (let total = FIRST_SURVEY; total < last; total = Math.ceil(STEP * total)) {
      const small = new Cut(
        chain,
        cut.limits.map(() => total),
      );
      if (![...start.keys()].every((state) => small.holds(state))) break;
      explore(this.transitions, start, small);
      this.#forecast.measure(total);
      this.#forecast.check(Math.max(last, Math.min(this.#pooled, 8 * total)));
    }
    this.#forecast.forget();
    return cut;
  }

  /**
   * The next cut. Throws a `LimitError` if the chain that is needed will not fit.
   * @param axes The tails, or null along an axis whose limit nothing crosses.
   * @param effort What the chain within `cut` took.
   */
  after(cut: Cut, axes: readonly (Axis | null)[], effort: Effort): Cut {
    const { stations } = cut.chain;
    // Linear and quadratic costs need about these multiples of what the probability alone does.
    const [least, likely] = [1.2 * this.#pooled, 1.4 * this.#pooled];
    let next = widened(cut, axes, (axis) => axis.nextLimit(effort.states, 1.2 * likely));
    const growing = [...next.limits.keys()].filter((at) => next.limits[at] > cut.limits[at]);
    // A chain grows more slowly once it grows along fewer axes.
    if (!this.#grown.every((at) => growing.includes(at))) this.#forecast.forget();
    this.#grown = growing;
    this.#forecast.measure(cut.totalLimit, effort);
    const needed = Math.min(Math.max(axes[stations]?.needed ?? 0, least), likely);
    const fits = this.#forecast.check(Math.min(Math.max(needed, next.totalLimit), this.#room));
    // Unless the chain is small, it leaps only once two rounds have shown that it can.
    if (fits === false || (fits === null && (stations > 2 || effort.states > 1000)))
      next = widened(cut, axes, (axis) => Math.min(axis.needed, Math.ceil(STEP * axis.limit)));
    return next;
  }

  /** Says that the cut was moved for another reason, so that the last round is no guide. */
  forget(): void {
    this.#forecast.forget();
  }
}

/** The cut in which each axis with a tail has the limit that is `wanted` for it. */
function widened(cut: Cut, axes: readonly (Axis | null)[], wanted: (axis: Axis) => number): Cut {
  const { stations } = cut.chain;
  const limits = axes.map((axis, at) => (axis ? wanted(axis) : cut.limits[at]));
  // The total's limit hides the stations' tails, so theirs keep pace with it unless known thin.
  const pace = limits[stations] / cut.totalLimit;
  let added = 0;
  for (let at = 0; at < stations; at++) {
    if (axes[at]?.settled) continue;
    added += limits[at] - cut.limits[at];
    limits[at] = Math.max(limits[at], Math.ceil(pace * cut.limits[at]));
  }
  if (pace === 1) limits[stations] += added;
  return new Cut(cut.chain, limits);
}
