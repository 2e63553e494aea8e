// The claims on the long run.
import { balancingTimeOf } from '../../exact/balancing-time.js';
import { Budget } from '../../exact/budget.js';
import { centralizedOptimum } from '../../exact/centralized/optimum.js';
import { evaluate } from '../../exact/evaluate.js';
import { movesOf, readyAfter } from '../../model/events.js';
import { toModel } from '../../model/scenario.js';
import type { Model, Pair } from '../../model/types.js';
import { radiusOf } from '../../sinks/statistics.js';
import { compare } from '../compare.js';
import { agree, BUSY, figure, ROUNDING, UNEQUAL_START, type Claim } from './claim.js';

/** Far more than a policy that balances needs, and few enough to stop one that does not. */
const MAX_STATES = 100_000;

export const balancing: Claim = {
  id: 'balancing-time',
  claim: 'With service above arrival, the queues balance in finite time.',
  where: 'Lemma 8, Corollary 4',
  published: 'with probability 1',
  check({ policy }) {
    const times = [{ ...BUSY, initial: [0, 10] }, UNEQUAL_START].map((scenario) =>
      balancingTimeOf(toModel(scenario), policy, new Budget(MAX_STATES)),
    );
    const [apart, example] = times.map(({ expectedSlots }) => figure(expectedSlots));
    return {
      computed: `mean ${apart} slots from (0, 10), ${example} from section 5.3's start`,
      holds: times.every(({ remaining }) => remaining <= ROUNDING),
    };
  },
};

/** At load 0.8, totals above this have a probability below 1e-30. */
const TOTALS = 200;
const SWEEPS = 5000;

/** Equation 106, from the chain of the total alone. It shares no code with the exact engine. */
function costOfBalancedTotal(model: Model): number {
  const halves = (total: number): Pair<number> => [Math.floor(total / 2), Math.ceil(total / 2)];
  const moves = movesOf(model, 0);
  const steps = Array.from({ length: TOTALS + 1 }, (_, total) => {
    const [short, long] = halves(total);
    return moves.flatMap((first) =>
      moves.map((second) => ({
        to: Math.min(
          TOTALS,
          readyAfter(short, first, Infinity) + readyAfter(long, second, Infinity),
        ),
        chance: first.probability * second.probability,
      })),
    );
  });
  let law = new Float64Array(TOTALS + 1).fill(1, 0, 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const next = new Float64Array(TOTALS + 1);
    law.forEach((mass, total) => {
      for (const { to, chance } of steps[total]) next[to] += mass * chance;
    });
    law = next;
  }
  return law.reduce((sum, mass, total) => {
    const [short, long] = halves(total);
    return sum + mass * (model.cost(short) + model.cost(long));
  }, 0);
}

export const longRunOptimality: Claim = {
  id: 'long-run',
  claim: 'The long-run cost follows from the law of the total, and no policy beats it.',
  where: 'Lemmas 7 and 9, Theorem 6.1',
  published: 'equation 106 = cost = optimum',
  async check({ policy }) {
    const start = { ...BUSY, initial: [0, 5] };
    const scenario = { ...start, maxStates: MAX_STATES };
    const formula = costOfBalancedTotal(toModel(BUSY));
    const { cost } = evaluate({ ...scenario, policy });
    // `lowerBound` takes this theorem as a shortcut, so the check minimizes over actions itself.
    const optimum = centralizedOptimum(toModel(start), new Budget(MAX_STATES)).cost;
    const { results } = await compare({ ...scenario, policies: { policy }, method: 'simulate' });
    const [{ cost: simulated, interval }] = results;
    const radius = interval ? radiusOf({ interval }) : 0;
    const estimate =
      simulated === null ? 'no number' : `${simulated.toFixed(2)} ± ${radius.toFixed(2)}`;
    // Twice the 95% radius, so that chance alone almost never fails the check.
    const near = simulated !== null && Math.abs(simulated - formula) <= 2 * radius;
    return {
      computed: `equation ${figure(formula)}, chain ${figure(cost)}, optimum ${figure(optimum)}, simulated ${estimate}`,
      holds: agree(cost, formula) && agree(optimum, formula) && near,
    };
  },
};
