import { count, LimitError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { PerStation } from '../model/types.js';
import { grown } from './chain/grown.js';
import type { StateDistribution } from './chain/state-distribution.js';

/** A law has an item for every length up to its longest, so huge bursts must stop somewhere. */
const MAX_LENGTH = 4 * LIMITS.length;

/** The law of the queue lengths when a slot opens. */
export interface LengthDistribution<out N extends number = 2> {
  /** `marginals[station][length]` is the probability of that length. */
  readonly marginals: PerStation<readonly number[], N>;
  /** The probability that the queues, from station 0 on, have exactly these lengths. */
  probability(length0: number, length1: number, ...others: number[]): number;
}

/** One station's law of lengths. It can be filled again and again, at a cost for each length that occurs. */
export class Marginal {
  /** By length. */
  masses = new Float64Array(64);
  shortest = 0;
  longest = -1;
  readonly #occurring: number[] = [];

  clear(): void {
    for (const length of this.#occurring) this.masses[length] = 0;
    this.#occurring.length = 0;
    [this.shortest, this.longest] = [MAX_LENGTH, -1];
  }

  add(length: number, mass: number): void {
    if (length > this.longest) {
      if (length > MAX_LENGTH) throw new LimitError(`a queue would pass ${count(MAX_LENGTH)} jobs`);
      this.masses = grown(this.masses, (this.longest = length) + 1);
    }
    if (length < this.shortest) this.shortest = length;
    if (this.masses[length] === 0 && mass > 0) this.#occurring.push(length);
    this.masses[length] += mass;
  }

  /** The expectation of `value`, which is asked only at lengths that occur. */
  mean(value: (length: number) => number): number {
    let sum = 0;
    for (const length of this.#occurring) sum += this.masses[length] * value(length);
    return sum;
  }
}

/** Each station's law of lengths. Those of an earlier call can be given, to be filled anew. */
export function marginalsOf(
  { chain, states, masses, size }: StateDistribution,
  earlier?: readonly Marginal[],
): readonly Marginal[] {
  const { stations, mirrored } = chain;
  const { lengths } = chain.states;
  // A state that stands for its mirror image too gives half of each length to each station.
  const [shared, share] = mirrored ? [earlier?.[0] ?? new Marginal(), 0.5] : [null, 1];
  const marginals = earlier ?? chain.model.service.map(() => shared ?? new Marginal());
  for (const marginal of marginals) marginal.clear();
  marginals.forEach((marginal, station) => {
    for (let i = 0; i < size; i++)
      marginal.add(lengths[states[i] * stations + station], share * masses[i]);
  });
  return marginals;
}

export function distributionOf(distribution: StateDistribution): LengthDistribution<number> {
  const { chain, size } = distribution;
  const { stations, mirrored } = chain;
  const marginals = marginalsOf(distribution);
  // Only what is needed is kept, so that the chain can be freed.
  const masses = distribution.masses.slice(0, size);
  const states = distribution.states.slice(0, size);
  const lengths = chain.states.lengths.slice(0, chain.states.size * stations);
  return lengthDistribution(
    marginals.map((law) => Array.from(law.masses.subarray(0, law.longest + 1))),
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
