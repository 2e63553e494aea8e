import { KEEP } from '../../model/actions.js';
import { afterActions, cut } from '../../model/dynamics.js';
import type { Chain } from './chain.js';
import { countCombinations, nextCombination } from './combinations.js';
import { SparseRows } from './sparse-rows.js';

/** What asking a policy for its choices costs for each station, in the budget's steps. */
const STEPS_TO_ASK = 8;

/** The second half of a slot: from each ready state to the states in which the next slot opens. */
export class Decisions extends SparseRows {
  readonly #capacity: readonly number[];
  readonly #ready: Int32Array;
  readonly #digits: Int32Array;
  readonly #to: Int32Array;
  readonly #next: Int32Array;

  /**
   * @param final Whether this is a horizon's last slot. The rule is then not asked for a next state,
   * which it need not have, and every row leads to state 0.
   */
  constructor(
    readonly chain: Chain,
    readonly final = false,
  ) {
    const { model, stations, budget } = chain;
    super(model.capacity.some(Number.isFinite) ? 1 + stations : 1, budget);
    this.#capacity = [...model.capacity]; // V8 reads frozen arrays slowly
    this.#ready = new Int32Array(stations);
    this.#digits = new Int32Array(stations);
    this.#to = new Int32Array(stations);
    this.#next = new Int32Array(stations);
  }

  build(row: number): void {
    const { chain } = this;
    const { stations, automaton, readyStates } = chain;
    const [digits, to, next] = [this.#digits, this.#to, this.#next];
    const ruleState = readyStates.ruleStates[row];
    const ready = readyStates.lengthsOf(row, this.#ready);
    const choices = automaton.choices(ruleState, ready);
    const ways = countCombinations(choices);
    this.open(row, ways);
    this.budget.spendSteps(stations * (STEPS_TO_ASK + ways));
    const rates = row * this.rateCount;
    digits.fill(0);
    do {
      let chance = 1;
      let transfers = 0;
      for (let station = 0; station < stations; station++) next[station] = 0;
      for (let station = 0; station < stations; station++) {
        const choice = choices[station][digits[station]];
        chance *= choice.chance;
        to[station] = choice.to;
        if (choice.to === KEEP) continue;
        transfers++;
        next[choice.to]++;
      }
      this.rates[rates] += chance * transfers;
      for (let station = 0; station < stations; station++) {
        const jobs = afterActions(ready[station], to[station] === KEEP ? 0 : 1, next[station]);
        next[station] = cut(jobs, this.#capacity[station]);
        if (jobs > next[station])
          this.rates[rates + 1 + station] += chance * (jobs - next[station]);
      }
      const target = this.final
        ? 0
        : chain.numberIn(chain.states, automaton.next(ruleState, to), next);
      this.add(target, chance);
    } while (nextCombination(digits, choices));
    this.close(row);
  }
}
