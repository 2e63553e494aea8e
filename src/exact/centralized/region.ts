/** Pairs of lengths laid out in an array: for each length of queue 0, a run of queue 1's. */
export class Region {
  readonly size: number;
  /** The longest length of queue 0. */
  readonly high: number;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #origins: Float64Array;

  /** @param runs The first and last length of queue 1, beside each of queue 0's from `low` on. */
  constructor(
    readonly low: number,
    runs: readonly (readonly [number, number])[],
  ) {
    this.high = low + runs.length - 1;
    this.#from = Int32Array.from(runs, ([from]) => from);
    this.#to = Int32Array.from(runs, ([, to]) => to);
    this.#origins = new Float64Array(runs.length);
    let size = 0;
    runs.forEach(([from, to], row) => {
      this.#origins[row] = size - from;
      size += Math.max(0, to - from + 1);
    });
    this.size = size;
  }

  from(length0: number): number {
    return this.#from[length0 - this.low];
  }

  to(length0: number): number {
    return this.#to[length0 - this.low];
  }

  index(length0: number, length1: number): number {
    return (this.#origins[length0 - this.low] + length1) | 0;
  }

  has(length0: number, length1: number): boolean {
    return length1 >= this.from(length0) && length1 <= this.to(length0);
  }

  /** The index of a pair, or of one near it if it lies outside. */
  nearest(length0: number, length1: number): number {
    const row = Math.min(Math.max(length0, this.low), this.high);
    return this.index(row, Math.min(Math.max(length1, this.from(row)), this.to(row)));
  }

  forEach(visit: (length0: number, length1: number, index: number) => void): void {
    for (let length0 = this.low, index = 0; length0 <= this.high; length0++) {
      const to = this.to(length0);
      for (let length1 = this.from(length0); length1 <= to; length1++)
        visit(length0, length1, index++);
    }
  }
}
