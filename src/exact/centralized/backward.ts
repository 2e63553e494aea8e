// Backward induction over the two lengths: the cost to go from a slot, given that from the next.
import { weightAt } from '../../model/cost.js';
import { afterActions, cut } from '../../model/dynamics.js';
import type { ReadyLaw } from '../../model/events.js';
import { longestOf } from '../../model/pmf.js';
import { perStation, type Model, type Pair } from '../../model/types.js';
import { Grid, type Table } from './grid.js';
import { largestBurst, transitionsOf } from './transitions.js';

/** The cost to go from the moment of decision, by the two ready lengths. */
export type ReadyValue = (ready0: number, ready1: number) => number;

/** Tables over all that can be reached, slot by slot. */
export class Induction {
  readonly #transitions: Pair<(queue: number) => ReadyLaw>;

  constructor(readonly model: Model) {
    this.#transitions = perStation((station) => transitionsOf(model, station));
  }

  /** Every pair of lengths that some policy can reach by slot `t`, at its opening or its decision. */
  reach(t: number, moment: 'opening' | 'decision'): Grid {
    const { initial, capacity } = this.model;
    const events = moment === 'opening' ? t : t + 1;
    return new Grid(
      perStation((station) => Math.max(0, initial[station].lengths[0] - events - t)),
      perStation((station) => {
        const arrivals = Math.max(1, largestBurst(this.model, station)) * events;
        return Math.min(capacity[station], longestOf(initial[station]) + arrivals + t);
      }),
    );
  }

  /** What `actions` cost in slot `t`, plus `next`, the cost to go after them; null past the horizon. */
  actionValue(
    t: number,
    next: Table | null,
    ready0: number,
    ready1: number,
    actions: number,
  ): number {
    const { model } = this;
    const sent0 = actions & 1;
    const sent1 = actions >> 1;
    const moved0 = afterActions(ready0, sent0, sent1);
    const moved1 = afterActions(ready1, sent1, sent0);
    const queue0 = cut(moved0, model.capacity[0]);
    const queue1 = cut(moved1, model.capacity[1]);
    const later = next ? next.values[next.grid.index(queue0, queue1)] : 0;
    if (actions === 0) return later;
    const losses = moved0 - queue0 + moved1 - queue1;
    return (
      later + weightAt(model, t) * (model.transferCost * (sent0 + sent1) + model.lossCost * losses)
    );
  }

  /** The value of the best actions. Both sending is left out: it moves nothing, and may cost. */
  bestValue(t: number, next: Table | null): ReadyValue {
    return (ready0, ready1) => {
      let best = this.actionValue(t, next, ready0, ready1, 0);
      if (ready0 > 0) best = Math.min(best, this.actionValue(t, next, ready0, ready1, 1));
      if (ready1 > 0) best = Math.min(best, this.actionValue(t, next, ready0, ready1, 2));
      return best;
    };
  }

  /** The cost to go from the opening of slot `t`. `ready` holds all that `opening` leads to. */
  openingValues(t: number, opening: Grid, ready: Grid, readyValue: ReadyValue): Table {
    const decided = new Float64Array(ready.size);
    ready.forEach(
      (ready0, ready1) => (decided[ready.index(ready0, ready1)] = readyValue(ready0, ready1)),
    );

    const laws: ReadyLaw[] = [];
    const prices: number[] = [];
    for (let length = opening.low[1]; length <= opening.high[1]; length++) {
      laws.push(this.#transitions[1](length));
      prices.push(this.#price(t, length, laws[laws.length - 1]));
    }
    const values = new Float64Array(opening.size);
    for (let length0 = opening.low[0]; length0 <= opening.high[0]; length0++) {
      const law0 = this.#transitions[0](length0);
      const price0 = this.#price(t, length0, law0);
      for (let length1 = opening.low[1]; length1 <= opening.high[1]; length1++) {
        const { lengths, probabilities } = laws[length1 - opening.low[1]];
        let value = price0 + prices[length1 - opening.low[1]];
        for (let i = 0; i < law0.lengths.length; i++) {
          const row = ready.index(law0.lengths[i], 0);
          let sum = 0;
          for (let j = 0; j < lengths.length; j++)
            sum += probabilities[j] * decided[row + lengths[j]];
          value += law0.probabilities[i] * sum;
        }
        values[opening.index(length0, length1)] = value;
      }
    }
    return { grid: opening, values };
  }

  /** As `openingValues`, over all that any policy can reach. */
  step(t: number, readyValue: ReadyValue): Table {
    return this.openingValues(t, this.reach(t, 'opening'), this.reach(t, 'decision'), readyValue);
  }

  #price(t: number, length: number, law: ReadyLaw): number {
    return (
      weightAt(this.model, t) * (this.model.cost(length, t) + this.model.lossCost * law.losses)
    );
  }
}
