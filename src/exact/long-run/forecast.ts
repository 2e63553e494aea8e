import { count, LimitError } from '../../model/errors.js';
import { TRANSITIONS, type Effort } from '../budget.js';
import type { Transitions } from '../chain/transitions.js';

/** How far past the limits a forecast must be to be believed. */
const MARGIN = 1.5;

/** A chain that takes less of the limits than this is cheap enough to grow and measure again. */
const CHEAP = 0.02;

/** What it means that each of a chain's `shares` is too large. */
const TOO_MUCH = [
  'the chain would have too many transitions',
  'a slot of the chain can go too many ways',
  'the chain would be too dense to solve directly',
  'the chain would be too dense to solve directly',
];

/** What a chain takes within a cut. The shares are of the budget's limits. */
interface Usage {
  readonly total: number;
  readonly states: number;
  readonly ruleStates: number;
  readonly shares: readonly number[];
}

/** Tells from two cuts what a wider one will take, if the chain goes on growing as a power of the total. */
export class Forecast {
  #before: Usage | null = null;
  #now: Usage | null = null;

  constructor(readonly transitions: Transitions) {}

  /** Notes what has been built for a cut at `total`, and what solving it took. */
  measure(total: number, effort?: Effort): void {
    const { chain, budget, entries } = this.transitions;
    const { operations = 0, numbers = 0, states = chain.states.size } = effort ?? {};
    this.#before = this.#now;
    this.#now = {
      total,
      states,
      ruleStates: chain.automaton.states.length,
      shares: [
        entries / (TRANSITIONS * budget.maxStates),
        budget.stepsShare,
        budget.shareOf({ operations, numbers: 0 }),
        budget.shareOf({ operations: 0, numbers }),
      ],
    };
  }

  forget(): void {
    this.#now = null;
  }

  /**
   * Whether a cut at `total` looks as if it will fit, or null if there is no telling. If it will
   * not, and the chain is no longer cheap, this throws a `LimitError`.
   */
  check(total: number): boolean | null {
    const [before, now] = [this.#before, this.#now];
    if (!before || !now || now.total <= before.total) return null;
    const { chain, budget } = this.transitions;
    const power = Math.log(total / now.total) / Math.log(now.total / before.total);
    const ahead = (earlier: number, later: number): number =>
      earlier > 0 ? later * (later / earlier) ** power : later;
    const about = (value: number): string => `about ${count(Number(value.toPrecision(2)))} states`;
    const states = ahead(before.states, now.states);
    const ruleStates = ahead(before.ruleStates, now.ruleStates);
    const { maxStates } = chain.automaton;
    const over = now.shares.findIndex((share, i) => ahead(before.shares[i], share) > MARGIN);
    let why;
    if (states > MARGIN * budget.maxStates)
      why = `the chain would have ${about(states)}, and the limit is ${count(budget.maxStates)}`;
    else if (ruleStates > MARGIN * maxStates)
      why = `the rule would have ${about(ruleStates)} of its own, and the limit is ${count(maxStates)}`;
    else if (over >= 0) why = TOO_MUCH[over];
    else return true;
    if (Math.max(...now.shares, now.ruleStates / maxStates) < CHEAP) return false;
    throw new LimitError(why);
  }
}
