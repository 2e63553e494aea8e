import { byThreshold } from '../model/prescription.js';
import type { Support } from '../model/support.js';
import { stationsOf, type Model, type Pair } from '../model/types.js';
import { pairing } from './pairing.js';
import { rangesIn, RangeState, ruleOnRanges } from './range-state.js';
import { prescriptionOf, withFacts, type GeneralRule, type Rule } from './rule.js';
import { ruleOnSupports, type SupportState } from './support-rule.js';
import { traitsOf, withTraits } from './traits.js';

/** Halfway between the lowest and the highest length that either queue can have. */
export function midpoint([first, second]: Pair<Support>): number {
  return (Math.max(first.highest, second.highest) + Math.min(first.lowest, second.lowest)) / 2;
}

/**
 * Ouyang and Teneketzis's policy: send when at or above the midpoint of all ready lengths that
 * either queue can have, by common knowledge. More than two stations are paired off anew in every
 * slot, by their ranges. All stations must follow it.
 */
export function signaling(): Rule {
  const two = ruleOnSupports(midpoint);
  const many = ruleOnRanges({
    guessed: false,
    paired: true,
    prescriberFor: (model) => pairing(stationsOf(model), 1),
  });
  const traits = traitsOf(many);
  const ruleOf = (state: SupportState | RangeState): Required<GeneralRule> =>
    (state instanceof RangeState ? many : two) as Required<GeneralRule>;
  const delegate = (model: Model<number>): GeneralRule<SupportState | RangeState> =>
    stationsOf(model) > 2 ? many : two;
  const rule: GeneralRule<SupportState | RangeState> = {
    start: (model) => delegate(model).start(model),
    sends: (state, station, ready) => ruleOf(state).sends(state, station, ready),
    next: (state, sent, model, inForce) =>
      ruleOf(state).next(state, sent, model, inForce) as typeof state,
    key: (state) => ruleOf(state).key(state),
    possible: (state, station, ready) => ruleOf(state).possible(state, station, ready),
  };
  withTraits<SupportState | RangeState, typeof rule>(rule, {
    ...traits,
    delegate,
    prescribe: (state, station) =>
      state instanceof RangeState
        ? prescriptionOf(many, state, station)
        : byThreshold(state.thresholds[station]),
    ranges: (state) => (state instanceof RangeState ? rangesIn(state.cells) : null),
    player: (model) => (stationsOf(model) > 2 && traits.player?.(model)) || null,
  });
  return withFacts(rule, { thresholds: (state) => (state as SupportState).thresholds });
}
