import type { Pair } from '../../model/types.js';

/** The pairs of lengths from `low` to `high`, laid out in an array. */
export class Grid {
  readonly size: number;
  readonly #width: number;
  readonly #origin: number;

  constructor(
    readonly low: Pair<number>,
    readonly high: Pair<number>,
  ) {
    this.#width = high[1] - low[1] + 1;
    this.size = (high[0] - low[0] + 1) * this.#width;
    this.#origin = -low[0] * this.#width - low[1];
  }

  index(length0: number, length1: number): number {
    return this.#origin + length0 * this.#width + length1;
  }

  forEach(visit: (length0: number, length1: number) => void): void {
    for (let length0 = this.low[0]; length0 <= this.high[0]; length0++)
      for (let length1 = this.low[1]; length1 <= this.high[1]; length1++) visit(length0, length1);
  }
}

/** A number for each cell of a grid. */
export interface Table {
  readonly grid: Grid;
  readonly values: Float64Array;
}
