// The scenario's `arrival`: a chance, a law of the number of jobs a slot, or Poisson.
import {
  checkKeys,
  isPlainObject,
  numberIn,
  probability,
  suggest,
  refuse,
  type Check,
} from './checks.js';
import { show } from './errors.js';
import { LIMITS } from './limits.js';
import { meanOf, pmfFrom } from './pmf.js';
import type { Bursts, Pmf } from './types.js';

/** A station's arrivals: a chance, a law such as `{ 0: 0.8, 3: 0.2 }`, or `{ poisson: 0.4 }`. */
export type Arrivals =
  number | Readonly<Record<number, number | undefined>> | { readonly poisson: number };

export interface ArrivalLaw {
  readonly mean: number;
  readonly bursts: Bursts | null;
}

/** A Poisson law is listed until the numbers still to come have at most this probability. */
const POISSON_TAIL = 1e-24;

function withBursts(mean: number, { lengths, probabilities }: Pmf, omitted: number): ArrivalLaw {
  const bursts = {
    lengths: Object.freeze(lengths),
    probabilities: Object.freeze(probabilities),
    omitted,
  };
  return { mean, bursts: Object.freeze(bursts) };
}

/** A law that never brings more than one job is a plain chance. */
export function arrivalLawOf(jobs: Pmf): ArrivalLaw {
  const mean = meanOf(jobs);
  return jobs.lengths.every((count) => count <= 1)
    ? { mean, bursts: null }
    : withBursts(mean, jobs, 0);
}

function poisson(mean: number): ArrivalLaw {
  if (mean === 0) return { mean, bursts: null };
  const probabilities = [Math.exp(-mean)];
  for (let jobs = 1; ; jobs++) {
    const next = (probabilities[jobs - 1] * mean) / jobs;
    // From twice the mean on, each term is at most half the one before.
    if (jobs >= 2 * mean && jobs > 1 && 2 * next <= POISSON_TAIL) {
      const lengths = probabilities.map((_, count) => count);
      return withBursts(mean, { lengths, probabilities }, Math.max(2 * next, Number.MIN_VALUE));
    }
    probabilities.push(next);
  }
}

export const checkArrivals: Check<ArrivalLaw> = (value, path) => {
  if (!isPlainObject(value)) return { mean: probability(value, path), bursts: null };
  if ('poisson' in value) {
    checkKeys(value, ['poisson'], path);
    return poisson(numberIn(0, LIMITS.poissonMean)(value.poisson, `${path}.poisson`));
  }
  const word = Object.keys(value).find((key) => /^[a-z]/i.test(key));
  if (word) refuse(path, `${show(word)} is not a law of arrivals. ${suggest(word, ['poisson'])}`);
  return arrivalLawOf(pmfFrom(value, path, 'a number of jobs', '{0: 0.8, 3: 0.2}'));
};
