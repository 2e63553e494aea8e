import { TOLERANCE } from '../budget.js';

/** A tail is judged by this many windows of levels below the limit. */
const WINDOWS = 4;

/**
 * How a quantity is spread along one axis of a truncated chain, such as the cost by total length.
 * How fast it thins out before the limit gives an estimate of what lies beyond.
 */
class Tail {
  total = 0;
  /** The amount in each window, from the outermost. */
  readonly #windows = new Float64Array(WINDOWS);
  readonly #width: number;

  constructor(readonly limit: number) {
    this.#width = Math.max(2, Math.floor(limit / 8));
  }

  add(level: number, amount: number): void {
    this.total += amount;
    const window = Math.floor(Math.max(0, this.limit - level) / this.#width);
    if (window < WINDOWS) this.#windows[window] += amount;
  }

  /**
   * The outer windows, continued as a geometric series from a little before the limit, where the
   * cut already distorts the chain. Infinite where they do not thin out.
   */
  get neglected(): number {
    const [outer, inner] = this.#windows;
    if (outer === 0) return 0;
    if (outer >= inner) return Infinity;
    const ratio = outer / inner;
    return (outer * ratio ** (1 - Math.max(2 / this.#width, 1 / 4))) / (1 - ratio);
  }

  get settled(): boolean {
    return this.neglected <= TOLERANCE * this.total;
  }

  /**
   * The limit at which the tail should be thin enough, or Infinity if there is no telling. The
   * windows that the cut distorts least are fitted by level^power * exp(-decay * level).
   */
  get needed(): number {
    if (this.settled) return this.limit;
    const width = this.#width;
    const [outer, middle, inner] = [1, 2, 3].map((window) => ({
      level: this.limit - (window + 0.5) * width + 0.5,
      amount: this.#windows[window],
    }));
    const [near, far] = [outer.level / middle.level, middle.level / inner.level].map(Math.log);
    const [fall, before] = [outer.amount / middle.amount, middle.amount / inner.amount].map(
      Math.log,
    );
    const power = Math.min(Math.max((before - fall) / (far - near), 0), 20);
    const decay = (power * near - fall) / width;
    if (!(decay > 0 && decay < Infinity)) return Infinity;
    let total = this.total;
    for (let level = this.limit; level < 1e9; level *= 1.01) {
      const density =
        (outer.amount / width) *
        Math.exp(power * Math.log(level / outer.level) - decay * (level - outer.level));
      total += density * 0.01 * level;
      if (density <= TOLERANCE * total * (decay - power / level))
        return Math.ceil(Math.max(1.06 * level + 4, 1.15 * this.limit));
    }
    return Infinity;
  }
}

/** The tails of the cost and of the number of jobs, which must both be thin. */
export class Axis {
  readonly #cost: Tail;
  readonly #jobs: Tail;

  constructor(readonly limit: number) {
    this.#cost = new Tail(limit);
    this.#jobs = new Tail(limit);
  }

  add(level: number, mass: number, cost: number, jobs: number): void {
    this.#cost.add(level, mass * Math.abs(cost));
    this.#jobs.add(level, mass * (1 + jobs));
  }

  get neglectedCost(): number {
    return this.#cost.neglected;
  }

  get settled(): boolean {
    return this.#cost.settled && this.#jobs.settled;
  }

  /** Whether so few jobs lie beyond the limit that their law can be continued from here. */
  get thin(): boolean {
    return this.#jobs.neglected <= 1e-3 * this.#jobs.total;
  }

  /** The limit at which both tails should be thin enough, or Infinity if there is no telling. */
  get needed(): number {
    return Math.max(this.#cost.needed, this.#jobs.needed);
  }

  /**
   * The limit that is needed, if that is near; else twice this one.
   * @param states The size of the chain now. Where that is linear in the limit, a leap is cheap.
   * @param near A limit up to which a leap is trusted anyway.
   */
  nextLimit(states: number, near = 0): number {
    const { limit, needed } = this;
    const linear = states <= 10 * limit;
    const reach = Math.max((linear ? 6 : 2) * limit, Math.min(near, 8 * limit));
    if (needed > reach) return 2 * limit;
    // In a small chain, a few more digits cost nothing.
    return linear && needed > limit && needed < 1000 ? Math.ceil(1.25 * needed) : needed;
  }
}
