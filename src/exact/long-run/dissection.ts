// An order in which to eliminate a chain's states so that little fills in: nested dissection of
// the space of the lengths. A chain that keeps its queues close is cut by a few states at each
// level, so this is linear for it; one that fills a plane takes n^1.5.
import type { Effort } from '../budget.js';
import { grown } from '../chain/grown.js';
import type { SparseGraph } from './graph.js';

/** States that are eliminated together, in one dense block. */
export interface Front {
  /** The states to eliminate, then the later states that they touch. */
  readonly states: Int32Array;
  readonly pivots: number;
  /** How many of the blocks left over by earlier fronts are added into this one. */
  readonly children: number;
}

export interface Dissection {
  /** In the order of elimination. */
  readonly fronts: readonly Front[];
  /** The number of the front that eliminates each state. */
  readonly frontOf: Int32Array;
  /**
   * The entries that lead from a later front's state into this one's: those of front `f` are
   * `inward[i]`, in the row of `sources[i]`, for `i` from `inwardStarts[f]` to `inwardStarts[f + 1]`.
   */
  readonly inward: Int32Array;
  readonly sources: Int32Array;
  readonly inwardStarts: Int32Array;
}

const LEAF_SIZE = 16;

/** The most that a length changes along an edge between states that are not `placed`. */
function longestStep({ size, starts, targets, lengths }: SparseGraph, placed: Uint8Array): number {
  let longest = 0;
  for (const length of lengths) {
    for (let state = 0; state < size; state++) {
      if (placed[state]) continue;
      for (let entry = starts[state]; entry < starts[state + 1]; entry++) {
        const step = Math.abs(length[targets[entry]] - length[state]);
        if (step > longest && !placed[targets[entry]]) longest = step;
      }
    }
  }
  return longest;
}

/** The length along which `states` spread furthest, and its mean. Null for a single point. */
function widestAxis(
  graph: SparseGraph,
  states: Int32Array,
): { length: Int32Array; middle: number } | null {
  let widest = null;
  let width = 0;
  for (const length of graph.lengths) {
    let low = length[states[0]];
    let high = low;
    let sum = 0;
    for (let i = 0; i < states.length; i++) {
      const here = length[states[i]];
      if (here < low) low = here;
      if (here > high) high = here;
      sum += here;
    }
    if (high - low <= width) continue;
    width = high - low;
    widest = { length, middle: Math.max(low, Math.ceil(sum / states.length) - 1) };
  }
  return widest;
}

/** Moves the states whose `rank` is at most `highest` to the front, and counts them. */
function partition(states: Int32Array, rank: Int32Array | Uint8Array, highest: number): number {
  let kept = 0;
  for (let i = 0; i < states.length; i++) {
    const state = states[i];
    if (rank[state] > highest) continue;
    states[i] = states[kept];
    states[kept++] = state;
  }
  return kept;
}

type Cut = Omit<Front, 'pivots'>;

/** Separators, each after the two halves that it separates. The `last` states come at the end. */
function cutsOf(graph: SparseGraph, last: readonly number[]): Cut[] {
  const { starts, targets } = graph;
  const cuts: Cut[] = [];
  const placed = new Uint8Array(graph.size);
  for (const state of last) placed[state] = 1;
  const step = longestStep(graph, placed);

  const dissect = (states: Int32Array): void => {
    const axis = states.length > LEAF_SIZE ? widestAxis(graph, states) : null;
    if (!axis) return void cuts.push({ states, children: 0 });
    const { length, middle } = axis;
    // Earlier separators wall this part in, so an edge to a state not yet placed stays inside it.
    for (let i = 0; i < states.length; i++) {
      const state = states[i];
      if (Math.abs(length[state] - middle) > step) continue;
      const above = length[state] > middle;
      for (let entry = starts[state]; entry < starts[state + 1] && !placed[state]; entry++) {
        const target = targets[entry];
        if (!placed[target] && above !== length[target] > middle)
          placed[above ? state : target] = 1;
      }
    }
    const halves = partition(states, placed, 0);
    const lower = partition(states.subarray(0, halves), length, middle);
    dissect(states.subarray(0, lower));
    dissect(states.subarray(lower, halves));
    cuts.push({ states: states.subarray(halves), children: 2 });
  };

  const all = new Int32Array(graph.size);
  for (let state = 0; state < all.length; state++) all[state] = state;
  dissect(all.subarray(0, partition(all, placed, 0)));
  cuts.push({ states: Int32Array.from(last), children: 1 });
  return cuts;
}

function inwardEntries(
  { size, starts, targets }: SparseGraph,
  frontOf: Int32Array,
  fronts: number,
): Pick<Dissection, 'inward' | 'sources' | 'inwardStarts'> {
  const inwardStarts = new Int32Array(fronts + 2);
  for (let state = 0; state < size; state++) {
    for (let entry = starts[state]; entry < starts[state + 1]; entry++) {
      const front = frontOf[targets[entry]];
      if (front < frontOf[state]) inwardStarts[front + 2]++;
    }
  }
  for (let front = 2; front < fronts + 2; front++) inwardStarts[front] += inwardStarts[front - 1];
  const inward = new Int32Array(inwardStarts[fronts + 1]);
  const sources = new Int32Array(inward.length);
  for (let state = 0; state < size; state++) {
    for (let entry = starts[state]; entry < starts[state + 1]; entry++) {
      const front = frontOf[targets[entry]];
      if (front >= frontOf[state]) continue;
      sources[inwardStarts[front + 1]] = state;
      inward[inwardStarts[front + 1]++] = entry;
    }
  }
  return { inward, sources, inwardStarts };
}

/** Edges may be of any length, but long ones thicken the cuts unless one end is among the `last`. */
export function dissectionOf(graph: SparseGraph, last: readonly number[]): Dissection {
  const { starts, targets } = graph;
  const cuts = cutsOf(graph, last);
  const frontOf = new Int32Array(graph.size);
  cuts.forEach(({ states }, front) => {
    for (let i = 0; i < states.length; i++) frontOf[states[i]] = front;
  });
  const entries = inwardEntries(graph, frontOf, cuts.length);
  const { sources, inwardStarts } = entries;

  const seenIn = new Int32Array(graph.size).fill(-1);
  const open: Front[] = [];
  let members = new Int32Array(64);
  let size = 0;
  const include = (state: number, front: number): void => {
    if (seenIn[state] === front || frontOf[state] < front) return;
    seenIn[state] = front;
    if (size === members.length) members = grown(members, size + 1);
    members[size++] = state;
  };
  const fronts = cuts.map(({ states: pivots, children }, number) => {
    size = 0;
    for (let i = 0; i < pivots.length; i++) include(pivots[i], number);
    for (const child of open.splice(open.length - children))
      for (let i = child.pivots; i < child.states.length; i++) include(child.states[i], number);
    for (let i = 0; i < pivots.length; i++) {
      for (let entry = starts[pivots[i]]; entry < starts[pivots[i] + 1]; entry++)
        include(targets[entry], number);
    }
    for (let i = inwardStarts[number]; i < inwardStarts[number + 1]; i++)
      include(sources[i], number);
    // The very last state, the anchor, is never eliminated.
    const eliminated = pivots.length - (number === cuts.length - 1 ? 1 : 0);
    const front = { states: members.slice(0, size), pivots: eliminated, children };
    open.push(front);
    return front;
  });
  return { fronts, frontOf, ...entries };
}

/** The numbers that a front's pivots leave, one for each later state of the front. */
export function factorSize({ states, pivots }: Front): number {
  return pivots * states.length - (pivots * (pivots + 1)) / 2;
}

/** @param copies How many numbers are kept for each pivot and later state. */
export function effortOf({ fronts, frontOf }: Dissection, copies = 1): Effort {
  let [operations, kept, largest] = [0, 0, 0];
  for (const front of fronts) {
    const size = front.states.length;
    operations += (size ** 3 - (size - front.pivots) ** 3) / 3 + 200 * front.pivots;
    kept += factorSize(front);
    largest = Math.max(largest, size);
  }
  return { states: frontOf.length, operations, numbers: copies * kept + 2 * largest ** 2 };
}
