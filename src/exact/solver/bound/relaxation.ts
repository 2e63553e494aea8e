import { actionCode, STATIONS, type Model, type Pair, type Pmf } from '../../../model/types.js';
import { forEachPair } from '../../../model/pmf.js';
import type { Budget } from '../../budget.js';
import { Reduction } from '../../long-run/reduction.js';
import { dot, Window } from '../window.js';
import { Decision } from './decision.js';
import { makeRising, risingCost } from './edge.js';
import { Branches, TwoSlots } from './two-slots.js';

/** The chance of a jump back to the start, which gives every policy one closed class. */
const RESTART = 1e-20;

/** The decisions of one step, as a chain. A step is one slot, or two. */
interface Steps {
  readonly starts: Int32Array;
  readonly targets: number[];
  readonly chances: number[];
  readonly costs: Float64Array;
}

interface Sending {
  readonly sending0: number;
  readonly sending1: number;
}

/** Policy iteration for the bound's problem within a window. A discount is a chance of starting again. */
export class Relaxation {
  readonly window: Window;
  /** The slots from one time that the lengths are made known to the next. */
  slots: 1 | 2 = 1;

  readonly #prices: Float64Array;
  readonly #initial: Float64Array;
  readonly #branches: Branches;
  readonly #discount: number;
  readonly #origin: number;
  readonly #lengths: Int32Array[];
  #anchor: number;
  #values: Float64Array;
  #masses: Float64Array;
  #steps: Steps | null = null;

  constructor(model: Model, high: Pair<number>) {
    const window = (this.window = new Window(model, [0, 0], high));
    this.#prices = window.prices(risingCost(window));
    this.#branches = new Branches({ ...model, capacity: high });
    this.#discount = model.discount ?? 1;
    this.#masses = this.#initial = window.initial();
    this.#anchor = this.#origin = this.#likeliest();
    this.#lengths = STATIONS.map(() => new Int32Array(window.size));
    this.#values = window.table();
    window.forEach((length0, length1, cell) => {
      this.#lengths[0][cell] = length0;
      this.#lengths[1][cell] = length1;
      // The first policy balances the queues.
      this.#values[cell] = (1 + model.transferCost) * (length0 - length1) ** 2;
    });
  }

  /** Takes the best decisions under the values, and gives the bound that those values prove. */
  improve(): { bound: number; rounding: number } {
    const { window } = this;
    const { lawAt } = this.#branches;
    const [values, prices] = [this.#values, this.#prices];
    makeRising(window, values);
    const last = this.#decisionBefore(values);
    let twoSlots: TwoSlots | null = null;
    if (this.slots === 2) {
      const decided = window.table();
      window.forEach(
        (length0, length1, cell) =>
          (decided[cell] = last.best(lawAt(0, length0), lawAt(1, length1))),
      );
      const first = this.#decisionBefore(decided.map((value, cell) => prices[cell] + value));
      const assumed = (length0: number, length1: number): number =>
        decided[window.index(length0, length1)];
      twoSlots = new TwoSlots(this.#branches, first, { decision: last, assumed }, this.#discount);
    }

    const steps: Steps = {
      starts: new Int32Array(window.size + 1),
      targets: [],
      chances: [],
      costs: prices.slice(),
    };
    let [bound, unrounded] = [Infinity, Infinity];
    window.forEach((length0, length1, cell) => {
      const laws = [lawAt(0, length0), lawAt(1, length1)] as const;
      const best = twoSlots ? twoSlots.best(length0, length1) : last.best(...laws);
      if (twoSlots) this.#addTwoSlots(steps, cell, twoSlots);
      else this.#addSlot(steps, cell, laws, last, 1);
      let size = Math.abs(steps.costs[cell]) + Math.abs(best) + Math.abs(values[cell]);
      for (let at = steps.starts[cell]; at < steps.targets.length; at++)
        size += steps.chances[at] * Math.abs(values[steps.targets[at]]);
      const rise = prices[cell] + best - values[cell];
      unrounded = Math.min(unrounded, rise);
      bound = Math.min(bound, rise - 16 * Number.EPSILON * size);
      steps.chances.push(this.#restart || RESTART);
      steps.starts[cell + 1] = steps.targets.push(this.#origin);
    });
    this.#steps = steps;
    const atStart = this.#restart * dot(this.#initial, values);
    return { bound: this.#inAll(bound + atStart), rounding: this.#inAll(unrounded - bound) };
  }

  /** Finds the relative values of the decisions last taken, and gives their cost. */
  evaluate(budget: Budget): number {
    const { starts, targets, chances, costs } = this.#steps as Steps;
    const graph = {
      size: costs.length,
      starts,
      targets: Int32Array.from(targets),
      chances: Float64Array.from(chances),
      lengths: this.#lengths,
    };
    // Relative values are accurate only beside a likely state, which the first solve finds.
    for (let attempt = 0; ; attempt++) {
      const reduction = new Reduction(
        graph,
        [...new Set([this.#origin, this.#anchor])],
        budget,
        true,
      );
      const masses = (this.#masses = reduction.stationary());
      const likeliest = this.#likeliest();
      if (attempt === 0 && masses[this.#anchor] < 1e-3 * masses[likeliest]) {
        this.#anchor = likeliest;
        continue;
      }
      const gain = dot(masses, costs);
      const values = (this.#values = reduction.relativeValues(costs.map((cost) => cost - gain)));
      return this.#inAll(
        gain + this.#restart * (dot(this.#initial, values) - values[this.#origin]),
      );
    }
  }

  /** The share of the cost at the edges where jobs are dropped, under the decisions last evaluated. */
  shareAtEdge(): number {
    const { high, model } = this.window;
    const cut = STATIONS.filter((station) => high[station] < model.capacity[station]);
    const sizes = this.#prices.map(Math.abs);
    const mean = dot(this.#masses, sizes) || 1;
    return this.#masses.reduce((sum, mass, cell) => {
      const atEdge = cut.some((station) => this.#lengths[station][cell] === high[station]);
      return atEdge ? sum + mass * (1 + sizes[cell] / mean) : sum;
    }, 0);
  }

  get #restart(): number {
    const discount = this.#discount;
    return (1 - discount) * (this.slots === 2 ? 1 + discount : 1);
  }

  /** A cost a step as the scenario counts it: a slot, or discounted for ever. */
  #inAll(cost: number): number {
    return cost / (this.#restart || this.slots);
  }

  #decisionBefore(values: Float64Array): Decision {
    const { window } = this;
    const byActions = window.paid.map((paid, actions) =>
      paid.map((price, cell) => price + this.#discount * values[window.after[actions][cell]]),
    );
    return new Decision(window, byActions);
  }

  /** Adds a decision's costs to the step from `cell`, and if it is the last, its outcomes. */
  #addSlot(
    steps: Steps,
    cell: number,
    [law0, law1]: Pair<Pmf>,
    chosen: Sending,
    weight: number,
    last = true,
  ): void {
    const { window } = this;
    for (let i = 0; i < law0.lengths.length; i++) {
      for (let j = 0; j < law1.lengths.length; j++) {
        const actions = actionCode((chosen.sending0 >> i) & 1, (chosen.sending1 >> j) & 1);
        const ready = window.index(law0.lengths[i], law1.lengths[j]);
        const chance = weight * law0.probabilities[i] * law1.probabilities[j];
        steps.costs[cell] += chance * window.paid[actions][ready];
        if (!last) continue;
        steps.targets.push(window.after[actions][ready]);
        steps.chances.push(chance * this.#discount);
      }
    }
  }

  #addTwoSlots(steps: Steps, cell: number, twoSlots: TwoSlots): void {
    const { branches, second, sending0, sending1 } = twoSlots;
    const [length0, length1] = [this.#lengths[0][cell], this.#lengths[1][cell]];
    this.#addSlot(
      steps,
      cell,
      [branches.lawAt(0, length0), branches.lawAt(1, length1)],
      twoSlots,
      1,
      false,
    );
    for (let actions = 0; actions < 4; actions++) {
      const one = branches.after(0, length0, sending0, actions);
      const other = branches.after(1, length1, sending1, actions);
      const weight = this.#discount * one.chance * other.chance;
      if (weight === 0) continue;
      forEachPair([one.opening, other.opening], (next0, next1, chance) => {
        steps.costs[cell] += weight * chance * this.#prices[this.window.index(next0, next1)];
      });
      second.decision.best(one.ready, other.ready);
      this.#addSlot(steps, cell, [one.ready, other.ready], second.decision, weight);
    }
  }

  #likeliest(): number {
    return this.#masses.reduce((best, mass, cell, all) => (mass > all[best] ? cell : best), 0);
  }
}
