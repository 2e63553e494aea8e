// Iterative aggregation (Takahashi), for a policy with many states at the same lengths, whose
// fronts would be too large to eliminate. The lengths are what moves slowly, and the chain of the
// lengths alone is solved by state reduction. Gauss-Seidel sweeps then share out the probability
// among the policy's states, which gives a better chain of the lengths. Nothing is subtracted.
import { generator } from '../../model/random.js';
import type { Budget, Effort } from '../budget.js';
import { StateTable } from '../chain/state-table.js';
import { dissectionOf, effortOf, type Dissection } from './dissection.js';
import type { SparseGraph } from './graph.js';
import { Reduction } from './reduction.js';

/**
 * Two iterations start from random guesses, and end when every probability agrees to this share.
 * Small steps alone prove nothing: a chain that changes its ways very rarely makes them too.
 */
export const AGREEMENT = 1e-11;

/** Sweeps in a round. */
const SWEEPS = 32;
const USUAL_ROUNDS = 20;
/** The disagreement must fall tenfold in this many rounds. */
const PATIENCE = 16;
/** The products of a reduction that take as long as one entry of a sweep. */
const ENTRY_COST = 3;

/** The states with the same lengths, as the states of a smaller chain. */
interface Groups {
  readonly graph: SparseGraph;
  readonly groupOf: Int32Array;
  /** For each entry of the chain, the entry of `graph` to which it adds. */
  readonly entryOf: Int32Array;
}

/** `values` sorted into `buckets` lists: list `b` is `order` from `starts[b]` to `starts[b + 1]`. */
function bucketed(values: Int32Array, buckets: number): { starts: Int32Array; order: Int32Array } {
  const starts = new Int32Array(buckets + 2);
  for (let i = 0; i < values.length; i++) starts[values[i] + 2]++;
  for (let bucket = 2; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  const order = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) order[starts[values[i] + 1]++] = i;
  return { starts, order };
}

/** Null where the groups are too small to be worth having. */
function groupsOf(chain: SparseGraph): Groups | null {
  const table = new StateTable(chain.lengths.length, () => {});
  const own = new Int32Array(table.stations);
  const groupOf = new Int32Array(chain.size);
  for (let state = 0; state < chain.size; state++) {
    for (let at = 0; at < own.length; at++) own[at] = chain.lengths[at][state];
    groupOf[state] = table.numberOf(0, own);
    if (3 * table.size > chain.size) return null;
  }
  const { size } = table;
  const members = bucketed(groupOf, size);
  const entryOf = new Int32Array(chain.starts[chain.size]);
  const starts = new Int32Array(size + 1);
  const targets: number[] = [];
  const latest = new Int32Array(size).fill(-1);
  for (let group = 0; group < size; group++) {
    for (const state of members.order.subarray(members.starts[group], members.starts[group + 1])) {
      for (let entry = chain.starts[state]; entry < chain.starts[state + 1]; entry++) {
        const target = groupOf[chain.targets[entry]];
        if (latest[target] < starts[group]) latest[target] = targets.push(target) - 1;
        entryOf[entry] = latest[target];
      }
    }
    starts[group + 1] = targets.length;
  }
  const lengths = chain.lengths.map((_, at) =>
    Int32Array.from({ length: size }, (_, group) => table.lengths[group * table.stations + at]),
  );
  const chances = new Float64Array(targets.length);
  const graph = { size, starts, targets: Int32Array.from(targets), chances, lengths };
  return { graph, groupOf, entryOf };
}

/**
 * Makes a function that balances each state's outflow with its inflow, again and again. It goes by
 * rising total, since it is from the short queues that the long ones get their probability.
 */
function sweeperOf(chain: SparseGraph): (masses: Float64Array) => void {
  const { size, starts, targets, chances, lengths } = chain;
  const totals = lengths.reduce((sums, length) => sums.map((sum, state) => sum + length[state]));
  const { order } = bucketed(totals, totals.reduce((a, b) => Math.max(a, b)) + 1);
  const rank = new Int32Array(size);
  order.forEach((state, at) => (rank[state] = at));
  const leaving = new Float64Array(size);
  const sourceOf = new Int32Array(starts[size]);
  for (let state = 0; state < size; state++) {
    sourceOf.fill(rank[state], starts[state], starts[state + 1]);
    for (let entry = starts[state]; entry < starts[state + 1]; entry++)
      leaving[state] += chances[entry];
  }
  const into = bucketed(
    sourceOf.map((_, entry) => rank[targets[entry]]),
    size,
  );
  const sources = into.order.map((entry) => sourceOf[entry]);
  const weights = new Float64Array(sources.length);
  into.order.forEach((entry, at) => (weights[at] = chances[entry] / leaving[targets[entry]]));
  const sorted = new Float64Array(size);
  return (masses) => {
    for (let at = 0; at < size; at++) sorted[at] = masses[order[at]];
    for (let i = 0; i < SWEEPS; i++) sweep(sorted, into.starts, sources, weights);
    for (let at = 0; at < size; at++) masses[order[at]] = sorted[at];
  };
}

function sweep(
  masses: Float64Array,
  starts: Int32Array,
  sources: Int32Array,
  weights: Float64Array,
): void {
  for (let state = 0, at = 0; state < masses.length; state++) {
    let inflow = 0;
    for (const end = starts[state + 1]; at < end; at++) inflow += masses[sources[at]] * weights[at];
    masses[state] = inflow;
  }
}

/** The largest relative difference, or NaN where a mass has underflowed. */
function disagreement(one: Float64Array, other: Float64Array): number {
  let most = 0;
  for (let state = 0; state < one.length; state++)
    most = Math.max(most, Math.abs(Math.log(one[state] / other[state])));
  return most;
}

export class Aggregation {
  /** What `solve` usually takes. */
  readonly effort: Effort;
  readonly #dissection: Dissection;
  readonly #sweepsCost: number;

  private constructor(
    readonly chain: SparseGraph,
    readonly groups: Groups,
    readonly anchor: number,
  ) {
    this.#dissection = dissectionOf(groups.graph, [anchor]);
    const { operations, numbers } = effortOf(this.#dissection);
    this.#sweepsCost = ENTRY_COST * (SWEEPS + 2) * groups.entryOf.length;
    const all = 2 * USUAL_ROUNDS * (operations + this.#sweepsCost);
    this.effort = { states: chain.size, operations: all, numbers };
  }

  /** Null for a chain with few states at the same lengths. */
  static of(chain: SparseGraph, anchor: number): Aggregation | null {
    const groups = groupsOf(chain);
    return groups && new Aggregation(chain, groups, groups.groupOf[anchor]);
  }

  /** The stationary law, or null if the iterations do not come to agree. */
  solve(budget: Budget): Float64Array | null {
    const random = generator('aggregation', 'initial', 0);
    const balance = sweeperOf(this.chain);
    const guesses = [0, 1].map(() => new Float64Array(this.chain.size).map(() => 1e-3 + random()));
    const gaps: number[] = [];
    for (;;) {
      const before = guesses[0].slice();
      for (const masses of guesses) {
        budget.spendReduction(this.#sweepsCost, 0);
        balance(masses);
        this.#rescale(masses, budget);
      }
      const gap = disagreement(guesses[0], guesses[1]);
      if (gap <= AGREEMENT && disagreement(guesses[0], before) <= AGREEMENT) return guesses[0];
      if (!(gap < (gaps.at(-PATIENCE) ?? Infinity) / 10)) return null;
      gaps.push(gap);
    }
  }

  /** Gives each group its probability in the chain of the groups, as the masses make that chain. */
  #rescale(masses: Float64Array, budget: Budget): void {
    const { size, starts, chances } = this.chain;
    const { graph, groupOf, entryOf } = this.groups;
    const totals = new Float64Array(graph.size);
    for (let state = 0; state < size; state++) totals[groupOf[state]] += masses[state];
    const between = graph.chances.fill(0);
    for (let state = 0; state < size; state++) {
      const share = (masses[state] /= totals[groupOf[state]]);
      for (let entry = starts[state]; entry < starts[state + 1]; entry++)
        between[entryOf[entry]] += share * chances[entry];
    }
    const law = new Reduction(graph, [this.anchor], budget, false, this.#dissection).stationary();
    for (let state = 0; state < size; state++) masses[state] *= law[groupOf[state]];
  }
}
