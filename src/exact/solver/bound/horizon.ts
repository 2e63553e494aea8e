// The search bound over a horizon, by backward induction. Nothing is truncated.
import { longestOf } from '../../../model/pmf.js';
import { ACTIONS, perStation, type Bit } from '../../../model/types.js';
import type { Induction } from '../../centralized/backward.js';
import type { Grid, Table } from '../../centralized/grid.js';
import { Decision } from './decision.js';
import { TwoSlots, type Branches, type SecondSlot } from './two-slots.js';

/** Lengths this near the start get the bound of two slots. Either bound is true anywhere. */
const NEAR = 14;
/** The most cells that get it. They are those of the first slots. */
const MAX_NEAR_CELLS = 40_000;

function decisionAt(induction: Induction, t: number, next: Table | null): Decision {
  const ready = induction.reach(t, 'decision');
  const byActions = ACTIONS.map(([sent0, sent1], actions) => {
    const values = new Float64Array(ready.size);
    ready.forEach((ready0, ready1) => {
      const possible = sent0 <= ready0 && sent1 <= ready1;
      values[ready.index(ready0, ready1)] = possible
        ? induction.actionValue(t, next, ready0, ready1, actions)
        : Infinity;
    });
    return values;
  });
  return new Decision(ready, byActions);
}

/**
 * From the last slot to the first, a bound on what any policy costs from the slot's opening.
 * @param priceAt A station's cost before the decision, with the slot's weight.
 */
export function* horizonBounds(
  induction: Induction,
  branches: Branches,
  horizon: number,
  priceAt: (t: number, station: Bit, length: number) => number,
): Generator<Table, void> {
  const { initial } = branches.model;
  const from = Math.min(...initial.map(({ lengths }) => lengths[0])) - NEAR;
  const to = Math.max(...initial.map(longestOf)) + NEAR;
  const isNear = (length0: number, length1: number): boolean =>
    length0 >= from && length1 >= from && length0 <= to && length1 <= to;
  const nearIn = ({ low, high }: Grid): number =>
    (Math.min(high[0], to) - Math.max(low[0], from) + 1) *
    (Math.min(high[1], to) - Math.max(low[1], from) + 1);
  let near = 0;
  for (let t = 0; t < horizon; t++) near += nearIn(induction.reach(t, 'opening'));

  let next: Table | null = null;
  let second: SecondSlot | null = null;
  for (let t = horizon - 1; t >= 0; t--) {
    const decision: Decision = decisionAt(induction, t, next);
    const grid = induction.reach(t, 'opening');
    const twoSlots: TwoSlots | null =
      second && near <= MAX_NEAR_CELLS ? new TwoSlots(branches, decision, second, 1) : null;
    near -= nearIn(grid);
    const [rows, columns] = perStation((station) =>
      Array.from({ length: grid.high[station] - grid.low[station] + 1 }, (_, place) => ({
        law: branches.lawAt(station, grid.low[station] + place),
        price: priceAt(t, station, grid.low[station] + place),
      })),
    );
    const [decided, values] = [new Float64Array(grid.size), new Float64Array(grid.size)];
    grid.forEach((length0, length1) => {
      const row = rows[length0 - grid.low[0]];
      const column = columns[length1 - grid.low[1]];
      const cell = grid.index(length0, length1);
      decided[cell] =
        twoSlots && isNear(length0, length1)
          ? twoSlots.best(length0, length1)
          : decision.best(row.law, column.law);
      values[cell] = row.price + column.price + decided[cell];
    });
    second = { decision, assumed: (length0, length1) => decided[grid.index(length0, length1)] };
    yield (next = { grid, values });
  }
}
