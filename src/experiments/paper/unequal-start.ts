// Section 5.3, under both readings of its dynamics.
import { lastValueFrom } from 'rxjs';
import { evaluate } from '../../exact/evaluate.js';
import type { Model } from '../../model/types.js';
import { mean } from '../../policies/built-ins.js';
import { agree, figure, UNEQUAL_START, type Claim } from './claim.js';

interface Costs {
  readonly signaling: number;
  readonly mean: number;
  /** The best of all policies. The paper does not give it. */
  readonly best: number;
}

const PRINTED: Costs = { signaling: 8.48, mean: 8.28, best: 8.208 };

/** The paper's sums, redone with the distributions that its equation 3 gives. */
const CORRECTED: Costs = { signaling: 8.26, mean: 8.08, best: 8.044 };

function checkAgainst(expected: Costs, events: Model['events']): Claim['check'] {
  return async ({ policy, search }) => {
    const scenario = { ...UNEQUAL_START, horizon: 2, weights: [0, 1], events };
    const own = evaluate({ ...scenario, policy }).cost;
    const rival = evaluate({ ...scenario, policy: mean() }).cost;
    const best = await lastValueFrom(search({ ...scenario, allRules: true }));
    // What the search says of its policy is not taken on trust.
    const played = evaluate({ ...scenario, policy: best.policy }).cost;
    const isBest = [best.cost, best.searchBound, played].every((cost) =>
      agree(cost, expected.best),
    );
    return {
      computed: `signaling ${figure(own)}, mean ${figure(rival)}; best ${figure(played)}`,
      holds: agree(own, expected.signaling) && agree(rival, expected.mean) && isBest,
    };
  };
}

export const exampleAsPrinted: Claim = {
  id: 'example-as-printed',
  claim: 'From an unequal start, mean can beat signaling: with exclusive events.',
  where: 'Section 5.3',
  published: `signaling ${PRINTED.signaling}, mean ${PRINTED.mean}`,
  check: checkAgainst(PRINTED, 'exclusive'),
};

export const exampleByEquation: Claim = {
  ...exampleAsPrinted,
  id: 'example-by-equation-3',
  claim: 'The same with independent events, as equation 3 has them.',
  erratum: `The printed costs need exclusive events. Equation 3 gives ${CORRECTED.signaling} and ${CORRECTED.mean}, and the same conclusion.`,
  check: checkAgainst(CORRECTED, 'independent'),
};
