import { optional, wholeNumber, type Check } from '../model/checks.js';
import { count, LimitError } from '../model/errors.js';

export const DEFAULT_MAX_STATES = 1_000_000;

export const statesLimit: Check<number> = wholeNumber(100, 100_000_000);

/** The relative error that a truncation may leave. */
export const TOLERANCE = 1e-10;

// What may be spent for each of `maxStates`.
export const TRANSITIONS = 16;
const STEPS = 100;
const OPERATIONS = 12_000;
const NUMBERS = 50;

/** The cost rests on events that no run would meet, so a simulation would mislead too. */
export class RareEventError extends LimitError {}

/** The size of a chain, and what solving it takes. */
export interface Effort {
  readonly states: number;
  /** The products of its state reduction. */
  readonly operations: number;
  /** The numbers that the reduction holds at once. */
  readonly numbers: number;
}

/** The limits of one exact computation. All scale with `maxStates`, and none depends on a clock. */
export class Budget {
  #steps = 0;
  #operations = 0;

  /** @param keyRoom The characters of all of a rule's keys: long keys stand for large states. */
  constructor(
    readonly maxStates: number = DEFAULT_MAX_STATES,
    readonly keyRoom: number = 30 * maxStates,
  ) {}

  static from(options: object): Budget {
    return new Budget(optional(options, 'maxStates', statesLimit, DEFAULT_MAX_STATES));
  }

  checkStates(states: number): void {
    if (states > this.maxStates)
      throw new LimitError(`the chain has more than ${count(this.maxStates)} states`);
  }

  checkTransitions(transitions: number): void {
    const limit = TRANSITIONS * this.maxStates;
    if (transitions > limit)
      throw new LimitError(`the chain has more than ${count(limit)} transitions`);
  }

  /**
   * Pays for moving `steps` states one slot on, or for as much other work.
   * @param ahead A guess at the steps still to come, so that a hopeless task stops early.
   */
  spendSteps(steps: number, ahead = 0): void {
    const limit = STEPS * this.maxStates;
    this.#steps += steps;
    if (this.#steps > limit || this.#steps + ahead > 4 * limit) {
      throw new LimitError(`following the chain would take more than ${count(limit)} steps`);
    }
  }

  /** Stops a task whose steps so far are likely to grow by `factor`, if that is hopeless. */
  expectSteps(factor: number): void {
    this.spendSteps(0, (factor - 1) * this.#steps);
  }

  /** Pays for a state reduction, before it starts. */
  spendReduction(operations: number, numbers: number): void {
    this.#operations += operations;
    if (this.shareOf({ operations: this.#operations, numbers }) > 1)
      throw new LimitError('the chain is too dense to solve directly');
  }

  /** The share of the steps that has been spent. */
  get stepsShare(): number {
    return this.#steps / (STEPS * this.maxStates);
  }

  /** How many times the limits a reduction would take. */
  shareOf({ operations, numbers }: Omit<Effort, 'states'>): number {
    return Math.max(operations / OPERATIONS, numbers / NUMBERS) / this.maxStates;
  }
}
