// The total number of jobs, where they are spread evenly over the stations in every slot.
import { movesOf } from '../../model/events.js';
import { stationsOf, type Model, type Pmf } from '../../model/types.js';
import type { Budget } from '../budget.js';

/** The multiplications that take as long as moving one state of a chain. */
const TERMS_A_STEP = 50;

/** A distribution over the whole numbers from `low` on. */
export interface Law {
  readonly low: number;
  readonly chances: Float64Array;
  /** The probability that was left off its ends. */
  readonly dropped: number;
}

export const highOf = ({ low, chances }: Law): number => low + chances.length - 1;

/** Leaves off the ends that are less likely than `negligible`, and scales the rest to sum to 1. */
function trimmed({ low, chances, dropped }: Law, negligible: number): Law {
  let [from, to] = [0, chances.length];
  while (chances[from] < negligible) dropped += chances[from++];
  while (chances[to - 1] < negligible) dropped += chances[--to];
  const kept = chances.slice(from, to);
  let sum = 0;
  for (let i = 0; i < kept.length; i++) sum += kept[i];
  for (let i = 0; i < kept.length; i++) kept[i] /= sum;
  return { low: low + from, chances: kept, dropped };
}

export class TotalChain {
  /** The law of the total in slot 0. */
  readonly start: Law;
  /** The law of the change in a slot, by the number of busy stations. */
  readonly #changes: Law[];
  readonly #stations: number;

  constructor(
    readonly model: Model<number>,
    readonly negligible: number,
    readonly budget: Budget,
  ) {
    this.#stations = stationsOf(model);
    const sumOf = (parts: readonly Pmf[]): Law =>
      parts.reduce<Law>((law, part) => this.#plus(law, part), {
        low: 0,
        chances: Float64Array.of(1),
        dropped: 0,
      });
    this.start = sumOf(model.initial);
    const arrivals = model.initial.map((_, station) => {
      const moves = movesOf(model, station);
      return {
        lengths: moves.map(({ arrival }) => arrival),
        probabilities: moves.map(({ probability }) => probability),
      };
    });
    this.#changes = [sumOf(arrivals)];
  }

  /** The law of the change in a slot that opens with `total` jobs. */
  changeAt(total: number): Law {
    const changes = this.#changes;
    const busy = Math.min(total, this.#stations);
    const [service] = this.model.service;
    const departure = { lengths: [-1, 0], probabilities: [service, 1 - service] };
    while (changes.length <= busy) changes.push(this.#plus(changes[changes.length - 1], departure));
    return changes[busy];
  }

  /**
   * The law of the total one slot after `law`.
   * @param slotsAhead The slots that are sure to follow, so that a hopeless task stops early.
   */
  after(law: Law, slotsAhead = 0): Law {
    let [low, high, terms, dropped] = [Infinity, 0, 0, law.dropped];
    law.chances.forEach((mass, i) => {
      const change = this.changeAt(law.low + i);
      low = Math.min(low, law.low + i + change.low);
      high = Math.max(high, law.low + i + highOf(change));
      terms += change.chances.length + TERMS_A_STEP;
      dropped += mass * change.dropped;
    });
    this.budget.spendSteps(terms / TERMS_A_STEP, (slotsAhead * terms) / TERMS_A_STEP);
    const next = new Float64Array(high - low + 1);
    law.chances.forEach((mass, i) => {
      const { low: least, chances } = this.changeAt(law.low + i);
      const origin = law.low + i + least - low;
      for (let j = 0; j < chances.length; j++) next[origin + j] += mass * chances[j];
    });
    return trimmed({ low, chances: next, dropped }, this.negligible);
  }

  /**
   * The expected slots spent at each total, up to `cut`, from `start` until the run ends. It is
   * state reduction within a band, which never subtracts.
   * @param survival The chance that a slot does not end the run.
   * @param end A total that ends the run when a slot leads to it.
   */
  visits(start: Law, cut: number, survival: number, end = -1): Float64Array {
    const down = Math.max(0, -this.changeAt(cut).low);
    const up = Math.min(cut, Math.max(0, highOf(this.changeAt(0))));
    const size = cut + 1;
    this.budget.checkStates(size);
    this.budget.spendReduction(size * down * up, size * (down + up + 1));
    /** The chance of going from total i to total j is at `rowOf(i) + j`. */
    const rowOf = (total: number): number => total * (down + up) + down;
    const matrix = new Float64Array(size * (down + up + 1));
    const ending = new Float64Array(size).fill(1 - survival);
    for (let total = 0; total < size; total++) {
      const { low, chances } = this.changeAt(total);
      for (let j = 0; j < chances.length; j++) {
        const next = Math.min(cut, total + Math.min(up, Math.max(-down, low + j)));
        if (next === end) ending[total] += survival * chances[j];
        else matrix[rowOf(total) + next] += survival * chances[j];
      }
    }
    const visits = new Float64Array(size);
    start.chances.forEach((mass, i) => (visits[Math.min(cut, start.low + i)] += mass));

    const exits = new Float64Array(size);
    for (let k = cut; k >= 0; k--) {
      const pivot = rowOf(k);
      let first = Math.max(0, k - down);
      while (first < k && matrix[pivot + first] === 0) first++;
      let exit = ending[k];
      for (let j = first; j < k; j++) exit += matrix[pivot + j];
      exits[k] = exit;
      for (let j = first; j < k; j++) visits[j] += (visits[k] * matrix[pivot + j]) / exit;
      for (let i = Math.max(0, k - up); i < k; i++) {
        const row = rowOf(i);
        const ratio = matrix[row + k] / exit;
        if (ratio === 0) continue;
        ending[i] += ratio * ending[k];
        for (let j = first; j < k; j++) matrix[row + j] += ratio * matrix[pivot + j];
      }
    }
    for (let k = 0; k < size; k++) {
      for (let i = Math.max(0, k - up); i < k; i++) visits[k] += visits[i] * matrix[rowOf(i) + k];
      visits[k] /= exits[k];
    }
    return visits;
  }

  #plus(law: Law, { lengths, probabilities }: Pmf): Law {
    const { chances } = law;
    const size = chances.length + lengths[lengths.length - 1] - lengths[0];
    this.budget.checkStates(size);
    this.budget.spendSteps((lengths.length * chances.length + 4 * size) / TERMS_A_STEP);
    const sums = new Float64Array(size);
    lengths.forEach((length, i) => {
      const [shift, chance] = [length - lengths[0], probabilities[i]];
      for (let j = 0; j < chances.length; j++) sums[shift + j] += chance * chances[j];
    });
    return trimmed({ ...law, low: law.low + lengths[0], chances: sums }, this.negligible);
  }
}
