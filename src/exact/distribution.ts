import type { PerStation } from '../model/types.js';
import { grown } from './chain/grown.js';
import type { StateDistribution } from './chain/state-distribution.js';

/** The law of the queue lengths when a slot opens. */
export interface LengthDistribution<out N extends number = 2> {
  /** `marginals[station][length]` is the probability of that length. */
  readonly marginals: PerStation<readonly number[], N>;
  /** The probability that the queues, from station 0 on, have exactly these lengths. */
  probability(length0: number, length1: number, ...others: number[]): number;
}

/** Each station's own law of lengths. It can be filled again and again without allocating. */
export class Marginals {
  /** `masses[station][length]`, which is 0 outside `shortest` to `longest`. */
  readonly masses: Float64Array<ArrayBuffer>[];
  readonly shortest: number[];
  readonly longest: number[];

  constructor(stations: number) {
    this.masses = Array.from({ length: stations }, () => new Float64Array(64));
    this.shortest = this.masses.map(() => 0);
    this.longest = this.masses.map(() => -1);
  }

  fill({ chain, states, masses, size }: StateDistribution): this {
    const { stations, mirrored } = chain;
    const { lengths } = chain.states;
    // A state that stands for its mirror image too gives half of each length to each station.
    const [laws, share] = mirrored ? [1, 0.5] : [stations, 1];
    for (let station = 0; station < laws; station++) {
      let law = this.masses[station].fill(0, this.shortest[station], this.longest[station] + 1);
      let [shortest, longest] = [0x3fffffff, -1];
      for (let from = station; from < stations; from += laws) {
        for (let i = 0; i < size; i++) {
          const length = lengths[states[i] * stations + from];
          if (length >= law.length) law = grown(law, length + 1);
          law[length] += share * masses[i];
          if (length < shortest) shortest = length;
          if (length > longest) longest = length;
        }
      }
      for (let to = station; to < stations; to += laws)
        [this.masses[to], this.shortest[to], this.longest[to]] = [law, shortest, longest];
    }
    return this;
  }

  /** The expectation of `value` of a station's length. It is asked only at lengths that occur. */
  mean(station: number, value: (length: number) => number): number {
    const law = this.masses[station];
    let sum = 0;
    for (let length = this.shortest[station]; length <= this.longest[station]; length++)
      if (law[length] > 0) sum += law[length] * value(length);
    return sum;
  }
}

export function distributionOf(distribution: StateDistribution): LengthDistribution<number> {
  const { chain, size } = distribution;
  const { stations, mirrored } = chain;
  const marginals = new Marginals(stations).fill(distribution);
  // Only what is needed is kept, so that the chain can be freed.
  const masses = distribution.masses.slice(0, size);
  const states = distribution.states.slice(0, size);
  const lengths = chain.states.lengths.slice(0, chain.states.size * stations);
  return lengthDistribution(
    marginals.masses.map((law, at) => Array.from(law.subarray(0, marginals.longest[at] + 1))),
    { masses, states, lengths, mirrored },
  );
}

interface JointLaw {
  readonly masses: Float64Array;
  readonly states: Int32Array;
  readonly lengths: Int32Array;
  readonly mirrored: boolean;
}

function lengthDistribution(
  marginals: readonly (readonly number[])[],
  { masses, states, lengths, mirrored }: JointLaw,
): LengthDistribution<number> {
  const stations = marginals.length;
  /** By how many lengths are asked for. */
  const tables = new Map<number, Map<string, number>>();
  const tableFor = (asked: number): Map<string, number> => {
    const table = new Map<string, number>();
    states.forEach((state, i) => {
      const own = lengths.subarray(state * stations, state * stations + asked);
      for (const key of mirrored ? [own.join(), own.toReversed().join()] : [own.join()])
        table.set(key, (table.get(key) ?? 0) + masses[i] / (mirrored ? 2 : 1));
    });
    tables.set(asked, table);
    return table;
  };
  return {
    marginals,
    probability(...given) {
      const asked = given.slice(0, stations);
      return (tables.get(asked.length) ?? tableFor(asked.length)).get(asked.join()) ?? 0;
    },
  };
}

export function independent(marginals: readonly (readonly number[])[]): LengthDistribution<number> {
  return {
    marginals,
    probability: (...given) =>
      given
        .slice(0, marginals.length)
        .reduce((product, length, station) => product * (marginals[station][length] ?? 0), 1),
  };
}
