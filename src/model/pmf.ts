import { isPlainObject, probability, refuse, wholeNumber, type Check } from './checks.js';
import { count, show } from './errors.js';
import { LIMITS } from './limits.js';
import type { Pmf } from './types.js';

const queueLength = wholeNumber(0, LIMITS.length);

function frozen(lengths: number[], probabilities: number[]): Pmf {
  return Object.freeze({
    lengths: Object.freeze(lengths),
    probabilities: Object.freeze(probabilities),
  });
}

/** Reads a table from whole numbers, which are each `what`, to their probabilities. */
export function pmfFrom(
  value: Record<string, unknown>,
  path: string,
  what: string,
  example: string,
): Pmf {
  const keys = Object.keys(value);
  if (keys.length > LIMITS.pmfEntries) {
    refuse(path, `has ${count(keys.length)} entries. Give at most ${count(LIMITS.pmfEntries)}.`);
  }
  const entries = keys
    .map((key) => {
      if (!/^(0|[1-9]\d*)$/.test(key)) {
        refuse(path, `${show(key)} is not ${what}. Use whole numbers from 0, as in ${example}.`);
      }
      return [queueLength(Number(key), path), probability(value[key], `${path}.${key}`)];
    })
    .filter(([, chance]) => chance > 0)
    .sort(([a], [b]) => a - b);
  const sum = entries.reduce((total, [, chance]) => total + chance, 0);
  if (Math.abs(sum - 1) > 1e-9) {
    refuse(path, `the probabilities sum to ${Number(sum.toPrecision(12))}. Make them sum to 1.`);
  }
  return frozen(
    entries.map(([length]) => length),
    entries.map(([, chance]) => chance / sum),
  );
}

/** Reads a length, or a table from lengths to their probabilities. */
export const prior: Check<Pmf> = (value, path) =>
  isPlainObject(value)
    ? pmfFrom(value, path, 'a queue length', '{1: 0.9, 5: 0.1}')
    : frozen([queueLength(value, path)], [1]);

export function longestOf(pmf: Pmf): number {
  return pmf.lengths[pmf.lengths.length - 1];
}

export function meanOf(pmf: Pmf): number {
  let sum = 0;
  for (let i = 0; i < pmf.lengths.length; i++) sum += pmf.lengths[i] * pmf.probabilities[i];
  return sum;
}

/** The length that a uniform draw from [0, 1) picks. */
export function drawFrom(pmf: Pmf, uniform: number): number {
  let below = 0;
  for (let i = 0; i < pmf.lengths.length; i++) {
    below += pmf.probabilities[i];
    if (uniform < below) return pmf.lengths[i];
  }
  return longestOf(pmf);
}

/** Calls `visit` for each pair of lengths of two independent queues, with its probability. */
export function forEachPair(
  [first, second]: readonly [Pmf, Pmf],
  visit: (length0: number, length1: number, probability: number) => void,
): void {
  for (let i = 0; i < first.lengths.length; i++) {
    for (let j = 0; j < second.lengths.length; j++) {
      visit(first.lengths[i], second.lengths[j], first.probabilities[i] * second.probabilities[j]);
    }
  }
}
