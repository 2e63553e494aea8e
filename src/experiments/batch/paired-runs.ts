import { KernelPool, reserve, type Kernel } from '../../exact/wasm/kernel.js';
import { variesWithTime } from '../../model/cost.js';
import { initialLength, generatorState, type Seed } from '../../model/random.js';
import type { Setup } from '../../model/scenario.js';
import { stationsOf, type Model, type Pmf } from '../../model/types.js';
import type { BoundPolicy } from '../../policies/bound.js';
import type { Pairs } from '../../policies/traits.js';
import type { Tally } from '../tally.js';
import { eventLimits } from './events.js';
import { limitOf, WORDS } from './generators.js';
import { code } from './pairs.wasm.js';
import type { Runs } from './runs.js';
import { exclusiveStations } from './slot.js';

/** The addresses and sizes that the kernel exports, in bytes. */
type Constant =
  | 'ARRAY'
  // Four arrays each, with the words of the generators.
  | 'ARRIVAL_WORDS'
  | 'DEPARTURE_WORDS'
  // An event happens if it can, and its word is at most the highest.
  | `${'ARRIVAL' | 'DEPARTURE'}_HIGHEST`
  | `CAN_${'ARRIVE' | 'DEPART'}`
  | 'EXCLUSIVE'
  // With bursts, the address of each station's law.
  | 'LAW'
  | 'LAWS'
  | 'WIDENING'
  | 'CAPACITY'
  | 'QUEUE'
  | 'LOWEST'
  | 'HIGHEST'
  // Sums since they were last read.
  | 'BUSY'
  | 'JOBS'
  | 'LOST'
  | 'SENT'
  | 'SERVED'
  | 'HISTOGRAM';

type Exports = Record<Constant, WebAssembly.Global> & {
  play(stations: number, least: number, bursts: number, from: number, to: number): number;
};

const pool = new KernelPool<Exports>(code, 1);

/** A law as the kernel reads it: the highest word that draws each number of jobs, and that number. */
function listed({ lengths, probabilities }: Pmf): number[] {
  let below = 0;
  const list = lengths.flatMap((jobs, i) => {
    const limit = Math.min(WORDS, limitOf((below += probabilities[i])));
    return limit > 0 ? [limit - 1, jobs] : [];
  });
  return [...list, WORDS - 1, lengths[lengths.length - 1]];
}

/** Plays replications of a rule that pairs stations off by their ranges, wholly in WebAssembly. */
export class PairedRuns implements Runs {
  t = 0;
  /** So many slots keep every sum within 32 bits, with the largest bursts too. */
  readonly stride = 1024;
  readonly #model: Model<number>;
  readonly #pairs: Pairs;
  readonly #kernel: Kernel<Exports>;
  readonly #words: Uint32Array;
  /** The kernel's constants, in words. */
  readonly #at: Record<Constant, number>;
  #tally!: Tally;

  /** Null unless the kernel can be had, and the run needs nothing slot by slot. */
  static for(setup: Setup<number>, policy: BoundPolicy, waits: boolean): PairedRuns | null {
    if (waits || setup.requests || variesWithTime(setup.model)) return null;
    const { pairs } = policy.player(0);
    const kernel = pairs && pool.take();
    if (!kernel) return null;
    const { model } = setup;
    const laws = new Map<Pmf, number[]>();
    const lawOf = model.bursts?.map((bursts, station) => {
      const chance = model.arrival[station];
      // A plain chance brings its job at the low draws.
      const law = bursts ?? { lengths: [1, 0], probabilities: [chance, 1 - chance] };
      if (!laws.has(law)) laws.set(law, listed(law));
      return laws.get(law)!;
    });
    const words = [...laws.values()].reduce((sum, law) => sum + law.length, 2);
    const fits = reserve(kernel, kernel.exports.LAWS.value + 4 * words);
    return fits ? new PairedRuns(setup, pairs, kernel, lawOf ?? []) : null;
  }

  private constructor(
    setup: Setup<number>,
    pairs: Pairs,
    kernel: Kernel<Exports>,
    laws: readonly number[][],
  ) {
    const { model } = setup;
    [this.#model, this.#pairs, this.#kernel] = [model, pairs, kernel];
    const words = (this.#words = new Uint32Array(kernel.memory.buffer).fill(0));
    const at = (this.#at = Object.fromEntries(
      Object.entries(kernel.exports).map(([name, bytes]) => [name, Number(bytes.valueOf()) / 4]),
    ) as Record<Constant, number>);

    const limits = eventLimits(setup);
    model.capacity.forEach((capacity, station) => {
      words[at.ARRIVAL_HIGHEST + station] = limits[2 * station] - 1;
      words[at.CAN_ARRIVE + station] = +(limits[2 * station] > 0);
      words[at.DEPARTURE_HIGHEST + station] = limits[2 * station + 1] - 1;
      words[at.CAN_DEPART + station] = +(limits[2 * station + 1] > 0);
      words[at.CAPACITY + station] = Math.min(capacity, 2 ** 31 - 1);
      pairs.widening(station).forEach((limit, i) => {
        words[at.WIDENING + i * at.ARRAY + station] = limit;
      });
    });
    for (const station of exclusiveStations(model)) words[at.EXCLUSIVE + station] = 1;

    // The lanes past the last station get the first law, which brings no jobs.
    const addresses = new Map<number[], number>();
    let end = at.LAWS;
    for (const law of new Set([[WORDS - 1, 0], ...laws])) {
      addresses.set(law, 4 * end);
      words.set(law, end);
      end += law.length;
    }
    words.fill(4 * at.LAWS, at.LAW, at.LAW + at.ARRAY);
    laws.forEach((law, station) => (words[at.LAW + station] = addresses.get(law)!));
  }

  start(seed: Seed, tally: Tally): boolean {
    const [model, words, at] = [this.#model, this.#words, this.#at];
    [this.t, this.#tally] = [0, tally];
    this.#pairs.ranges.forEach(({ lowest, highest }, station) => {
      const arrivals = generatorState(seed, 'arrivals', station);
      const departures = generatorState(seed, 'departures', station);
      for (let row = 0; row < 4; row++) {
        words[at.ARRIVAL_WORDS + row * at.ARRAY + station] = arrivals[row];
        words[at.DEPARTURE_WORDS + row * at.ARRAY + station] = departures[row];
      }
      words[at.QUEUE + station] = initialLength(model, seed, station);
      words[at.LOWEST + station] = lowest;
      words[at.HIGHEST + station] = highest;
    });
    return true;
  }

  playTo(end: number): boolean {
    const stations = stationsOf(this.#model);
    const bursts = this.#model.bursts ? 1 : 0;
    while (this.t < end) {
      const from = this.t % (4 * stations);
      const slots = Math.min(end, this.#tally.end) - this.t;
      if (!this.#kernel.exports.play(stations, this.#pairs.least, bursts, from, from + slots))
        return false;
      this.#readSums(stations);
      this.#tally.moveTo((this.t += slots));
    }
    return true;
  }

  close(): void {
    pool.giveBack(this.#kernel);
  }

  /** Moves the kernel's sums into the tally. */
  #readSums(stations: number): void {
    const [words, at, tally] = [this.#words, this.#at, this.#tally];
    const take = (place: number): number => {
      const sum = words[place];
      words[place] = 0;
      return sum;
    };
    for (let length = take(at.HISTOGRAM); length >= 0; length--) {
      const times = take(at.HISTOGRAM + 1 + length);
      if (times > 0) tally.addLength(length, times);
    }
    for (let i = 0; i < stations; i++) {
      tally.addStation(i, take(at.BUSY + i), take(at.JOBS + i), take(at.LOST + i));
      tally.addMoves(take(at.SENT + i), take(at.SERVED + i));
    }
  }
}
