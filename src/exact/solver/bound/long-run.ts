// The search bound without a horizon: the optimum of decision.ts's and two-slots.ts's problems, from below.
//
// For any bounded table of values at all, no policy costs less a step than the least rise of that
// table under one optimal step. So an unfinished or inaccurate solve cannot make the bound too high.
// The rounding of that rise is taken off, and edge.ts says why the window's cells stand for all.
import { LimitError } from '../../../model/errors.js';
import { longestOf } from '../../../model/pmf.js';
import { perStation, type Model, type Pair } from '../../../model/types.js';
import type { Budget } from '../../budget.js';
import { Relaxation } from './relaxation.js';

const FIRST_MARGIN = 32;
const MAX_ROUNDS = 30;
/** Shares of the cost at the edge: too much to be worth solving, enough for a gap, and for a proof. */
const [COARSE, CLOSE, EXACT] = [1e-4, 1e-6, 5e-11];
/** Steps of two slots need this many times the room of steps of one. */
const TWO_SLOTS_ROOM = 5;

/** Iterates until the bound is as near the window's optimum as the window is to the truth. */
function* solved(
  relaxation: Relaxation,
  mayGrow: boolean,
  budget: () => Budget,
): Generator<number, void> {
  yield relaxation.improve().bound;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const cost = relaxation.evaluate(budget());
    const { bound, rounding } = relaxation.improve();
    yield bound;
    const edge = relaxation.shareAtEdge();
    if (mayGrow && round >= 2 && edge > COARSE) return;
    const accuracy = Math.min(Math.max(EXACT, edge), COARSE);
    if (!(cost - bound > accuracy * Math.abs(cost) + 2 * rounding)) return;
  }
}

/** By how much to lengthen a window, if the share at its edge falls geometrically. */
function growthFor(edge: number): number {
  if (edge <= CLOSE) return 1.5;
  return Math.max(1.3, Math.min(2, Math.log(CLOSE / 10) / Math.log(Math.min(edge, 0.5))));
}

/** Ever better bounds on the long-run or discounted cost of any policy, one for each step of work. */
export function* longRunBounds(
  model: Model,
  maxCells: number,
  budget: () => Budget,
): Generator<number, void> {
  const reaching = (length: number): Pair<number> =>
    perStation((station) => {
      const side = Math.max(Math.sqrt(maxCells), maxCells / (model.capacity[1 - station] + 1));
      const capacity = model.capacity[station];
      return Math.min(capacity < 1.6 * length ? capacity : Math.ceil(length), Math.floor(side) - 1);
    });
  const largest = reaching(Infinity);
  const starts = model.initial.map((prior) =>
    model.discount === undefined ? 0 : longestOf(prior),
  );
  if (starts.some((start, station) => start > largest[station])) return;
  let length = FIRST_MARGIN + Math.max(...starts);
  let best = -Infinity;
  function* keepingBest(bounds: Iterable<number>): Generator<number, void> {
    for (const bound of bounds) yield (best = bound > best ? bound : best);
  }
  try {
    for (let twoSlotsTried = false; ;) {
      const high = reaching(length);
      const mayGrow = high[0] < largest[0] || high[1] < largest[1];
      const relaxation = new Relaxation(model, high);
      yield* keepingBest(solved(relaxation, mayGrow, budget));
      const edge = relaxation.shareAtEdge();
      const fits = TWO_SLOTS_ROOM * relaxation.window.size <= maxCells;
      if (!twoSlotsTried && fits && (!mayGrow || edge < 10 * CLOSE)) {
        const before = best;
        relaxation.slots = 2;
        yield* keepingBest(solved(relaxation, false, budget));
        if (edge < CLOSE && best - before > 100 * (edge + EXACT) * Math.abs(best)) return;
        twoSlotsTried = edge < CLOSE;
      }
      if (!mayGrow || edge <= EXACT) return;
      length *= growthFor(edge);
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}
