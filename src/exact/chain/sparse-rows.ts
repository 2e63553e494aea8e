import type { Budget } from '../budget.js';
import { grown } from './grown.js';

/**
 * A sparse matrix of chances whose rows are built in any order, each with the transfers and losses
 * expected along it. The arrays are replaced as it grows.
 */
export class SparseRows {
  /** A row's entries run from `bounds[2 * row]` to `bounds[2 * row + 1]`; the latter is 0 until built. */
  bounds = new Int32Array(128);
  targets = new Int32Array(256);
  chances = new Float64Array(256);
  /** For each row, `rateCount` numbers: its transfers, then each station's losses if there can be any. */
  rates = new Float64Array(64);
  entries = 0;

  /** By target, its latest entry. */
  #latest = new Int32Array(64);
  #first = 0;

  constructor(
    readonly rateCount: number,
    readonly budget: Budget,
  ) {}

  has(row: number): boolean {
    return 2 * row < this.bounds.length && this.bounds[2 * row + 1] > 0;
  }

  /** Starts a row that will have at most `entries` entries. */
  open(row: number, entries: number): void {
    this.budget.checkTransitions(this.entries + entries);
    this.#first = this.entries;
    if (2 * row >= this.bounds.length) this.bounds = grown(this.bounds, 2 * row + 2);
    const end = (row + 1) * this.rateCount;
    if (end > this.rates.length) this.rates = grown(this.rates, end);
    for (let at = row * this.rateCount; at < end; at++) this.rates[at] = 0;
  }

  add(target: number, chance: number): void {
    if (target >= this.#latest.length) this.#latest = grown(this.#latest, target + 1);
    const latest = this.#latest[target];
    if (latest >= this.#first && latest < this.entries && this.targets[latest] === target) {
      this.chances[latest] += chance;
      return;
    }
    const entry = (this.#latest[target] = this.entries++);
    if (entry === this.targets.length) {
      this.targets = grown(this.targets, entry + 1);
      this.chances = grown(this.chances, entry + 1);
    }
    this.targets[entry] = target;
    this.chances[entry] = chance;
  }

  close(row: number): void {
    this.bounds[2 * row] = this.#first;
    this.bounds[2 * row + 1] = this.entries;
  }
}
