// Good policies for a horizon too long to prove: a graph with a layer of nodes for each slot. A
// forward pass finds the lengths that reach each node and edge. A backward pass then makes each node
// the best for its lengths, and gives the edges that gain most a node of their own. No pass costs more.
import { weightAt } from '../../../model/cost.js';
import { longestOf } from '../../../model/pmf.js';
import type { Model } from '../../../model/types.js';
import { bestNode } from '../graph/best-node.js';
import { firstWindow, fitWindow } from '../graph/fit-window.js';
import { decisionValues, edgeLaws, keyOfNode, nodeOf, pass, type Node } from '../graph/node.js';
import { planNodeOf, type Plan } from '../plan.js';
import { dot, sumOf, type Window } from '../window.js';

/** By slot. A node's successors are in the next layer, and the first layer has one node. */
type Layers = Node[][];

/** The most nodes of a layer, pass by pass. */
const WIDTHS = [1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 16, 20, 20, 24, 24, 28, 32, 32, 40, 40, 40, 40];
const RARE = 1e-7;

/** Drops the nodes that nothing leads to. */
function pruned(layers: Layers): Layers {
  let kept = [0];
  return layers.map((layer) => {
    const nodes = kept.map((index) => layer[index]);
    kept = [...new Set(nodes.flatMap(({ next }) => next))];
    return nodes.map(({ thresholds, next }) => ({
      thresholds,
      next: next.map((node) => kept.indexOf(node)),
    }));
  });
}

/** By slot and node, the chance of each ready cell. */
function* forward(window: Window, layers: Layers): Generator<void, Float64Array[][]> {
  const laws = [[window.spread(window.initial(), window.table())]];
  for (let t = 1; t < layers.length; t++) {
    const openings = layers[t].map(() => window.table());
    layers[t - 1].forEach((node, index) =>
      pass(window, node, laws[t - 1][index], (actions) => openings[node.next[actions]]),
    );
    laws.push(openings.map((opening) => window.spread(opening, opening)));
    yield;
  }
  return laws;
}

/** Unweighted. A cost need not be defined at lengths that no queue can have in slot `t`. */
function pricesAt(window: Window, t: number): Float64Array {
  const { cost, initial } = window.model;
  return window.prices((length, station) => {
    const [shortest, longest] = [
      initial[station].lengths[0] - 2 * t,
      longestOf(initial[station]) + 2 * t,
    ];
    return cost(Math.max(shortest, Math.min(length, longest)), t);
  });
}

function* backward(
  window: Window,
  layers: Layers,
  laws: Float64Array[][],
  width: number,
): Generator<void, Layers> {
  const better: Layers = [];
  let values = [window.table()];
  for (let t = layers.length - 1; t >= 0; t--) {
    const future = { values, weight: weightAt(window.model, t), discount: 1 };
    const decided = new Map<string, { node: Node; values: Float64Array }>();
    const madeFor = (law: Float64Array): { node: Node; values: Float64Array } => {
      const node = bestNode(window, law, future);
      return decided.get(keyOfNode(node)) ?? { node, values: decisionValues(window, node, future) };
    };
    for (const law of laws[t].filter((law) => sumOf(law) > 0)) {
      const made = madeFor(law);
      decided.set(keyOfNode(made.node), made);
    }

    const edges =
      t === 0 || decided.size >= width
        ? []
        : layers[t - 1]
            .flatMap((node, index) => edgeLaws(window, node, laws[t - 1][index]))
            .filter((law) => sumOf(law) > RARE);
    const wishes = edges.map((law) => {
      const made = madeFor(law);
      const now = Math.min(...[...decided.values()].map((other) => dot(law, other.values)));
      return { law, made, cost: dot(law, made.values), now };
    });
    while (wishes.length > 0 && decided.size < width) {
      const { made, cost, now } = wishes.reduce((a, b) =>
        b.now - b.cost > a.now - a.cost ? b : a,
      );
      if (!(now - cost > 1e-12 * Math.abs(now))) break;
      decided.set(keyOfNode(made.node), made);
      for (const wish of wishes) wish.now = Math.min(wish.now, dot(wish.law, made.values));
    }

    const prices = pricesAt(window, t);
    better[t] = [...decided.values()].map(({ node }) => node);
    values = [...decided.values()].map((made) =>
      window
        .expect(made.values, made.values)
        .map((value, cell) => value + future.weight * prices[cell]),
    );
    yield;
  }
  return pruned(better);
}

function planOf(layers: Layers): Plan {
  let first = 0;
  const nodes = layers.flatMap((layer, t) => {
    first += layer.length;
    const last = t === layers.length - 1;
    return layer.map(({ thresholds, next }) =>
      planNodeOf(
        thresholds,
        next.map((node) => (last ? 'never' : first + node)),
      ),
    );
  });
  return { start: 0, nodes };
}

/** Shows a better plan after each pass, and pauses often between them. */
export function* searchLayers(
  model: Model,
  horizon: number,
  maxBytes: number,
): Generator<Plan | void, void> {
  let window = firstWindow(model);
  let layers: Layers = Array.from({ length: horizon }, () => [nodeOf([2, 2], [0, 0, 0, 0])]);
  for (const width of WIDTHS) {
    let laws: Float64Array[][];
    for (let tries = 0; ; tries++) {
      if (8 * window.size * width * (horizon + 12) > maxBytes) return;
      laws = yield* forward(window, layers);
      const masses = window.table();
      for (const law of laws.flat()) law.forEach((mass, cell) => (masses[cell] += mass));
      const fitted = tries < 8 ? fitWindow(window, masses, pricesAt(window, horizon - 1)) : window;
      if (fitted === window) break;
      window = fitted;
    }
    layers = yield* backward(window, layers, laws, width);
    yield planOf(layers);
  }
}
