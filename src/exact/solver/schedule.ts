// The parts of a search take turns, and its best candidates go to the exact engine.
import { LimitError } from '../../model/errors.js';
import { Budget, DEFAULT_MAX_STATES } from '../budget.js';
import type { SolverLimits } from './solution.js';

interface Task {
  readonly work: Iterator<unknown>;
  readonly weight: number;
  spent: number;
}

/** Gives each piece of work time in proportion to its weight. */
export class Turns {
  #tasks: Task[] = [];

  constructor(readonly now: () => number) {}

  get done(): boolean {
    return this.#tasks.length === 0;
  }

  /** @param delay The time that the others get first. */
  add(work: Iterator<unknown>, weight: number, delay = 0): void {
    this.#tasks.push({ work, weight, spent: delay });
  }

  step(): void {
    const task = this.#tasks.reduce((next, other) => (other.spent < next.spent ? other : next));
    const before = this.now();
    if (task.work.next().done) this.#tasks = this.#tasks.filter((other) => other !== task);
    task.spent += (this.now() - before) / task.weight;
  }
}

/** The memory of the exact engine, for each state that it may build. */
const BYTES_A_STATE = 600;
const LEAST_STATES = 50_000;
/** How long past the deadline an exact cost may take, in milliseconds. */
const OVERTIME = 500;

/** Limits under which the exact engine fits the memory, and gives up soon after the deadline. */
export class SolverBudget extends Budget {
  readonly #limits: SolverLimits;
  #calls = 0;

  constructor(limits: SolverLimits) {
    super(Math.max(LEAST_STATES, Math.min(DEFAULT_MAX_STATES, limits.maxBytes / BYTES_A_STATE)));
    this.#limits = limits;
  }

  override checkStates(states: number): void {
    super.checkStates(states);
    if (++this.#calls % 1024 === 0) this.#checkTime();
  }

  override spendReduction(operations: number, numbers: number): void {
    super.spendReduction(operations, numbers);
    this.#checkTime();
  }

  #checkTime(): void {
    if (this.#limits.now() > this.#limits.deadline + OVERTIME) throw new LimitError('time ran out');
  }
}

const LEAST_PAUSE = 250;

/**
 * Runs `search`, and hands its latest candidate to `price`: in a quarter of the time at most, once
 * more just before the deadline, and at the end. It stops when `price` gives false.
 */
export function* priceNowAndThen<Candidate>(
  search: Iterable<Candidate | void>,
  price: (candidate: Candidate) => boolean,
  { now, deadline }: SolverLimits,
): Generator<void, void> {
  let waiting: Candidate | undefined;
  let [pricedAt, took] = [now(), 0];
  for (const candidate of search) {
    waiting = candidate ?? waiting;
    const time = now();
    const lastCall = deadline - 2 * took - LEAST_PAUSE;
    const due =
      time > pricedAt + Math.max(LEAST_PAUSE, 3 * took) || (time > lastCall && pricedAt < lastCall);
    if (waiting && due) {
      if (!price(waiting)) return;
      waiting = undefined;
      pricedAt = now();
      took = pricedAt - time;
    }
    yield;
  }
  if (waiting) price(waiting);
}
