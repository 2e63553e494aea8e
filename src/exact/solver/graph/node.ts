// A node of a policy graph, and one slot played at it within a window.
import { actionCode, type Pair } from '../../../model/types.js';
import type { Window } from '../window.js';

export interface Node {
  /** The ready length from which each station sends. `Infinity` never does. */
  readonly thresholds: Pair<number>;
  /** The node that follows, by `actionCode`. */
  readonly next: readonly number[];
}

/** What a decision is judged by: the costs that follow it at each node, by opening cell. */
export interface Future {
  readonly values: readonly Float64Array[];
  /** On the costs of this slot, and on `values`. */
  readonly weight: number;
  readonly discount: number;
}

export function keyOfNode({ thresholds, next }: Node): string {
  return `${thresholds[0]} ${thresholds[1]} ${next.join()}`;
}

/** Actions that a station never takes lead where keeping would, so they hold on to no other node. */
export function nodeOf(thresholds: Pair<number>, next: readonly number[]): Node {
  const possible = actionCode(Number(thresholds[0] < Infinity), Number(thresholds[1] < Infinity));
  return { thresholds, next: next.map((_, actions) => next[actions & possible]) };
}

/** Calls `visit` for each stretch of ready cells in which `node` gives one pair of actions. */
function forEachStretch(
  { low, rows, columns }: Window,
  { thresholds }: Node,
  visit: (actions: number, from: number, to: number) => void,
): void {
  const keeping = Math.max(0, Math.min(columns, thresholds[1] - low[1]));
  for (let row = 0; row < rows; row++) {
    const sent = Number(low[0] + row >= thresholds[0]);
    const first = row * columns;
    visit(sent, first, first + keeping);
    visit(sent + 2, first + keeping, first + columns);
  }
}

/** The cost from the decision at `node` on, by ready cell. */
export function decisionValues(
  window: Window,
  node: Node,
  { values, weight, discount }: Future,
  into: Float64Array = window.table(),
): Float64Array {
  forEachStretch(window, node, (actions, from, to) => {
    const paid = window.paid[actions];
    const after = window.after[actions];
    const later = values[node.next[actions]];
    for (let cell = from; cell < to; cell++)
      into[cell] = weight * paid[cell] + discount * later[after[cell]];
  });
  return into;
}

/** Adds `ready`, a distribution at `node`, to the opening distribution that its actions lead to. */
export function pass(
  window: Window,
  node: Node,
  ready: Float64Array,
  openingAfter: (actions: number) => Float64Array,
): void {
  forEachStretch(window, node, (actions, from, to) => {
    const after = window.after[actions];
    const opening = openingAfter(actions);
    for (let cell = from; cell < to; cell++) opening[after[cell]] += ready[cell];
  });
}

/** By `actionCode`, the distribution of the next ready lengths along each edge out of `node`. */
export function edgeLaws(window: Window, node: Node, ready: Float64Array): Float64Array[] {
  const laws = node.next.map(() => window.table());
  pass(window, node, ready, (actions) => laws[actions]);
  return laws.map((law) => window.spread(law, law));
}
