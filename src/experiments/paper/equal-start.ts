// The claims on an equal, known start.
import { Induction } from '../../exact/centralized/backward.js';
import type { Table } from '../../exact/centralized/grid.js';
import { atStart } from '../../exact/centralized/horizon-optimum.js';
import { evaluate } from '../../exact/evaluate.js';
import type { ExactCost } from '../../exact/exact-cost.js';
import { lowerBound } from '../../exact/lower-bound.js';
import { toModel } from '../../model/scenario.js';
import { agree, BUSY, figure, residue, ROUNDING, type Claim } from './claim.js';
import { Paths } from './paths.js';

const PATH_SLOTS = 40;
const LAW_SLOTS = 8;
const START = { ...BUSY, initial: 2 };

export const balance: Claim = {
  id: 'balance',
  claim: 'From an equal known start the queues differ by at most 1.',
  where: 'Corollary 2',
  published: 'at most 1',
  check({ policy }) {
    let widest = 0;
    for (const initial of [0, 1, 2, 7]) {
      const paths = new Paths(toModel({ ...BUSY, initial }), policy);
      let reached = new Set(paths.start().keys());
      for (let t = 0; t < PATH_SLOTS && widest <= 1; t++) {
        reached = new Set([...reached].flatMap((at) => paths.from(at).map(({ next }) => next)));
        for (const { queues } of reached)
          widest = Math.max(widest, Math.abs(queues[0] - queues[1]));
      }
    }
    return {
      computed: `${widest} at most, on every path of ${PATH_SLOTS} slots`,
      holds: widest <= 1,
    };
  },
};

/** The least chance, over all schedulers that see both queues, of more than `level` jobs in slot `t`. */
function leastChanceAbove(level: number, t: number): number {
  const model = toModel({ ...START, cost: { polynomial: [0] } });
  const induction = new Induction(model);
  const grid = induction.reach(t, 'opening');
  let table: Table = { grid, values: new Float64Array(grid.size) };
  grid.forEach((queue0, queue1) => {
    table.values[grid.index(queue0, queue1)] = queue0 + queue1 > level ? 1 : 0;
  });
  for (let slot = t - 1; slot >= 0; slot--) {
    table = induction.step(slot, induction.bestValue(slot, table));
  }
  return atStart(model, table);
}

export const optimality: Claim = {
  id: 'optimality',
  claim:
    'From there the total is stochastically smallest, and the cost is the centralized optimum.',
  where: 'Lemmas 2 and 3, Theorem 5.1',
  published: 'cost = optimum',
  check({ policy }) {
    let excess = 0;
    for (let t = 1; t <= LAW_SLOTS; t++) {
      const { distribution } = evaluate({ ...START, policy, horizon: t + 1 }) as ExactCost;
      for (let level = 0, above = 1; level <= 2 * (START.initial + t); level++) {
        for (let queue0 = 0; queue0 <= level; queue0++) {
          above -= distribution.probability(queue0, level - queue0);
        }
        excess = Math.max(excess, Math.abs(above - leastChanceAbove(level, t)));
      }
    }
    const { cost } = evaluate({ ...START, policy, horizon: 60 });
    const optimum = lowerBound({ ...START, horizon: 60 }).cost;
    return {
      computed: `${figure(cost)} against ${figure(optimum)}; tails differ by ${residue(excess)}`,
      holds: excess <= ROUNDING && agree(cost, optimum),
    };
  },
};
