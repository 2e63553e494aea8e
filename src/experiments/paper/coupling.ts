import { count as countEmissions, lastValueFrom } from 'rxjs';
import { evaluate } from '../../exact/evaluate.js';
import type { ExactCost } from '../../exact/exact-cost.js';
import { count } from '../../model/errors.js';
import { toModel } from '../../model/scenario.js';
import { perStation, type Bit, type Pair } from '../../model/types.js';
import { coupledBy } from '../../operators/with-coupling.js';
import { never } from '../../policies/built-ins.js';
import { simulate } from '../../streams/simulate.js';
import { BUSY, residue, ROUNDING, UNEQUAL_START, type Claim, type Subject } from './claim.js';
import { PairLaw } from './pair-law.js';
import { Paths, type Position } from './paths.js';

const ENUMERATED_SLOTS = 8;
const SIMULATED_SLOTS = 50_000;

/** Case 1 matters only where equal queues are not known to be equal, so the start is uncertain. */
const START = { ...BUSY, initial: UNEQUAL_START.initial };

function dominates([a, b]: Pair<number>, [x, y]: Pair<number>): boolean {
  return a + b >= x + y && Math.max(a, b) >= Math.max(x, y) && a * a + b * b >= x * x + y * y;
}

/** Plays every sequence of events, and gives the unrouted queues' law at the end. */
function enumerate({ policy, coupling }: Subject): { breaches: number; law: PairLaw } {
  const paths = new Paths(toModel(START), policy);
  const lawAt = (laws: Map<Position, PairLaw>, at: Position): PairLaw =>
    laws.get(at) ?? (laws.set(at, new PairLaw()).get(at) as PairLaw);

  let laws = new Map<Position, PairLaw>();
  paths.start().forEach((mass, at) => lawAt(laws, at).add(...at.queues, mass));
  let breaches = 0;
  for (let t = 0; t < ENUMERATED_SLOTS; t++) {
    const later = new Map<Position, PairLaw>();
    for (const [at, law] of laws) {
      for (const { moves, chance, next } of paths.from(at)) {
        const arrivals = perStation((station) => moves[station].arrival as Bit);
        const departures = perStation((station) => moves[station].departure);
        law.forEach((length0, length1, mass) => {
          const unrouted = coupling([length0, length1], at.queues, arrivals, departures);
          if (!dominates(unrouted, next.queues)) breaches++;
          lawAt(later, next).add(...unrouted, mass * chance);
        });
      }
    }
    laws = later;
  }
  const law = new PairLaw();
  laws.forEach((part) => part.forEach((length0, length1, mass) => law.add(length0, length1, mass)));
  return { breaches, law };
}

export const dominance: Claim = {
  id: 'coupling',
  claim: 'Unrouted queues can be coupled to dominate in sum, maximum and cost.',
  where: 'Lemmas 4 and 5',
  published: 'in every slot, with the law of never',
  async check(subject) {
    const { breaches, law } = enumerate(subject);
    const { distribution } = evaluate({
      ...START,
      policy: never(),
      horizon: ENUMERATED_SLOTS + 1,
    }) as ExactCost;
    let worst = 0;
    law.forEach((length0, length1, mass) => {
      worst = Math.max(worst, Math.abs(mass - distribution.probability(length0, length1)));
    });
    const run = { ...START, policy: subject.policy, horizon: SIMULATED_SLOTS };
    const inRun = await lastValueFrom(
      simulate(run).pipe(
        coupledBy(subject.coupling, run),
        countEmissions(({ unrouted, queues }) => !dominates(unrouted, queues)),
      ),
    );
    return {
      computed: `${count(breaches)} breaches on all paths of ${ENUMERATED_SLOTS} slots, ${count(inRun)} in a run of ${count(SIMULATED_SLOTS)}; laws differ by ${residue(worst)}`,
      holds: breaches === 0 && inRun === 0 && worst <= ROUNDING,
    };
  },
};
