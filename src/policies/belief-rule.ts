import { perStation, type Model, type Pair } from '../model/types.js';
import { beliefPlayer } from './belief-player.js';
import {
  knowledgeAfter,
  knowledgeAtStart,
  supportsKey,
  type Belief,
  type Knowledge,
} from './common-knowledge.js';
import { needsTwo } from './fit.js';
import type { Rule } from './rule.js';
import { prescriptionsOf, thresholdRule, type ThresholdState } from './threshold-rule.js';
import { wholeThresholds, type Thresholds } from './thresholds.js';

interface BeliefState extends ThresholdState {
  readonly known: Pair<Knowledge>;
}

/** @param name What a refusal calls the rule. */
export function ruleOnBeliefs(
  name: string,
  choose: (beliefs: Pair<Belief>, model: Model) => Thresholds,
): Rule {
  const stateOf = (known: Pair<Knowledge>, model: Model): BeliefState => ({
    known,
    thresholds: wholeThresholds(choose([known[0].belief, known[1].belief], model)),
  });
  return thresholdRule<BeliefState>(
    {
      start: (model: Model) => stateOf(knowledgeAtStart(model), model),
      next: (state, sent, model: Model, inForce = prescriptionsOf(state)) =>
        stateOf(
          perStation((at) => knowledgeAfter(model, at, state.known[at], inForce(at), sent)),
          model,
        ),
      key: ({ known }) =>
        [
          supportsKey(known),
          ...known.map(({ belief }) => `${belief.lengths[0]}:${belief.probabilities.join()}`),
        ].join('|'),
    },
    {
      misfit: (model) => needsTwo(name, model, 'For more, use signaling, bracket or rangeRule.'),
      player: (model) => beliefPlayer(model as Model, choose),
    },
  );
}

/**
 * Makes a two-station rule from a pure function of the common beliefs about both ready lengths. A station
 * sends when it has a job and its ready length is at or above its threshold, to within 1e-9.
 * Beliefs rarely repeat, so such a rule has exact costs over short horizons only.
 *
 * @example
 * // Send when more than one job ahead of the other's expected length.
 * beliefRule(([first, second]) => [second.mean + 1, first.mean + 1]);
 */
export function beliefRule(choose: (beliefs: Pair<Belief>, model: Model) => Thresholds): Rule {
  return ruleOnBeliefs('a rule from beliefRule', choose);
}
