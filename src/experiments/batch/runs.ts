import type { Seed } from '../../model/random.js';
import type { Tally } from '../tally.js';

/** A way to play one replication after another. Its methods say false when it gives up. */
export interface Runs {
  /** The next slot. */
  readonly t: number;
  /** The slots that make a few milliseconds of work at most. */
  readonly stride: number;
  start(seed: Seed, tally: Tally): boolean;
  /** Plays the slots before `end`, or the first of them if they prove slow. */
  playTo(end: number): boolean;
  /** Gives back its kernel. */
  close?(): void;
}
