import { refuse } from '../model/checks.js';
import { show } from '../model/errors.js';
import type { Support } from '../model/support.js';
import { ACTIONS, type Pair } from '../model/types.js';
import { beliefRule } from './belief-rule.js';
import { wholeThresholds } from './common-knowledge.js';
import { withFacts, type Rule, type Yardstick } from './rule.js';
import { supportRule } from './support-rule.js';

/** Halfway between the lowest and the highest length that either queue can have. */
export function midpoint([first, second]: Pair<Support>): number {
  return (Math.max(first.highest, second.highest) + Math.min(first.lowest, second.lowest)) / 2;
}

/**
 * Ouyang and Teneketzis's policy: send when at or above the midpoint of all ready lengths that
 * either queue can have, by common knowledge. Both stations must follow it.
 */
export function signaling(): Rule {
  return supportRule(midpoint);
}

/** Send when at or above the other's expected ready length. Both stations must follow it. */
export function mean(): Rule {
  return beliefRule(([first, second]) => [second.mean, first.mean]);
}

/** Send when `k` or more jobs are ready. */
export function threshold(k: number): Rule {
  if (typeof k !== 'number' || !(k >= 0)) {
    refuse('policy', `${show(k)} is not a threshold. Give a number of jobs, as in threshold:2.`);
  }
  const thresholds = Object.freeze(wholeThresholds(k));
  const shortest = thresholds[0];
  return withFacts<null>(
    { start: () => null, sends: (_state, _station, ready) => ready >= shortest, next: () => null },
    { thresholds: () => thresholds, neverSends: k === Infinity },
  );
}

/** Keep every job. */
export function never(): Rule {
  return threshold(Infinity);
}

/** See both queues, and send from one that leads by two or more. */
export function centralized(): Yardstick {
  return {
    decide: (ready) => {
      const lead = ready[0] - ready[1];
      return ACTIONS[lead >= 2 ? 1 : lead <= -2 ? 2 : 0];
    },
  };
}
