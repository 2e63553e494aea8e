import type { SlotView, WaitTracker } from '../../sinks/wait-tracker.js';
import * as layout from './layout.js';
import * as outcome from './outcome.js';

// Local constants, which V8 folds into the loop.
const { EDGE } = layout;
const { ARRIVED, SERVED, ADMITTED, SENT, TOOK_IN } = outcome;

/**
 * Does what `waits.add` would for each slot of a path through the table, several times as fast:
 * both lines stay in local variables, and no branch depends on a drawn event.
 *
 * @param opening The path's first slot.
 */
export function followJobs(
  waits: WaitTracker,
  opening: SlotView,
  path: Int32Array,
  outcomes: Int32Array,
): void {
  const [line0, line1] = [0, 1].map((at) => waits.lineAt(at, opening.queues[at], 2 * path.length));
  const { requests } = waits;
  const came0 = line0.came;
  const came1 = line1.came;
  const mask0 = came0.length - 1;
  const mask1 = came1.length - 1;
  let first0 = line0.first;
  let first1 = line1.first;
  let end0 = first0 + line0.length;
  let end1 = first1 + line1.length;

  for (let i = 0, { t } = opening; i < path.length; i++, t++) {
    const at0 = outcomes[(path[i] / EDGE) | 0];
    const at1 = at0 >> 8;
    waits.count(t, (at0 >> SERVED) & 1, came0[first0 & mask0]);
    waits.count(t, (at1 >> SERVED) & 1, came1[first1 & mask1]);
    first0 += (at0 >> SERVED) & 1;
    first1 += (at1 >> SERVED) & 1;

    // Each write goes just past the end of a line, and counts only if the end then moves.
    came0[end0 & mask0] = requests && (at0 >> ARRIVED) & 1 ? requests[0][line0.entered++] : t;
    came1[end1 & mask1] = requests && (at1 >> ARRIVED) & 1 ? requests[1][line1.entered++] : t;
    end0 += ((at0 >> ADMITTED) & 1) - ((at0 >> SENT) & 1);
    end1 += ((at1 >> ADMITTED) & 1) - ((at1 >> SENT) & 1);

    const from0 = came0[end0 & mask0];
    came0[end0 & mask0] = came1[end1 & mask1];
    came1[end1 & mask1] = from0;
    end0 += (at0 >> TOOK_IN) & 1;
    end1 += (at1 >> TOOK_IN) & 1;
  }

  [line0.first, line0.length] = [first0 & mask0, end0 - first0];
  [line1.first, line1.length] = [first1 & mask1, end1 - first1];
}
