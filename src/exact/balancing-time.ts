import { refuse } from '../model/checks.js';
import { LimitError } from '../model/errors.js';
import { setupOf, twoStations } from '../model/scenario.js';
import { gapOf } from '../model/support.js';
import type { Model } from '../model/types.js';
import { bind } from '../policies/bound.js';
import { signaling } from '../policies/signaling.js';
import type { Rule } from '../policies/rule.js';
import type { ThresholdState } from '../policies/threshold-rule.js';
import { Budget } from './budget.js';
import { Chain } from './chain/chain.js';
import { StateDistribution } from './chain/state-distribution.js';
import { Transitions } from './chain/transitions.js';
import { EXACT_KEYS, type ExactOptions } from './evaluate.js';

export interface BalancingTime {
  /** `probabilities[t]` is the chance that slot `t` is the first balanced one. */
  readonly probabilities: readonly number[];
  /** The probability that the list leaves out. */
  readonly remaining: number;
  /** The mean, or null where `remaining` did not become negligible within the limits. */
  readonly expectedSlots: number | null;
}

const REMAINING = 1e-14;
const NEGLIGIBLE = 1e-22;
const MAX_SLOTS = 1_000_000;

/** As `balancingTime`, for any rule that `supportRule` or `beliefRule` made. */
export function balancingTimeOf(model: Model, rule: Rule, budget: Budget): BalancingTime {
  const chain = new Chain(model, bind(rule, model), budget);
  const transitions = new Transitions(chain);
  const unbalanced = new StateDistribution(chain, chain.start());
  const probabilities: number[] = [];
  let remaining = 1;
  try {
    while (probabilities.length < MAX_SLOTS) {
      let balanced = 0;
      remaining = unbalanced.remove((state, mass) => {
        const { known } = chain.policyState(state) as ThresholdState;
        if (gapOf([known[0].queue, known[1].queue]) > 1) return false;
        balanced += mass;
        return true;
      });
      probabilities.push(balanced);
      if (remaining <= REMAINING) break;
      budget.spendSteps(3 * unbalanced.size);
      unbalanced.advance(transitions, NEGLIGIBLE);
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return {
    probabilities,
    remaining: remaining + unbalanced.dropped,
    expectedSlots:
      remaining <= REMAINING ? probabilities.reduce((sum, chance, t) => sum + chance * t, 0) : null,
  };
}

/**
 * How long `signaling` takes to balance: the distribution of the first slot, counted from 0, that
 * opens with both common supports within two adjacent lengths. It takes two stations, and a horizon
 * plays no part.
 */
export function balancingTime(options: ExactOptions<number>): BalancingTime {
  const { model, requests } = twoStations(setupOf(options, EXACT_KEYS), 'balancingTime');
  if (requests)
    refuse('requests', 'the balancing time needs random arrivals. Give arrival instead.');
  return balancingTimeOf(model, signaling(), Budget.from(options));
}
