// The easier problem behind the search bound: both opening lengths are known to both stations, and
// only this slot's events are private. Its stations can do all that a decentralized policy can, so
// its optimum is a bound on every policy.
import { actionCode, type Pmf } from '../../../model/types.js';

interface Cells {
  readonly size: number;
  index(length0: number, length1: number): number;
}

/** One slot's decision in that problem: each station's set of ready lengths at which it sends. */
export class Decision {
  /** What `best` chose: for each station, a bit for each length of its law. */
  sending0 = 0;
  sending1 = 0;

  readonly #cells: Cells;
  readonly #values: readonly Float64Array[];
  /** By ready cell, the actions of a scheduler that sees it. */
  readonly #central: Uint8Array;
  readonly #places = new Int32Array(25);
  readonly #weighted = new Float64Array(100);

  /** @param values By `actionCode` and ready cell, the cost from the decision on. */
  constructor(cells: Cells, values: readonly Float64Array[]) {
    this.#cells = cells;
    this.#values = values;
    this.#central = new Uint8Array(cells.size);
    for (let cell = 0; cell < cells.size; cell++) {
      for (let actions = 1; actions < 4; actions++) {
        if (values[actions][cell] < values[this.#central[cell]][cell])
          this.#central[cell] = actions;
      }
    }
  }

  /** The least expected cost, given the laws of the two ready lengths, of at most five each. */
  best(law0: Pmf, law1: Pmf): number {
    const rows = law0.lengths.length;
    const columns = law1.lengths.length;
    const places = this.#places;
    let agreed = true;
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++, at++) {
        places[at] = this.#cells.index(law0.lengths[i], law1.lengths[j]);
        agreed &&= this.#central[places[at]] === this.#central[places[0]];
      }
    }
    if (!agreed) return this.#bestSplit(law0, law1);
    const actions = this.#central[places[0]];
    this.sending0 = actions & 1 ? (1 << rows) - 1 : 0;
    this.sending1 = actions & 2 ? (1 << columns) - 1 : 0;
    let sum = 0;
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++, at++)
        sum += law0.probabilities[i] * law1.probabilities[j] * this.#values[actions][places[at]];
    }
    return sum;
  }

  /** The expected cost of one choice. */
  valueOf(law0: Pmf, law1: Pmf, sending0: number, sending1: number): number {
    let sum = 0;
    for (let i = 0; i < law0.lengths.length; i++) {
      for (let j = 0; j < law1.lengths.length; j++) {
        const values = this.#values[actionCode((sending0 >> i) & 1, (sending1 >> j) & 1)];
        const value = values[this.#cells.index(law0.lengths[i], law1.lengths[j])];
        if (value === Infinity) return value;
        sum += law0.probabilities[i] * law1.probabilities[j] * value;
      }
    }
    return sum;
  }

  /** Tries each of station 0's sets. Station 1's best answer to it is found length by length. */
  #bestSplit(law0: Pmf, law1: Pmf): number {
    const rows = law0.lengths.length;
    const columns = law1.lengths.length;
    const weighted = this.#weighted;
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++, at++) {
        const chance = law0.probabilities[i] * law1.probabilities[j];
        for (let actions = 0; actions < 4; actions++) {
          const value = this.#values[actions][this.#places[at]];
          weighted[4 * at + actions] = value === Infinity ? value : chance * value;
        }
      }
    }
    let least = Infinity;
    for (let sending0 = 0; sending0 < 1 << rows; sending0++) {
      let sum = 0;
      let sending1 = 0;
      for (let j = 0; j < columns; j++) {
        let keeping = 0;
        let sending = 0;
        for (let i = 0; i < rows; i++) {
          const at = 4 * (i * columns + j) + ((sending0 >> i) & 1);
          keeping += weighted[at];
          sending += weighted[at + 2];
        }
        if (sending < keeping) sending1 |= 1 << j;
        sum += sending < keeping ? sending : keeping;
      }
      if (sum >= least) continue;
      least = sum;
      this.sending0 = sending0;
      this.sending1 = sending1;
    }
    return least;
  }
}
