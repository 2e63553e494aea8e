// The search for a long-run policy: a descent from a simple graph, then more from shaken copies of the best.
import { DEFAULT_SEED, generator } from '../../../model/random.js';
import { perStation, type Model } from '../../../model/types.js';
import { sumOf } from '../window.js';
import {
  descend,
  forced,
  roomFor,
  settle,
  settled,
  shrink,
  type Limits,
  type Work,
} from './descent.js';
import { isAffordable } from './affordable.js';
import { firstWindow, windowOf } from './fit-window.js';
import { GraphChain } from './graph-chain.js';
import { reachable, renumbered, type Graph } from './graph.js';
import { nodeOf } from './node.js';

/** The search ends after this many shakes in a row that found nothing better. */
const PATIENCE = { oneNode: 15, more: 100 };
const ACCURATE = 1e-6;
/** In a larger ladder a round takes so long that a descent from one node gets further. */
const LADDER_CELLS = 300_000;

export type GraphLimits = Omit<Limits, 'refit'>;

export interface Found {
  /** It starts at node 0, and the others follow by falling share of time. */
  readonly graph: Graph;
  /** Its cost within the window. */
  readonly estimate: number;
  /** Whether the memory allows no further node. */
  readonly cramped: boolean;
}

/** Changes to busy nodes that no descent would make. */
function shaken({ graph, masses }: GraphChain, random: () => number): Graph {
  const pick = (count: number): number => Math.floor(random() * count);
  const busy = (): number => {
    const keys = masses.map((table) => random() * sumOf(table) ** 0.25);
    return keys.indexOf(Math.max(...keys));
  };
  const nodes = [...graph.nodes];
  for (let changes = 1 + pick(pick(2) ? 3 : 10); changes > 0; changes--) {
    const index = busy();
    const { thresholds, next } = nodes[index];
    const shift = pick(2) ? 1 : -1;
    const spared = pick(3);
    const shifted = perStation((station) => {
      if (station === spared) return thresholds[station];
      if (thresholds[station] === Infinity) return 1 + pick(6);
      return pick(4) === 0 ? Infinity : Math.max(1, thresholds[station] + shift);
    });
    nodes[index] = pick(2) ? nodeOf(shifted, next) : nodeOf(thresholds, next.with(pick(4), busy()));
  }
  return { start: graph.start, nodes };
}

/** Runs `work` without showing its graphs. */
function* unseen<Result>(work: Work<Result>): Work<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield;
  }
}

/**
 * Equal thresholds that rise when both have sent and fall when neither has, as those of `signaling`
 * do. A descent from one node would need a round for each rung.
 */
function ladder(rungs: number): Graph {
  const nodes = Array.from({ length: rungs }, (_, rung) =>
    nodeOf(
      [rung + 1, rung + 1],
      [Math.max(rung - 1, 0), rung, rung, Math.min(rung + 1, rungs - 1)],
    ),
  );
  return { start: 0, nodes };
}

function* firstChain(model: Model, limits: GraphLimits): Work<GraphChain> {
  const { maxNodes, maxBytes } = limits;
  const one = { start: 0, nodes: [nodeOf([2, 2], [0, 0, 0, 0])] };
  const single = yield* descend(GraphChain.from(firstWindow(model), one), {
    ...limits,
    maxNodes: 1,
    refit: true,
  });
  if (Math.max(...single.window.low) > 0) return single;
  // A ladder keeps the queues level, so the longer one is shorter.
  const window = windowOf(model, [0, 0], Math.ceil(0.6 * Math.max(...single.window.high)));
  const level = single.within(window);
  const rungs = Math.min(
    maxNodes,
    roomFor(level, maxBytes),
    Math.ceil(0.7 * Math.max(...window.high)),
  );
  if (rungs < 2) return single;
  const graph = ladder(rungs);
  const masses = graph.nodes.map(() => window.table());
  window.forEach((length0, length1, cell) => {
    masses[Math.min((length0 + length1) >> 1, rungs - 1)][cell] = level.masses[0][cell];
  });
  const values = graph.nodes.map(() => level.future.values[0].slice());
  const climbing = yield* settled(new GraphChain(window, graph, masses, values), true);
  return climbing.cost < single.cost && rungs * climbing.window.size <= LADDER_CELLS
    ? climbing
    : single;
}

function* improvements(model: Model, given: GraphLimits): Work<void> {
  let best = yield* descend(yield* firstChain(model, given), { ...given, refit: true });
  yield* settle(best, ACCURATE);

  const limits = { ...given, refit: false };
  const priced = ({ cost, graph }: GraphChain): number =>
    cost + limits.nodePrice * Math.abs(cost) * graph.nodes.length;
  const random = generator(DEFAULT_SEED, 'controller', 0);
  function* another(overshoot: boolean): Work<GraphChain> {
    let chain = yield* forced(best, shaken(best, random));
    if (overshoot) {
      const maxNodes =
        best.graph.nodes.length + 1 + Math.floor(random() * Math.min(6, limits.maxNodes));
      chain = yield* descend(chain, { ...limits, maxNodes, nodePrice: limits.nodePrice / 4 });
      chain = yield* shrink(chain, limits.maxNodes);
    }
    return yield* descend(chain, limits);
  }
  const patience = limits.maxNodes === 1 ? PATIENCE.oneNode : PATIENCE.more;
  for (let shakes = 0, idle = 0; idle < patience; shakes++, idle++) {
    const chain = yield* unseen(another(shakes % 3 === 0));
    yield* settle(chain, ACCURATE);
    if (!isAffordable(chain.graph, best)) continue;
    if (!(priced(chain) < priced(best) - ACCURATE * Math.abs(best.cost))) continue;
    [best, idle] = [chain, -1];
    yield best;
  }
}

function inOrder({ graph, masses, window: { model } }: GraphChain): Graph {
  const shares = masses.map(sumOf);
  const forgetsStart =
    model.discount === undefined &&
    [...model.arrival, ...model.service].every((rate) => rate > 0 && rate < 1);
  const start = forgetsStart ? shares.indexOf(Math.max(...shares)) : graph.start;
  const [, ...others] = reachable({ ...graph, start });
  return renumbered({ ...graph, start }, [start, ...others.sort((a, b) => shares[b] - shares[a])]);
}

/** Shows ever better graphs, by their cost within a window, and pauses often. It uses no clock. */
export function* searchGraphs(model: Model, limits: GraphLimits): Generator<Found | void, void> {
  for (const chain of improvements(model, limits)) {
    yield (
      chain && {
        graph: inOrder(chain),
        estimate: chain.cost / (1 - (model.discount ?? 0)),
        cramped: chain.graph.nodes.length >= roomFor(chain, limits.maxBytes),
      }
    );
  }
}
