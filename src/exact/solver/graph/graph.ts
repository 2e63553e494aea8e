import type { Node } from './node.js';

export interface Graph {
  readonly start: number;
  readonly nodes: readonly Node[];
}

/** The nodes that `start` leads to, in the order in which they are met. */
export function reachable({ start, nodes }: Graph): number[] {
  const met = new Set([start]);
  for (const node of met) for (const next of nodes[node].next) met.add(next);
  return [...met];
}

/** The graph of the nodes `kept`, in that order. They must hold all their successors. */
export function renumbered({ start, nodes }: Graph, kept: readonly number[]): Graph {
  return {
    start: kept.indexOf(start),
    nodes: kept.map((node) => ({
      thresholds: nodes[node].thresholds,
      next: nodes[node].next.map((next) => kept.indexOf(next)),
    })),
  };
}
