// Small changes to a graph, each with what it would save if the occupancy stayed as it is.
import { dot, meanUnder, sumOf } from '../window.js';
import { bestNode } from './best-node.js';
import type { GraphChain } from './graph-chain.js';
import type { Graph } from './graph.js';
import { decisionValues, edgeLaws, keyOfNode, nodeOf, type Node } from './node.js';

/** An edge is `4 * node + actionCode`, or this one, which leads to the start. */
const START = -1;

/** Edges with a smaller share of time are not worth a node of their own. */
const RARE = 1e-7;

export interface Change {
  /** Tells the change again after the nodes have been numbered anew. */
  readonly name: string;
  readonly saving: number;
  /** Edges and where they now lead; without a target, to the node `added`. */
  readonly edges: readonly (readonly [edge: number, target?: number])[];
  readonly added?: Node;
  readonly removed?: number;
  readonly rewritten?: readonly [index: number, node: Node];
}

interface Edge {
  readonly id: number;
  readonly name: string;
  readonly target: number;
  readonly law: Float64Array;
  readonly mean: (values: Float64Array) => number;
  /** What follows the edge, if it led to each node. */
  readonly costs: number[];
}

function leastAt(costs: readonly number[], except = -1): number {
  return costs.reduce(
    (best, cost, node) => (node !== except && (best < 0 || cost < costs[best]) ? node : best),
    -1,
  );
}

/** Lists the changes, and pauses now and then. */
export function* changesTo(chain: GraphChain, mayAdd: boolean): Generator<void, Change[]> {
  const { window, future, graph } = chain;
  const { nodes, start } = graph;
  const nameOf = ({ thresholds, next }: Node): string =>
    [thresholds, ...next.map((node) => nodes[node].thresholds)].join(' ');
  const names = nodes.map(nameOf);
  const decided = nodes.map((node) => decisionValues(window, node, future));
  const changes: Change[] = [];

  const edges: Edge[] = [];
  const addEdge = (
    id: number,
    name: string,
    target: number,
    law: Float64Array,
    weight: number,
  ): void => {
    if (sumOf(law) === 0) law = chain.readyAt(target).map((mass) => 1e-30 * mass);
    else for (let cell = 0; cell < law.length; cell++) law[cell] *= weight;
    const mean = meanUnder(law);
    edges.push({ id, name, target, law, mean, costs: decided.map(mean) });
  };
  addEdge(
    START,
    'start',
    start,
    window.spread(chain.initial, window.table()),
    1 - future.discount || 1e-30,
  );
  for (const [index, node] of nodes.entries()) {
    const ready = chain.readyAt(index);
    edgeLaws(window, node, ready).forEach((law, actions) =>
      addEdge(
        4 * index + actions,
        `${names[index]}/${actions}`,
        node.next[actions],
        law,
        future.discount,
      ),
    );
    if (sumOf(ready) === 0) continue;
    const best = bestNode(window, ready, future);
    const saving = dot(ready, decided[index]) - dot(ready, decisionValues(window, best, future));
    changes.push({
      name: `${names[index]} as ${nameOf(best)}`,
      saving,
      edges: [],
      rewritten: [index, best],
    });
    yield;
  }

  const bests = edges.map(({ costs }) => leastAt(costs));
  edges.forEach(({ id, name, target, costs }, at) => {
    const saving = costs[target] - costs[bests[at]];
    if (saving > 0)
      changes.push({ name: `${name} to ${names[bests[at]]}`, saving, edges: [[id, bests[at]]] });
  });

  for (let removed = 0; nodes.length > 1 && removed < nodes.length; removed++) {
    const entering = edges.filter(({ id, target }) => target === removed && id >> 2 !== removed);
    const others = entering.map(({ costs }) => leastAt(costs, removed));
    changes.push({
      name: `without ${names[removed]}`,
      saving: entering.reduce((sum, { costs }, at) => sum + costs[removed] - costs[others[at]], 0),
      edges: entering.map(({ id }, at) => [id, others[at]]),
      removed,
    });
  }

  const met = new Set(nodes.map(keyOfNode));
  const busy = [...edges.entries()].filter(([, { law }]) => mayAdd && sumOf(law) > RARE);
  for (const [, { law, name }] of busy) {
    const added = bestNode(window, law, future);
    if (met.has(keyOfNode(added))) continue;
    met.add(keyOfNode(added));
    const values = decisionValues(window, added, future);
    const helped = busy
      .map(([at, edge]) => ({ id: edge.id, saving: edge.costs[bests[at]] - edge.mean(values) }))
      .filter(({ saving }) => saving > 0);
    changes.push({
      name: `${name} to new ${nameOf(added)}`,
      saving: helped.reduce((sum, { saving }) => sum + saving, 0),
      edges: helped.map(({ id }) => [id]),
      added,
    });
    yield;
  }
  return changes;
}

/** The graph after `changes`, less those that clash with an earlier one or need a node past `room`. */
export function changed(graph: Graph, changes: readonly Change[], room: number): Graph {
  let { start } = graph;
  const nodes = [...graph.nodes];
  const touched = new Set<number>();
  const [gone, needed] = [new Set<number>(), new Set<number>()];
  for (const { edges, added, removed, rewritten } of changes) {
    const own = rewritten
      ? [0, 1, 2, 3].map((actions) => 4 * rewritten[0] + actions)
      : edges.map(([edge]) => edge);
    const targets = (added ?? rewritten?.[1])?.next ?? edges.map(([, target]) => target as number);
    if (own.some((edge) => touched.has(edge)) || targets.some((target) => gone.has(target)))
      continue;
    if (added ? nodes.length >= room : removed !== undefined && needed.has(removed)) continue;
    own.forEach((edge) => touched.add(edge));
    targets.forEach((target) => needed.add(target));
    if (removed !== undefined) gone.add(removed);
    if (rewritten) nodes[rewritten[0]] = rewritten[1];
    if (added) nodes.push(added);
    for (const [edge, target = nodes.length - 1] of edges) {
      if (edge === START) start = target;
      else
        nodes[edge >> 2] = nodeOf(
          nodes[edge >> 2].thresholds,
          nodes[edge >> 2].next.with(edge & 3, target),
        );
    }
  }
  return { start, nodes };
}
