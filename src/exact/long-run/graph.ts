/** A finite chain, as a sparse matrix by rows. A row may name a target twice. */
export interface SparseGraph {
  readonly size: number;
  /** A state's entries of `targets` and `chances` run from `starts[state]` to `starts[state + 1]`. */
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly chances: Float64Array;
  /** `lengths[station][state]`. They only guide the order of elimination. */
  readonly lengths: readonly Int32Array[];
}

/** A two-station chain in which every state has the same list of chances, each with its own target. */
export interface Graph {
  readonly size: number;
  readonly chances: readonly number[];
  /** `targets[state * chances.length + k]` follows `state` with `chances[k]`. */
  readonly targets: Int32Array;
  readonly queue0: Int32Array;
  readonly queue1: Int32Array;
}

export function asSparse(graph: Graph | SparseGraph): SparseGraph {
  if ('starts' in graph) return graph;
  const { size, targets, queue0, queue1 } = graph;
  const degree = graph.chances.length;
  const starts = new Int32Array(size + 1);
  const chances = new Float64Array(size * degree);
  for (let state = 0; state < size; state++) {
    starts[state + 1] = (state + 1) * degree;
    for (let k = 0; k < degree; k++) chances[state * degree + k] = graph.chances[k];
  }
  return { size, starts, targets, chances, lengths: [queue0, queue1] };
}
