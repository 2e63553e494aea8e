// One slot of a window, backward for values and forward for probabilities. The two stations'
// events are independent, so each pass takes one station at a time.
import { longestOf } from '../../model/pmf.js';
import type { Pair } from '../../model/types.js';
import { CHOICES, type Window } from './window.js';

/** A difference that rounding can explain: a fixed amount, plus a share of the values compared. */
export interface Margin {
  readonly least: number;
  readonly share: number;
}

export class Sweeps {
  /** A number for each ready pair. */
  readonly #atDecision: Float64Array;
  /** A number for each ready length of station 1, beside one opening length of station 0. */
  readonly #row: Float64Array;
  readonly #rowStart: number;
  // Station 1's laws, end to end, which the inner loops read.
  readonly #ends: Int32Array;
  readonly #places: Int32Array;
  readonly #chances: Float64Array;

  constructor(readonly window: Window) {
    const laws = window.laws[1];
    this.#atDecision = new Float64Array(window.ready.size);
    this.#rowStart = laws[0].lengths[0];
    this.#row = new Float64Array(longestOf(laws[laws.length - 1]) - this.#rowStart + 1);
    this.#ends = new Int32Array(laws.length + 1);
    laws.forEach(({ lengths }, i) => (this.#ends[i + 1] = this.#ends[i] + lengths.length));
    this.#places = Int32Array.from(
      laws.flatMap(({ lengths }) => lengths.map((ready) => ready - this.#rowStart)),
    );
    this.#chances = Float64Array.from(laws.flatMap(({ probabilities }) => probabilities));
  }

  /**
   * Values each ready pair by its best choice, and makes `policy` take it.
   * @param later The cost to go from each opening pair, which counts `discount` times.
   * @param weight What this slot's transfers and losses are multiplied by.
   * @param margin What a choice of some value must gain to replace the present one.
   * @param changes Gets `CHOICES * pair + old choice` for each choice that was replaced.
   * @param total Pairs with more jobs than this are passed over.
   */
  decide(
    later: Float64Array,
    discount: number,
    weight: number,
    policy: Uint8Array,
    margin: Margin,
    changes: number[],
    total = Infinity,
  ): void {
    const { ready, next, prices } = this.window;
    const [values, choices] = [this.#atDecision, CHOICES];
    for (let ready0 = ready.low; ready0 <= ready.high; ready0++) {
      const origin = ready.index(ready0, 0);
      const end = origin + Math.min(ready.to(ready0), total - ready0);
      for (let at = origin + ready.from(ready0); at <= end; at++) {
        const first = choices * at;
        const present = first + policy[at];
        const value = weight * prices[present] + discount * later[next[present]];
        let best = value;
        let choice = present;
        for (let other = first; other < first + choices; other++) {
          const rival = weight * prices[other] + discount * later[next[other]];
          if (rival < best) {
            best = rival;
            choice = other;
          }
        }
        values[at] = best;
        if (choice === present || value - best <= margin.least + margin.share * Math.abs(best))
          continue;
        changes.push(present);
        policy[at] = choice - first;
      }
    }
  }

  /** Writes each opening pair's own weighted cost, plus what `decide` expects of its ready pairs. */
  expect(costs: Pair<Float64Array>, weight: number, values: Float64Array, total = Infinity): void {
    const { window } = this;
    const { opening, ready, lowest } = window;
    const [decided, row, ends] = [this.#atDecision, this.#row, this.#ends];
    const [places, chances, costs1] = [this.#places, this.#chances, costs[1]];
    for (let length0 = opening.low; length0 <= opening.high; length0++) {
      const from = opening.from(length0) - lowest[1];
      const to = Math.min(opening.to(length0), total - length0) - lowest[1];
      if (from > to) break;
      const left = places[ends[from]];
      const right = places[ends[to + 1] - 1];
      const { lengths, probabilities } = window.law(0, length0);
      for (let j = left; j <= right; j++) row[j] = 0;
      for (let i = 0; i < lengths.length; i++) {
        const origin = ready.index(lengths[i], this.#rowStart);
        const chance = probabilities[i];
        for (let j = left; j <= right; j++) row[j] += chance * decided[origin + j];
      }
      const origin = opening.index(length0, lowest[1]);
      const cost0 = costs[0][length0 - lowest[0]];
      for (let i = from; i <= to; i++) {
        let value = weight * (cost0 + costs1[i]);
        for (let k = ends[i]; k < ends[i + 1]; k++) value += chances[k] * row[places[k]];
        values[origin + i] = value;
      }
    }
  }

  /** Moves the probabilities of the opening pairs one slot on, in place. */
  advance(masses: Float64Array, policy: Uint8Array, total: number): void {
    const { window } = this;
    const { opening, ready, lowest, next } = window;
    const [decided, row, ends] = [this.#atDecision.fill(0), this.#row, this.#ends];
    const [places, chances] = [this.#places, this.#chances];
    for (let length0 = opening.low; length0 <= opening.high; length0++) {
      const from = opening.from(length0) - lowest[1];
      const to = Math.min(opening.to(length0), total - length0) - lowest[1];
      if (from > to) break;
      const left = places[ends[from]];
      const right = places[ends[to + 1] - 1];
      const origin = opening.index(length0, lowest[1]);
      for (let j = left; j <= right; j++) row[j] = 0;
      for (let i = from; i <= to; i++) {
        const mass = masses[origin + i];
        // Arithmetic on numbers near underflow is very slow.
        if (mass < 1e-280) continue;
        for (let k = ends[i]; k < ends[i + 1]; k++) row[places[k]] += mass * chances[k];
      }
      const { lengths, probabilities } = window.law(0, length0);
      for (let i = 0; i < lengths.length; i++) {
        const origin = ready.index(lengths[i], this.#rowStart);
        const chance = probabilities[i];
        for (let j = left; j <= right; j++) decided[origin + j] += chance * row[j];
      }
    }
    masses.fill(0);
    for (let at = 0; at < decided.length; at++)
      if (decided[at] > 0) masses[next[CHOICES * at + policy[at]]] += decided[at];
  }
}
