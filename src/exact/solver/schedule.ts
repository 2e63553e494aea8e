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
    const spent = this.done ? 0 : Math.min(...this.#tasks.map((task) => task.spent));
    this.#tasks.push({ work, weight, spent: spent + delay });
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
/** A state reduction cannot be stopped once begun, so its time is guessed. */
const OPERATIONS_A_MILLISECOND = 3.5e6;

/** Limits under which the exact engine fits the memory, and gives up soon after the deadline. */
export class SolverBudget extends Budget {
  readonly #limits: SolverLimits;
  #calls = 0;

  constructor(limits: SolverLimits, maxStates = DEFAULT_MAX_STATES) {
    super(Math.min(maxStates, Math.max(LEAST_STATES, limits.maxBytes / BYTES_A_STATE)));
    this.#limits = limits;
  }

  override checkStates(states: number): void {
    super.checkStates(states);
    if (++this.#calls % 1024 === 0) this.#checkTime();
  }

  override spendSteps(steps: number, ahead?: number): void {
    super.spendSteps(steps, ahead);
    if (++this.#calls % 16 === 0) this.#checkTime();
  }

  override spendReduction(operations: number, numbers: number): void {
    super.spendReduction(operations, numbers);
    this.#checkTime(operations / OPERATIONS_A_MILLISECOND);
  }

  #checkTime(ahead = 0): void {
    if (this.#limits.now() + ahead > this.#limits.deadline + OVERTIME)
      throw new LimitError('time ran out');
  }
}

const LEAST_PAUSE = 250;

/**
 * Runs `search`, and hands its latest candidate to `price`: briefly now and then, and with all the
 * time that is left in the last third and at the end.
 * @param price Gives false where the candidate has no exact cost within the limits that it is given.
 * @returns The last candidate, if that was its fate.
 */
export function* priceNowAndThen<Candidate>(
  search: Iterable<Candidate | void>,
  price: (candidate: Candidate, limits: SolverLimits) => boolean,
  limits: SolverLimits,
): Generator<void, Candidate | undefined> {
  const { now, deadline } = limits;
  const start = now();
  let waiting: Candidate | undefined;
  let [pricedAt, took] = [start, 0];
  const lastCall = deadline - (deadline - start) / 3;
  for (const candidate of search) {
    waiting = candidate ?? waiting;
    const time = now();
    const late = time > lastCall;
    if (
      waiting &&
      (time > pricedAt + Math.max(LEAST_PAUSE, 4 * took) || (late && pricedAt < lastCall))
    ) {
      const brief = time + (time - start) / 8 - OVERTIME / 2;
      const priced = price(
        waiting,
        late ? limits : { ...limits, deadline: Math.min(brief, deadline) },
      );
      if (priced) waiting = undefined;
      pricedAt = now();
      took = pricedAt - time;
    }
    yield;
  }
  return waiting && !price(waiting, limits) ? waiting : undefined;
}
