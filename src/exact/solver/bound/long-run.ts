// The search bound without a horizon: the optimum of decision.ts's and two-slots.ts's problems, from below.
//
// For any bounded table of values at all, no policy costs less a step than the least rise of that
// table under one optimal step. So an unfinished or inaccurate solve cannot make the bound too high.
// The rounding of that rise is taken off, and edge.ts says why the window's cells stand for all.
import { LimitError } from '../../../model/errors.js';
import { longestOf } from '../../../model/pmf.js';
import { perStation, type Bit, type Model } from '../../../model/types.js';
import { Relaxation } from './relaxation.js';

const FIRST_MARGIN = 32;
const GROWTH = 1.5;
const MAX_ROUNDS = 30;
/** Relative accuracies: what a proof needs, and what a gap does. */
const [EXACT, CLOSE] = [5e-11, 1e-6];
/** Steps of two slots need this many times the room of steps of one. */
const TWO_SLOTS_ROOM = 5;

/** Iterates until the bound is as near the window's optimum as the window is to the truth. */
function* solved(relaxation: Relaxation): Generator<number, void> {
  yield relaxation.improve().bound;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const cost = relaxation.evaluate();
    const { bound, rounding } = relaxation.improve();
    yield bound;
    const edge = Math.min(relaxation.shareAtEdge(0) + relaxation.shareAtEdge(1), 1e-3);
    if (!(cost - bound > Math.max(EXACT, edge) * Math.abs(cost) + 2 * rounding)) return;
  }
}

/** Ever better bounds on the long-run or discounted cost of any policy, one for each step of work. */
export function* longRunBounds(model: Model, maxCells: number): Generator<number, void> {
  const limited = (station: Bit, length: number): number => {
    const side = Math.max(Math.sqrt(maxCells), maxCells / (model.capacity[1 - station] + 1));
    const capacity = model.capacity[station];
    return Math.min(
      capacity < GROWTH * length ? capacity : Math.ceil(length),
      Math.floor(side) - 1,
    );
  };
  const start = model.discount === undefined ? 0 : Math.max(...model.initial.map(longestOf));
  let high = perStation((station) => limited(station, start + FIRST_MARGIN));
  let best = -Infinity;
  function* keepingBest(relaxation: Relaxation): Generator<number, void> {
    for (const bound of solved(relaxation)) yield (best = bound > best ? bound : best);
  }
  try {
    for (let twoSlotsTried = false; ;) {
      const relaxation = new Relaxation(model, high);
      yield* keepingBest(relaxation);
      const edge = Math.max(relaxation.shareAtEdge(0), relaxation.shareAtEdge(1));
      const [now, cells] = [high, TWO_SLOTS_ROOM * relaxation.window.size];
      if (edge > EXACT) high = perStation((station) => limited(station, GROWTH * now[station]));
      const last = high[0] === now[0] && high[1] === now[1];
      if (
        !twoSlotsTried &&
        cells <= maxCells &&
        (last || edge < CLOSE || GROWTH ** 2 * cells > maxCells)
      ) {
        const before = best;
        twoSlotsTried = true;
        relaxation.slots = 2;
        yield* keepingBest(relaxation);
        if (best - before > 100 * (edge + EXACT) * Math.abs(best)) return;
      }
      if (last) return;
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}
