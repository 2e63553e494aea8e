// Local search on a graph: try the changes that promise most, and keep those that really save.
import { dot } from '../window.js';
import { isAffordable } from './affordable.js';
import { changed, changesTo, type Change } from './changes.js';
import { fitWindow } from './fit-window.js';
import type { GraphChain } from './graph-chain.js';
import { reachable, type Graph } from './graph.js';
import { decisionValues } from './node.js';

/** Work that pauses often. At a pause it may show a graph that it has reached. */
export type Work<Result> = Generator<GraphChain | void, Result>;

export interface Limits {
  readonly maxNodes: number;
  readonly maxBytes: number;
  /** The share of the cost that a node must save. */
  readonly nodePrice: number;
  /** Whether the window follows the occupancy. Costs can be compared only while it does not. */
  readonly refit: boolean;
}

const MAX_ROUNDS = 200;
const MAX_FAILURES = 8;
/** Smaller shares of the cost are within the error of the sweeps. */
const LEAST_SAVING = 2e-7;
const SWEEPS_A_PAUSE = 5;
/** Of the sweeps between rounds. The later descents are many, so they are rougher. */
const ACCURACY = { first: 1e-4, later: 3e-3 };

/** The nodes that fit in `maxBytes`. A round holds about 14 tables for each. */
export function roomFor({ window }: GraphChain, maxBytes: number): number {
  return Math.floor(maxBytes / (14 * 8 * window.size));
}

/** Sweeps until a value moves by less than `accuracy` of the cost, or for as long as is worth it. */
export function* settle(chain: GraphChain, accuracy: number): Work<void> {
  const most = Math.max(20, Math.min(3000, 2e6 / (chain.window.size * chain.masses.length)));
  for (let sweep = 1; sweep <= most; sweep++) {
    chain.sweepMasses();
    if (chain.sweepValues() <= accuracy * Math.abs(chain.cost) && sweep > SWEEPS_A_PAUSE) return;
    if (sweep % SWEEPS_A_PAUSE === 0) yield;
  }
}

/**
 * What `graph` saves over `chain`'s: each changed node's advantage under the old values, weighed by
 * the new occupancy. That is the exact difference, and needs no sweep of the values.
 */
function* trial(
  chain: GraphChain,
  graph: Graph,
  least: number,
): Work<{ next: GraphChain; saving: number }> {
  const { window, graph: old } = chain;
  const next = chain.changedTo(graph);
  const { future } = next;
  const advantages = old.nodes.flatMap((node, index) => {
    if (node === graph.nodes[index]) return [];
    const after = decisionValues(window, graph.nodes[index], future);
    const gain = decisionValues(window, node, future).map((value, cell) => value - after[cell]);
    return [{ index, gain: window.expect(gain, gain) }];
  });
  const atStart = (start: number): number =>
    (1 - future.discount) * dot(chain.initial, future.values[start]);
  let saving = Infinity;
  for (let pause = 0; pause < 12; pause++) {
    for (let sweep = 0; sweep < SWEEPS_A_PAUSE; sweep++) next.sweepMasses();
    const before = saving;
    saving = advantages.reduce(
      (sum, { index, gain }) => sum + dot(next.masses[index], gain),
      atStart(old.start) - atStart(graph.start),
    );
    yield;
    if (Math.abs(saving - before) < 0.03 * Math.abs(saving) + 0.1 * least) break;
  }
  return { next, saving };
}

export function* settled(chain: GraphChain, refit: boolean): Work<GraphChain> {
  for (let tries = 0; ; tries++) {
    yield* settle(chain, refit ? ACCURACY.first : ACCURACY.later);
    const window =
      refit && tries < 12 ? fitWindow(chain.window, chain.occupancy(), chain.prices) : chain.window;
    if (window === chain.window) return chain;
    chain = chain.within(window);
  }
}

/** Makes changes until none saves more than the nodes that it adds are priced at. */
export function* descend(chain: GraphChain, limits: Limits): Work<GraphChain> {
  const { nodePrice, refit } = limits;
  const failed = new Set<string>();
  let batch = 2;
  for (let round = 0; ; round++) {
    chain = yield* settled(chain, refit);
    yield chain;
    if (round === MAX_ROUNDS) return chain;
    const size = chain.graph.nodes.length;
    const maxNodes = Math.min(limits.maxNodes, roomFor(chain, limits.maxBytes));
    const [price, least] = [nodePrice, LEAST_SAVING].map((share) => share * Math.abs(chain.cost));
    const worth = ({ saving, added, removed }: Change): number =>
      saving + (added ? -price : removed === undefined ? 0 : price);
    const changes = (yield* changesTo(chain, size < maxNodes))
      .filter((change) => worth(change) > least && !failed.has(change.name))
      .sort((a, b) => worth(b) - worth(a));
    for (let failures = 0; ;) {
      if (changes.length === 0 || failures === MAX_FAILURES) return chain;
      batch = Math.min(batch, changes.length);
      const graph = changed(chain.graph, changes.slice(0, batch), maxNodes);
      const tried = isAffordable(graph, chain) ? yield* trial(chain, graph, least) : null;
      if (tried && tried.saving - price * (reachable(graph).length - size) > least) {
        chain = tried.next.pruned();
        batch *= 2;
        break;
      }
      if (batch > 1) batch >>= 1;
      else {
        failed.add((changes.shift() as Change).name);
        if (tried) failures++;
      }
    }
  }
}

/** Takes out the nodes that are missed least, until `size` are left. */
export function* shrink(chain: GraphChain, size: number): Work<GraphChain> {
  while (chain.graph.nodes.length > size) {
    const [cheapest] = (yield* changesTo(chain, false))
      .filter(({ removed }) => removed !== undefined)
      .sort((a, b) => b.saving - a.saving);
    chain = yield* forced(chain, changed(chain.graph, [cheapest], size));
  }
  return chain;
}

/** The chain of `graph`, whatever it costs. */
export function* forced(chain: GraphChain, graph: Graph): Work<GraphChain> {
  const next = chain.changedTo(graph);
  for (let sweep = 0; sweep < SWEEPS_A_PAUSE; sweep++) next.sweepMasses();
  return yield* settled(next.pruned(), false);
}
