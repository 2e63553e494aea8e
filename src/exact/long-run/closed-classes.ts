import { grown } from '../chain/grown.js';
import type { Transitions } from '../chain/transitions.js';

export interface ClosedClasses {
  readonly classes: Int32Array[];
  /** The other states that were visited and finished. */
  readonly transient: number[];
  /** Whether these are all the states that the roots lead to. */
  readonly complete: boolean;
}

/** In place of a state's order of visit, once its component is known. */
const DONE = 0x7fffffff;

// The fields of a state on the path of the search.
const [STATE, ENTRY, LOW, LEAKS, FIELDS] = [0, 1, 2, 3, 4];

/**
 * Finds sets of states that cannot be left, by Tarjan's algorithm. It finds at least one.
 * @param follows Whether a step from one state to another is taken. If not, the chain stays put.
 * @param extraStates How many more states to visit once a first class is found.
 * @param onSearch Called at each state until then. It may give up by throwing.
 */
export function closedClasses(
  transitions: Transitions,
  roots: Iterable<number>,
  follows: (state: number, target: number) => boolean,
  extraStates: number,
  onSearch?: () => void,
): ClosedClasses {
  const classes: Int32Array[] = [];
  const transient: number[] = [];
  let order = new Int32Array(64); // 0 before a visit
  let unsorted = new Int32Array(64);
  let path = new Int32Array(64);
  let [visited, waiting, top, giveUpAt] = [0, 0, -FIELDS, Infinity];

  const visit = (state: number): void => {
    if (classes.length === 0) onSearch?.();
    transitions.need(state);
    if (transitions.chain.states.size > order.length)
      order = grown(order, transitions.chain.states.size);
    if (waiting === unsorted.length) unsorted = grown(unsorted, waiting + 1);
    if ((top += FIELDS) === path.length) path = grown(path, top + FIELDS);
    unsorted[waiting++] = path[top + STATE] = state;
    path[top + ENTRY] = transitions.bounds[2 * state];
    path[top + LOW] = order[state] = ++visited;
    path[top + LEAKS] = 0;
  };

  const finish = (): void => {
    const [state, low, leaks] = [path[top + STATE], path[top + LOW], path[top + LEAKS]];
    top -= FIELDS;
    if (low < order[state]) {
      path[top + LOW] = Math.min(path[top + LOW], low);
      path[top + LEAKS] |= leaks;
      return;
    }
    const first = unsorted.lastIndexOf(state, waiting - 1);
    for (let at = first; at < waiting; at++) {
      order[unsorted[at]] = DONE;
      if (leaks) transient.push(unsorted[at]);
    }
    if (!leaks) {
      classes.push(unsorted.slice(first, waiting));
      giveUpAt = Math.min(giveUpAt, visited + extraStates);
    }
    waiting = first;
    if (top >= 0) path[top + LEAKS] = 1;
  };

  for (const root of roots) {
    if (!order[root]) visit(root);
    while (top >= 0) {
      if (visited > giveUpAt) return { classes, transient, complete: false };
      const state = path[top + STATE];
      if (path[top + ENTRY] === transitions.bounds[2 * state + 1]) {
        finish();
        continue;
      }
      const target = transitions.targets[path[top + ENTRY]++];
      if (!follows(state, target)) continue;
      const seen = order[target];
      if (seen === 0) visit(target);
      else if (seen === DONE) path[top + LEAKS] = 1;
      else if (seen < path[top + LOW]) path[top + LOW] = seen;
    }
  }
  return { classes, transient, complete: true };
}
