import { dot, sumOf, type Window } from '../window.js';
import { reachable, renumbered, type Graph } from './graph.js';
import { decisionValues, pass, type Future, type Node } from './node.js';

/** The share of each sweep that is left as it was, so that a periodic chain settles too. */
const INERTIA = 0.1;

/** Mixes `arrived` into `masses`, and empties it. */
function blend(masses: Float64Array, arrived: Float64Array, share: number): void {
  for (let cell = 0; cell < masses.length; cell++) {
    const mass = INERTIA * masses[cell] + share * arrived[cell];
    masses[cell] = mass > 1e-100 ? mass : 0; // subnormal numbers are slow
    arrived[cell] = 0;
  }
}

/** Adds `rises` less `drift` to `values`, and empties it. Gives the mean size of that under `masses`. */
function raise(
  values: Float64Array,
  rises: Float64Array,
  drift: number,
  masses: Float64Array,
): number {
  let change = 0;
  for (let cell = 0; cell < values.length; cell++) {
    const rise = rises[cell] - drift;
    values[cell] += (1 - INERTIA) * rise;
    change += masses[cell] * Math.abs(rise);
    rises[cell] = 0;
  }
  return change;
}

/**
 * A graph's chain over (node, lengths) within a window: its occupancy and its relative values. Both
 * are found by sweeps, which start from those of the graph that this one was made from.
 */
export class GraphChain {
  readonly prices: Float64Array;
  /** The distribution of the opening lengths in slot 0. */
  readonly initial: Float64Array;
  readonly future: Future;
  /** The mean cost a slot; under a discount, the weighted mean. `sweepValues` finds it. */
  cost = NaN;

  /** What a sweep adds to every value, and takes off again. */
  #drift = 0;
  /** Room for a sweep. The tables by node are all 0 between sweeps. */
  readonly #scratch: Float64Array;
  readonly #incoming: Float64Array[];

  /**
   * @param masses By node, the share of time at each opening cell.
   * @param values By node, the relative cost from each opening cell.
   */
  constructor(
    readonly window: Window,
    readonly graph: Graph,
    readonly masses: Float64Array[],
    values: Float64Array[],
  ) {
    this.prices = window.prices((length) => window.model.cost(length));
    this.initial = window.initial();
    this.#scratch = window.table();
    this.#incoming = masses.map(() => window.table());
    this.future = { values, weight: 1, discount: window.model.discount ?? 1 };
  }

  static from(window: Window, graph: Graph): GraphChain {
    const tables = (): Float64Array[] => graph.nodes.map(() => window.table());
    const chain = new GraphChain(window, graph, tables(), tables());
    chain.masses[graph.start].set(chain.initial);
    return chain;
  }

  /** A copy for `graph`, which changes this one's nodes and may add to them. */
  changedTo(graph: Graph): GraphChain {
    const { window, future, prices } = this;
    const valuesOfNew = (node: Node): Float64Array =>
      window
        .expect(decisionValues(window, node, future), window.table())
        .map((value, cell) => value + prices[cell] - this.#drift);
    return new GraphChain(
      window,
      graph,
      graph.nodes.map((_, index) => this.masses[index]?.slice() ?? window.table()),
      graph.nodes.map((node, index) => future.values[index]?.slice() ?? valuesOfNew(node)),
    );
  }

  /** Without the nodes that cannot be reached. It shares its tables with this one. */
  pruned(): GraphChain {
    const kept = reachable(this.graph).sort((a, b) => a - b);
    const masses = kept.map((node) => this.masses[node]);
    const total = masses.reduce((sum, table) => sum + sumOf(table), 0);
    if (total === 0) masses[0].set(this.initial);
    else masses.forEach((table) => table.set(table.map((mass) => mass / total)));
    const values = kept.map((node) => this.future.values[node]);
    return new GraphChain(this.window, renumbered(this.graph, kept), masses, values);
  }

  within(window: Window): GraphChain {
    const old = this.window;
    const masses = this.masses.map((table) => {
      const moved = window.table();
      old.forEach(
        (length0, length1, cell) => (moved[window.index(length0, length1)] += table[cell]),
      );
      return moved;
    });
    const values = this.future.values.map((table) => {
      const moved = window.table();
      window.forEach(
        (length0, length1, cell) => (moved[cell] = table[old.index(length0, length1)]),
      );
      return moved;
    });
    return new GraphChain(window, this.graph, masses, values);
  }

  /** The share of time at `node`, by ready cell. */
  readyAt(node: number): Float64Array {
    return this.window.spread(this.masses[node], this.window.table());
  }

  /** The share of time at each opening cell, whatever the node. */
  occupancy(): Float64Array {
    return this.masses.reduce((sum, table) => sum.map((mass, cell) => mass + table[cell]));
  }

  /** Moves the occupancy one slot on. Under a discount, part of it starts again. */
  sweepMasses(): void {
    const { window, graph, masses } = this;
    const { discount } = this.future;
    const incoming = this.#incoming;
    graph.nodes.forEach((node, index) => {
      const ready = window.spread(masses[index], this.#scratch);
      pass(window, node, ready, (actions) => incoming[node.next[actions]]);
    });
    masses.forEach((table, index) => blend(table, incoming[index], (1 - INERTIA) * discount));
    const first = masses[graph.start];
    for (let cell = 0; discount < 1 && cell < first.length; cell++)
      first[cell] += (1 - INERTIA) * (1 - discount) * this.initial[cell];
  }

  /**
   * Looks one slot further ahead, and sets `cost`. The errors of the occupancy and of the values
   * enter it only as their product. Gives the mean change of a value.
   */
  sweepValues(): number {
    const { window, graph, masses, prices, future } = this;
    const decided = this.#scratch;
    const rises = this.#incoming;
    let mean = 0;
    graph.nodes.forEach((node, index) => {
      const rise = window.expect(decisionValues(window, node, future, decided), rises[index]);
      const values = future.values[index];
      for (let cell = 0; cell < rise.length; cell++) rise[cell] += prices[cell] - values[cell];
      mean += dot(masses[index], rise);
    });
    this.#drift = mean;
    this.cost = mean + (1 - future.discount) * dot(this.initial, future.values[graph.start]);
    return rises.reduce(
      (change, rise, index) => change + raise(future.values[index], rise, mean, masses[index]),
      0,
    );
  }
}
