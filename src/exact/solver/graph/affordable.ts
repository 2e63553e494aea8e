// A graph is of no use unless the exact engine can price it. That takes the cube of the number of
// states that one line across the plane of the lengths cuts.
import { actionCode } from '../../../model/types.js';
import type { Window } from '../window.js';
import type { GraphChain } from './graph-chain.js';
import type { Graph } from './graph.js';

/** Under a second of the exact engine's work. Where the window cuts a queue, the engine's is longer. */
const MAX_WIDTH = { whole: 450, cut: 210 };

/** The states that a row of the window holds on average, if any events at all can happen. */
function widthOf({ start, nodes }: Graph, window: Window): number {
  const { low, high, columns, size } = window;
  const met = new Uint8Array(nodes.length * size);
  const states = [start * size + window.initial().findIndex((mass) => mass > 0)];
  for (const state of states) {
    const { thresholds, next } = nodes[Math.floor(state / size)];
    const length0 = low[0] + Math.floor((state % size) / columns);
    const length1 = low[1] + (state % columns);
    for (
      let ready0 = Math.max(length0 - 1, low[0]);
      ready0 <= Math.min(length0 + 1, high[0]);
      ready0++
    ) {
      for (
        let ready1 = Math.max(length1 - 1, low[1]);
        ready1 <= Math.min(length1 + 1, high[1]);
        ready1++
      ) {
        const actions = actionCode(
          Number(ready0 >= thresholds[0]),
          Number(ready1 >= thresholds[1]),
        );
        const target = next[actions] * size + window.after[actions][window.index(ready0, ready1)];
        if (!met[target]) states.push(target);
        met[target] = 1;
      }
    }
  }
  return states.length / Math.max(window.rows, columns);
}

/** Whether `graph` can be priced soon, or as soon as the graph of `chain`. */
export function isAffordable(graph: Graph, chain: GraphChain): boolean {
  const { window } = chain;
  const whole = window.high.every((high, station) => high === window.model.capacity[station]);
  const most = whole ? MAX_WIDTH.whole : MAX_WIDTH.cut;
  if (graph.nodes.length * Math.min(window.rows, window.columns) <= most) return true;
  const width = widthOf(graph, window);
  return width <= most || width <= widthOf(chain.graph, window);
}
