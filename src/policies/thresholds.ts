import { RunError, show } from '../model/errors.js';
import { perStation, type Pair } from '../model/types.js';

/** A threshold for both stations, or one each. `Infinity` never sends. */
export type Thresholds = number | Pair<number>;

/** A float sum can land just above a whole threshold. */
const TOLERANCE = 1e-9;

/** The shortest whole length at or above `threshold`, which is part of the rule's answer `given`. */
export function wholeThreshold(threshold: unknown, given: unknown, fix: string): number {
  if (typeof threshold !== 'number' || Number.isNaN(threshold)) {
    throw new RunError(null, null, `the rule gave ${show(given)} as its threshold. ${fix}`);
  }
  return Math.max(1, Math.ceil(threshold - TOLERANCE));
}

/** The shortest whole length at which each of two stations sends. */
export function wholeThresholds(given: Thresholds): Pair<number> {
  return perStation((station) =>
    wholeThreshold(
      Array.isArray(given) && given.length === 2 ? given[station] : given,
      given,
      'Give a number, or a pair of numbers.',
    ),
  );
}
