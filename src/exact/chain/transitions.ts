import { movesOf, readyLaw } from '../../model/events.js';
import type { Chain } from './chain.js';
import { countCombinations, nextCombination } from './combinations.js';
import { Decisions } from './decisions.js';
import { SparseRows } from './sparse-rows.js';

/** One way in which a station's events can turn out. */
interface Outcome {
  readonly ready: number;
  /** The jobs that came. It is told apart only where a private memory can see it. */
  readonly arrival: number;
  readonly chance: number;
}

interface StationEvents {
  readonly outcomes: readonly Outcome[];
  readonly losses: number;
}

/** A chain's matrix of chances from slot to slot. A state's row exists once it has been asked for. */
export class Transitions extends SparseRows {
  readonly #decisions: Decisions;
  readonly #arrivals: readonly number[] | undefined;
  /** By station and opening length. */
  readonly #events: Map<number, StationEvents>[];
  readonly #lists: (readonly Outcome[])[] = [];
  readonly #queues: Int32Array;
  readonly #digits: Int32Array;
  readonly #ready: Int32Array;
  readonly #came: Int32Array;
  #rows = 0;

  /** @param arrivals The jobs that are known to reach each station, as with logs. */
  constructor(
    readonly chain: Chain,
    decisions: Decisions = new Decisions(chain),
    arrivals?: readonly number[],
  ) {
    super(decisions.rateCount, chain.budget);
    this.#decisions = decisions;
    this.#arrivals = arrivals;
    this.#events = chain.model.service.map(() => new Map<number, StationEvents>());
    this.#queues = new Int32Array(chain.stations);
    this.#digits = new Int32Array(chain.stations);
    this.#ready = new Int32Array(chain.stations);
    this.#came = new Int32Array(chain.stations);
  }

  /** Makes sure that `state` has its row. Throws a `LimitError` if that does not fit. */
  need(state: number): void {
    if (!this.has(state)) this.#build(state);
  }

  #build(state: number): void {
    const { chain, rateCount } = this;
    const { stations, automaton, states, readyStates } = chain;
    const [decisions, lists] = [this.#decisions, this.#lists];
    const [digits, ready, came] = [this.#digits, this.#ready, this.#came];
    const ruleState = states.ruleStates[state];
    const queues = states.lengthsOf(state, this.#queues);
    const observes = chain.policy.observe !== null;
    const rates = state * rateCount;
    this.open(state, 1);
    for (let station = 0; station < stations; station++) {
      const { outcomes, losses } = this.#eventsAt(station, queues[station]);
      lists[station] = outcomes;
      digits[station] = 0;
      if (losses > 0) this.rates[rates + 1 + station] = losses;
    }
    const ways = countCombinations(lists);
    this.budget.checkStates(ways / 2);
    // Most states that have been met will need a row like this one. With logs only a few do.
    const waiting = this.#arrivals ? 0 : states.size - ++this.#rows;
    this.budget.spendSteps(ways * stations, waiting * ways * stations);
    let steps = 0;
    do {
      let chance = 1;
      for (let station = 0; station < stations; station++) {
        const outcome = lists[station][digits[station]];
        chance *= outcome.chance;
        ready[station] = outcome.ready;
        came[station] = outcome.arrival;
      }
      const seen = observes ? automaton.observe(ruleState, queues, came, ready) : ruleState;
      const row = chain.numberIn(readyStates, seen, ready);
      if (!decisions.has(row)) decisions.build(row);
      const { bounds, targets, chances } = decisions;
      steps += bounds[2 * row + 1] - bounds[2 * row];
      for (let entry = bounds[2 * row]; entry < bounds[2 * row + 1]; entry++)
        this.add(targets[entry], chance * chances[entry]);
      for (let k = 0; k < rateCount; k++)
        this.rates[rates + k] += chance * decisions.rates[row * rateCount + k];
    } while (nextCombination(digits, lists));
    this.budget.spendSteps(steps, waiting * steps);
    this.close(state);
  }

  #eventsAt(station: number, queue: number): StationEvents {
    let events = this.#events[station].get(queue);
    if (!events) this.#events[station].set(queue, (events = this.#derive(station, queue)));
    return events;
  }

  #derive(station: number, queue: number): StationEvents {
    const { model, policy } = this.chain;
    const moves = movesOf(model, station, this.#arrivals?.[station]);
    const groups = policy.observe
      ? [...new Set(moves.map(({ arrival }) => arrival))].map((jobs) =>
          moves.filter(({ arrival }) => arrival === jobs),
        )
      : [moves];
    const outcomes: Outcome[] = [];
    let losses = 0;
    for (const group of groups) {
      const law = readyLaw(model, station, queue, group);
      losses += law.losses;
      law.lengths.forEach((ready, i) =>
        outcomes.push({ ready, arrival: group[0].arrival, chance: law.probabilities[i] }),
      );
    }
    return { outcomes, losses };
  }
}
