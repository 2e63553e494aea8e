import { refuse, wholeNumber } from '../model/checks.js';
import { show } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { byThreshold } from '../model/prescription.js';
import { stationsOf } from '../model/types.js';
import { ruleOnBeliefs } from './belief-rule.js';
import { pairing } from './pairing.js';
import { ruleOnMemory } from './private-rule.js';
import { ruleOnRanges } from './range-state.js';
import { withFacts, type GeneralRule, type Rule } from './rule.js';
import { wholeThresholds } from './thresholds.js';
import { withTraits } from './traits.js';

/**
 * `signaling`'s steps for many stations, on ranges that are guessed to widen by one a slot. It needs
 * no law of arrivals, no events can break it, and it never sends a last job.
 */
export function bracket(): Rule {
  return ruleOnRanges({
    guessed: true,
    paired: true,
    prescriberFor: (model) => pairing(stationsOf(model), 2),
  });
}

/** Send when at or above the other's expected ready length. Both stations must follow it. */
export function mean(): Rule {
  return ruleOnBeliefs('mean', ([first, second]) => [second.mean, first.mean]);
}

/** Send, to any other station, when `k` or more jobs are ready. */
export function threshold(k: number): Rule {
  if (typeof k !== 'number' || !(k >= 0)) {
    refuse('policy', `${show(k)} is not a threshold. Give a number of jobs, as in threshold:2.`);
  }
  const thresholds = Object.freeze(wholeThresholds(k));
  const shortest = thresholds[0];
  const prescription = Object.freeze(byThreshold(shortest));
  const rule: GeneralRule<null> = {
    start: () => null,
    sends: (_state, _station, ready) => ready >= shortest,
    next: () => null,
  };
  withTraits(rule, { prescribe: () => prescription, manyStations: true });
  return withFacts(rule, { thresholds: () => thresholds, neverSends: k === Infinity });
}

/** Keep every job. */
export function never(): Rule {
  return threshold(Infinity);
}

/**
 * A private rule. A station starts off, turns on when `high` or more jobs are ready and off at `low`
 * or fewer, and while on it sends to any other.
 */
export function hysteresis(high: number, low: number): Rule {
  wholeNumber(1, LIMITS.length)(high, 'hysteresis high');
  wholeNumber(0, LIMITS.length)(low, 'hysteresis low');
  if (low >= high)
    refuse(
      'hysteresis',
      `the low mark, ${low}, must lie below the high one, ${high}. Give the high one first.`,
    );
  return ruleOnMemory<boolean>(
    {
      start: () => false,
      observe: (on, { ready }) => ready >= high || (on && ready > low),
      chance: (on) => on,
    },
    false,
  );
}
