import xor128 from 'seedrandom/lib/xor128.js';
import { refuse, type Check } from './checks.js';
import { show } from './errors.js';
import { drawFrom } from './pmf.js';
import type { Model } from './types.js';

/** A number and its decimal text are the same seed. */
export type Seed = number | string;

/** What is drawn. Each has a generator of its own at each station. */
export type Purpose = 'arrivals' | 'departures' | 'initial' | 'controller' | 'coupling';

export const DEFAULT_SEED = 1;

export const checkSeed: Check<Seed> = (value, path) => {
  if (typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value)))
    return value;
  refuse(path, `${show(value)} is not a seed. Give a number or a string.`);
};

/** A bijection of 32-bit words in which each input bit flips about half of the output bits. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * The four words that start an xor128 generator. xor128 is linear, so related seeds would
 * give related streams; hashing every character into all four words breaks the relation.
 */
export function generatorState(
  seed: Seed,
  purpose: Purpose,
  station: number,
): [number, number, number, number] {
  const text = `${purpose}/${station}/${seed}`;
  let [x, y, z, w] = [0x243f6a88, 0x13198a2e, 0x299f31d0, text.length];
  for (let i = 0; i < text.length + 2; i++) {
    x = scramble((x + w) ^ (i < text.length ? text.charCodeAt(i) : 0x10000));
    y = scramble(y + x);
    z = scramble(z + y);
    w = scramble(w + z);
  }
  return [x, y, z, (x | y | z | w) === 0 ? 1 : w]; // xor128 never leaves the state 0
}

/** Uniform draws from [0, 1), in steps of 2^-32. */
export function generator(seed: Seed, purpose: Purpose, station: number): () => number {
  const [x, y, z, w] = generatorState(seed, purpose, station);
  return xor128(0, { state: { x, y, z, w } });
}

export function initialLength(model: Model<number>, seed: Seed, station: number): number {
  const prior = model.initial[station];
  return prior.lengths.length === 1
    ? prior.lengths[0]
    : drawFrom(prior, generator(seed, 'initial', station)());
}

/** Replication 0 is the run of the seed itself. */
export function replicationSeed(seed: Seed, replication: number): Seed {
  return replication === 0 ? seed : `${seed}#${replication}`;
}
