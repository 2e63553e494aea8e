// seedrandom's xor128, for many generators side by side. Their state is four rows of words, the
// oldest first, with a column for each generator.
import { generatorState, type Purpose, type Seed } from '../../model/random.js';

export type GeneratorName = readonly [purpose: Purpose, station: number];

/** A draw is a word, read as unsigned, over this. */
export const WORDS = 2 ** 32;

/** A generator's next word, from its oldest and its newest. */
export function nextWord(oldest: number, newest: number): number {
  const mixed = oldest ^ (oldest << 11);
  return mixed ^ (mixed >>> 8) ^ newest ^ (newest >>> 19);
}

/** A draw is below `chance` when its word is below this. */
export function limitOf(chance: number): number {
  return Math.ceil(chance * WORDS);
}

/** The state that `simulate` starts these generators in. */
export function startingWords(seed: Seed, generators: readonly GeneratorName[]): Int32Array {
  const words = new Int32Array(4 * generators.length);
  generators.forEach(([purpose, station], column) =>
    generatorState(seed, purpose, station).forEach((word, row) => {
      words[row * generators.length + column] = word;
    }),
  );
  return words;
}
