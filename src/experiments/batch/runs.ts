import type { Seed } from '../../model/random.js';
import type { Tally } from '../tally.js';

/** A way to play one replication after another. */
export interface Runs {
  /** The next slot. */
  readonly t: number;
  /** The slots that make a few milliseconds of work at most. */
  readonly stride: number;
  start(seed: Seed, tally: Tally): void;
  /** Plays the slots before `end`, or gives up and says false. */
  playTo(end: number): boolean;
}
