import { count } from '../../model/errors.js';
import { forEachPair } from '../../model/pmf.js';
import { byThreshold } from '../../model/prescription.js';
import { toModel } from '../../model/scenario.js';
import { actionCode, ACTIONS, perStation, type Pair } from '../../model/types.js';
import {
  knowledgeAfter,
  knowledgeAtStart,
  type Knowledge,
} from '../../policies/common-knowledge.js';
import { midpoint } from '../../policies/signaling.js';
import { wholeThresholds } from '../../policies/thresholds.js';
import { residue, ROUNDING, UNEQUAL_START, type Claim } from './claim.js';
import { PairLaw } from './pair-law.js';
import { Paths, type Position } from './paths.js';

const SLOTS = 6;

export const independence: Claim = {
  id: 'independence',
  claim: 'Given the past actions, the two queues are independent.',
  where: 'Properties 1 to 3',
  published: 'joint law = product of the two beliefs',
  check({ policy }) {
    const model = toModel(UNEQUAL_START);
    const paths = new Paths(model, policy);
    let histories = 0;
    let worst = 0;

    /** `opening` is the joint law of the true lengths after one history of actions, unnormalized. */
    function visit(t: number, known: Pair<Knowledge>, opening: Map<Position, number>): void {
      const total = [...opening.values()].reduce((sum, mass) => sum + mass);
      const ready = new PairLaw();
      const byActions = ACTIONS.map(() => new Map<Position, number>());
      for (const [at, mass] of opening) {
        for (const step of paths.from(at)) {
          ready.add(...step.ready, (mass * step.chance) / total);
          const law = byActions[actionCode(...step.sent)];
          law.set(step.next, (law.get(step.next) ?? 0) + mass * step.chance);
        }
      }
      histories++;
      forEachPair([known[0].belief, known[1].belief], (ready0, ready1, product) => {
        worst = Math.max(worst, Math.abs(product - ready.at(ready0, ready1)));
      });
      if (t + 1 === SLOTS) return;
      const thresholds = wholeThresholds(midpoint([known[0].ready, known[1].ready]));
      byActions.forEach((next, actions) => {
        if (next.size === 0) return;
        const updated = perStation((at) =>
          knowledgeAfter(model, at, known[at], byThreshold(thresholds[at]), ACTIONS[actions]),
        );
        visit(t + 1, updated, next);
      });
    }

    visit(0, knowledgeAtStart(model), paths.start());
    return {
      computed: `largest difference ${residue(worst)} in ${count(histories)} histories`,
      holds: worst <= ROUNDING,
    };
  },
};
