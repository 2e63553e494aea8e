// The built-in modifiers. Only jobs really sent count, so their order does not matter.
import { probability, wholeNumber } from '../model/checks.js';
import { LIMITS } from '../model/limits.js';
import { modifierBy, type Modifier } from './modifier.js';

const fromZero = wholeNumber(0, LIMITS.length);
const fromOne = wholeNumber(1, LIMITS.length);

/** Send only with `jobs` or more ready. */
export function atLeast(jobs: number): Modifier {
  return modifierBy({ from: Math.max(1, fromZero(jobs, 'atLeast')) });
}

/** Send only after `slots` slots without sending. */
export function cooldown(slots: number): Modifier {
  fromZero(slots, 'cooldown');
  return modifierBy<number>(
    {
      start: () => 0,
      allows: (wait) => wait === 0,
      next: (wait, { sent }) => (sent ? slots : Math.max(wait - 1, 0)),
      from: 1,
    },
    1 / (slots + 1),
  );
}

/** Send at most `jobs` jobs in any `slots` slots in a row. */
export function budget(jobs: number, slots: number): Modifier {
  wholeNumber(0, LIMITS.budget)(jobs, 'budget jobs');
  fromOne(slots, 'budget slots');
  if (jobs >= slots) return modifierBy({ from: 1 });
  return modifierBy<readonly number[]>(
    {
      // The state says how many slots ago each job that still counts was sent.
      start: () => [],
      allows: (ages) => ages.length < jobs,
      next: (ages, { sent }) =>
        (sent ? [0, ...ages] : ages).map((age) => age + 1).filter((age) => age < slots),
      from: 1,
    },
    jobs / slots,
  );
}

/** Send only in slots 0, `period`, twice `period` and so on. */
export function periodic(period: number): Modifier {
  fromOne(period, 'periodic');
  return modifierBy<number>(
    {
      start: () => 0,
      allows: (phase) => phase === 0,
      next: (phase) => (phase + 1) % period,
      from: 1,
    },
    1 / period,
  );
}

/**
 * Send only with chance `p`, by the station's own coin. Below 1, keeping a job tells nothing, so
 * `signaling` and `bracket` soon send none: give those `periodic` instead.
 */
export function chance(p: number): Modifier {
  probability(p, 'chance');
  return modifierBy({ ...(p < 1 && { chance: () => p }), from: 1 }, p);
}
