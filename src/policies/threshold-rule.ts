import { byThreshold, type Prescriptions } from '../model/prescription.js';
import { holds } from '../model/support.js';
import type { Pair } from '../model/types.js';
import type { Supports } from './common-knowledge.js';
import { withFacts, type GeneralRule } from './rule.js';
import { withTraits, type Traits } from './traits.js';

/** A state that knows which lengths are possible and from which each station sends. */
export interface ThresholdState {
  readonly known: Pair<Supports>;
  readonly thresholds: Pair<number>;
}

export function prescriptionsOf({ thresholds }: ThresholdState): Prescriptions {
  return (station) => byThreshold(thresholds[station]);
}

/** Completes the learning of a two-station helper into a rule that decides by its thresholds. */
export function thresholdRule<State extends ThresholdState>(
  learning: Required<Pick<GeneralRule<State>, 'start' | 'next' | 'key'>>,
  traits: Traits<State> = {},
): GeneralRule<State> {
  const rule: GeneralRule<State> = {
    ...learning,
    sends: (state, station, ready) => ready >= state.thresholds[station],
    possible: (state, station, ready) => holds(state.known[station].ready, ready),
  };
  return withFacts(withTraits(rule, traits), { thresholds: (state) => state.thresholds });
}
