// Draws a replication's events. They are the very events that `simulate` meets.
import { entries } from '../../model/door.js';
import { departureChance } from '../../model/events.js';
import { drawFrom } from '../../model/pmf.js';
import type { Seed } from '../../model/random.js';
import type { Setup } from '../../model/scenario.js';
import { eachStation, type Model, type Pmf } from '../../model/types.js';
import { limitOf, nextWord, startingWords, WORDS, type GeneratorName } from './generators.js';

/** The generators of events: station 0's arrivals and departures, then station 1's… */
export function eventGenerators(model: Model<number>): GeneratorName[] {
  const pairs = eachStation(model, (station) =>
    (['arrivals', 'departures'] as const).map((purpose) => [purpose, station] as const),
  );
  return pairs.flat();
}

/** For each event generator, the word below which its event happens. A log's arrivals never do. */
export function eventLimits({ model, requests }: Setup<number>): Float64Array {
  const pairs = eachStation(model, (station) => [
    requests ? 0 : model.arrival[station],
    departureChance(model, station),
  ]);
  return Float64Array.from(pairs.flat(), limitOf);
}

/** Draws each slot's arrivals and potential departures, at any number of stations. */
export class EventGenerator {
  readonly #setup: Setup<number>;
  readonly #generators: readonly GeneratorName[];
  readonly #limits: Float64Array;
  /** Copies of the laws of bursts, since V8 reads frozen arrays slowly. */
  readonly #bursts: (Pmf | null)[];
  #words: Int32Array = new Int32Array(0);
  /** Where the oldest and the newest row are. A new row takes the place of the oldest. */
  #oldest = 0;
  #newest = 0;
  #logs: ((t: number) => number)[] = [];

  constructor(setup: Setup<number>) {
    const copies = new Map<Pmf, Pmf>();
    const copy = (law: Pmf): Pmf =>
      copies.get(law) ??
      copies
        .set(law, { lengths: [...law.lengths], probabilities: [...law.probabilities] })
        .get(law)!;
    this.#setup = setup;
    this.#generators = eventGenerators(setup.model);
    this.#limits = eventLimits(setup);
    this.#bursts = ((!setup.requests && setup.model.bursts) || []).map((law) => law && copy(law));
  }

  start(seed: Seed): void {
    const { requests, door } = this.#setup;
    this.#words = startingWords(seed, this.#generators);
    [this.#oldest, this.#newest] = [0, 3 * this.#limits.length];
    this.#logs = requests?.map((log) => entries(log, door)) ?? [];
  }

  /** Call it once for each slot, in order. */
  draw(t: number, arrivals: Int32Array, departures: Int32Array): void {
    const words = this.#words;
    const limits = this.#limits;
    const oldest = this.#oldest;
    const newest = this.#newest;
    for (let station = 0, at = 0; station < arrivals.length; station++, at += 2) {
      const first = (words[oldest + at] = nextWord(words[oldest + at], words[newest + at]));
      const second = (words[oldest + at + 1] = nextWord(
        words[oldest + at + 1],
        words[newest + at + 1],
      ));
      arrivals[station] = +(first >>> 0 < limits[at]);
      departures[station] = +(second >>> 0 < limits[at + 1]);
    }
    for (let station = 0; station < this.#bursts.length; station++) {
      const law = this.#bursts[station];
      if (law) arrivals[station] = drawFrom(law, (words[oldest + 2 * station] >>> 0) / WORDS);
    }
    for (let station = 0; station < this.#logs.length; station++) {
      arrivals[station] = this.#logs[station](t);
    }
    this.#newest = oldest;
    this.#oldest = oldest + limits.length === words.length ? 0 : oldest + limits.length;
  }
}
