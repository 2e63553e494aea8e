import { afterActions, cut } from '../../model/dynamics.js';
import { readyLaw } from '../../model/events.js';
import { forEachPair } from '../../model/pmf.js';
import { ACTIONS, perStation, type Bit, type Model, type Pair } from '../../model/types.js';

/** The chances that the events take each length of a window down, nowhere and up. */
interface Steps {
  readonly down: Float64Array;
  readonly stay: Float64Array;
  readonly up: Float64Array;
  readonly losses: Float64Array;
}

/**
 * One slot on the pairs of lengths from `low` to `high`, each a cell of an array. A queue that would
 * leave the window stays at its edge, free of charge.
 */
export class Window {
  readonly rows: number;
  readonly columns: number;
  readonly size: number;
  /** By `actionCode` and ready cell: the next opening cell. */
  readonly after: readonly Int32Array[];
  /** Likewise, what the transfers and their losses cost. It is infinite for an empty sender. */
  readonly paid: readonly Float64Array[];
  readonly #steps: Pair<Steps>;
  readonly #halfway: Float64Array;

  constructor(
    readonly model: Model,
    readonly low: Pair<number>,
    readonly high: Pair<number>,
  ) {
    this.rows = high[0] - low[0] + 1;
    this.columns = high[1] - low[1] + 1;
    this.size = this.rows * this.columns;
    this.#steps = perStation((station) => this.#stepsOf(station));
    this.#halfway = this.table();
    this.after = ACTIONS.map(() => new Int32Array(this.size));
    this.paid = ACTIONS.map(() => this.table());
    const { capacity, transferCost, lossCost } = model;
    ACTIONS.forEach(([sent0, sent1], actions) => {
      this.forEach((ready0, ready1, cell) => {
        const moved0 = afterActions(ready0, sent0, sent1);
        const moved1 = afterActions(ready1, sent1, sent0);
        const lost = moved0 - cut(moved0, capacity[0]) + moved1 - cut(moved1, capacity[1]);
        this.after[actions][cell] = this.index(moved0, moved1);
        this.paid[actions][cell] =
          sent0 > ready0 || sent1 > ready1
            ? Infinity
            : transferCost * (sent0 + sent1) + lossCost * lost;
      });
    });
  }

  table(): Float64Array {
    return new Float64Array(this.size);
  }

  /** The cell of a pair of lengths, or the nearest one. */
  index(length0: number, length1: number): number {
    return this.#place(0, length0) * this.columns + this.#place(1, length1);
  }

  forEach(visit: (length0: number, length1: number, cell: number) => void): void {
    for (let length0 = this.low[0], cell = 0; length0 <= this.high[0]; length0++)
      for (let length1 = this.low[1]; length1 <= this.high[1]; length1++)
        visit(length0, length1, cell++);
  }

  /** The distribution of slot 0's opening lengths. */
  initial(): Float64Array {
    const masses = this.table();
    forEachPair(this.model.initial, (length0, length1, chance) => {
      masses[this.index(length0, length1)] += chance;
    });
    return masses;
  }

  /** What a slot costs before its decision, by opening cell: holding, and arrivals that are lost. */
  prices(holding: (length: number, station: Bit) => number): Float64Array {
    const [first, second] = perStation((station) =>
      this.#steps[station].losses.map(
        (losses, place) =>
          holding(this.low[station] + place, station) + this.model.lossCost * losses,
      ),
    );
    return this.table().map(
      (_, cell) => first[Math.floor(cell / this.columns)] + second[cell % this.columns],
    );
  }

  /** The mean of `ready`, a value by ready cell, after the events that follow each opening cell. */
  expect(ready: Float64Array, opening: Float64Array): Float64Array {
    const { rows, columns } = this;
    const halfway = this.#halfway;
    const [first, { down, stay, up }] = this.#steps;
    for (let row = 0, cell = 0; row < rows; row++) {
      const below = row > 0 ? columns : 0;
      const above = row < rows - 1 ? columns : 0;
      const falls = first.down[row];
      const stays = first.stay[row];
      const rises = first.up[row];
      for (const end = cell + columns; cell < end; cell++) {
        halfway[cell] =
          falls * ready[cell - below] + stays * ready[cell] + rises * ready[cell + above];
      }
    }
    for (let cell = 0; cell < this.size;) {
      let before = 0;
      let here = halfway[cell];
      for (let column = 0; column < columns; column++, cell++) {
        const next = column < columns - 1 ? halfway[cell + 1] : 0;
        opening[cell] = down[column] * before + stay[column] * here + up[column] * next;
        before = here;
        here = next;
      }
    }
    return opening;
  }

  /** The distribution of the ready lengths, given that of the opening ones. It may work in place. */
  spread(opening: Float64Array, ready: Float64Array): Float64Array {
    const { rows, columns } = this;
    const halfway = this.#halfway;
    const [first, { down, stay, up }] = this.#steps;
    for (let cell = 0; cell < this.size;) {
      let rising = 0;
      for (let column = 0; column < columns; column++, cell++) {
        const falling = column < columns - 1 ? down[column + 1] * opening[cell + 1] : 0;
        halfway[cell] = rising + stay[column] * opening[cell] + falling;
        rising = up[column] * opening[cell];
      }
    }
    for (let row = 0, cell = 0; row < rows; row++) {
      const below = row > 0 ? columns : 0;
      const above = row < rows - 1 ? columns : 0;
      const rises = below ? first.up[row - 1] : 0;
      const stays = first.stay[row];
      const falls = above ? first.down[row + 1] : 0;
      for (const end = cell + columns; cell < end; cell++) {
        ready[cell] =
          rises * halfway[cell - below] + stays * halfway[cell] + falls * halfway[cell + above];
      }
    }
    return ready;
  }

  /** The sums of `masses` by each queue's length. */
  marginals(masses: Float64Array): Pair<Float64Array> {
    const [byRow, byColumn] = [new Float64Array(this.rows), new Float64Array(this.columns)];
    for (let row = 0, cell = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++, cell++) {
        byRow[row] += masses[cell];
        byColumn[column] += masses[cell];
      }
    }
    return [byRow, byColumn];
  }

  #place(station: Bit, length: number): number {
    return Math.max(0, Math.min(length, this.high[station]) - this.low[station]);
  }

  #stepsOf(station: Bit): Steps {
    const count = this.high[station] - this.low[station] + 1;
    const [down, stay, up, losses] = Array.from({ length: 4 }, () => new Float64Array(count));
    for (let place = 0; place < count; place++) {
      const law = readyLaw(this.model, station, this.low[station] + place);
      law.lengths.forEach((ready, i) => {
        [down, stay, up][this.#place(station, ready) - place + 1][place] += law.probabilities[i];
      });
      losses[place] = law.losses;
    }
    return { down, stay, up, losses };
  }
}

export function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < first.length; cell++) sum += first[cell] * second[cell];
  return sum;
}

/** `dot` with `law`, for many tables. It passes over the cells where that is next to nothing. */
export function meanUnder(law: Float64Array): (values: Float64Array) => number {
  const least = 1e-12 * sumOf(law);
  const cells: number[] = [];
  for (let cell = 0; cell < law.length; cell++) if (law[cell] > least) cells.push(cell);
  return (values) => {
    let sum = 0;
    for (let at = 0; at < cells.length; at++) sum += law[cells[at]] * values[cells[at]];
    return sum;
  };
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < values.length; cell++) sum += values[cell];
  return sum;
}
