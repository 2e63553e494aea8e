// State reduction (Grassmann, Taksar and Heyman): Gaussian elimination that takes the chance of
// leaving a state as the sum of its ways out, never as 1 minus the chance of staying. With no
// subtraction it stays accurate near load 1, and a periodic chain is no special case.
import type { Budget, Effort } from '../budget.js';
import { grown } from '../chain/grown.js';
import { dissectionOf, type Dissection, type Front } from './dissection.js';
import { eliminate, LEAST_EXIT, roomFor } from './eliminate.js';
import { asSparse, type Graph, type SparseGraph } from './graph.js';

const RESCALE_ABOVE = 1e50;

/** The numbers that a front's pivots have, one for each later state of the front. */
function factorSize({ states, pivots }: Front): number {
  return pivots * states.length - (pivots * (pivots + 1)) / 2;
}

/** Builds the fronts' dense blocks in turn, each from the chain's entries and its children's blocks. */
class Assembly {
  readonly matrix: Float64Array;
  readonly #place: Int32Array;
  readonly #columns: Int32Array;
  /** The fronts whose blocks wait for their parent, and those blocks, one after another. */
  readonly #waiting: Front[] = [];
  #blocks = new Float64Array(1024);
  #top = 0;

  constructor(
    readonly graph: SparseGraph,
    readonly dissection: Dissection,
    largest: number,
  ) {
    this.matrix = new Float64Array(roomFor(largest));
    this.#place = new Int32Array(graph.size);
    this.#columns = new Int32Array(largest);
  }

  load(number: number): void {
    const { starts, targets, chances } = this.graph;
    const { fronts, frontOf, inward, sources, inwardStarts } = this.dissection;
    const { states, pivots, children } = fronts[number];
    const { matrix } = this;
    const place = this.#place;
    const size = states.length;
    matrix.fill(0, 0, roomFor(size));
    for (let i = 0; i < size; i++) place[states[i]] = i;
    for (let i = 0; i < pivots; i++) {
      for (let entry = starts[states[i]]; entry < starts[states[i] + 1]; entry++) {
        const target = targets[entry];
        if (frontOf[target] >= number) matrix[i * size + place[target]] += chances[entry];
      }
    }
    for (let i = inwardStarts[number]; i < inwardStarts[number + 1]; i++)
      matrix[place[sources[i]] * size + place[targets[inward[i]]]] += chances[inward[i]];
    for (let child = 0; child < children; child++) this.#addChild(size);
  }

  /** Keeps what is left of the block once the front's pivots are eliminated. */
  keepRest(front: Front): void {
    const { matrix } = this;
    const { pivots } = front;
    const size = front.states.length;
    const blocks = (this.#blocks = grown(this.#blocks, this.#top + (size - pivots) ** 2));
    let at = this.#top;
    for (let i = pivots; i < size; i++) {
      for (let from = i * size + pivots, end = (i + 1) * size; from < end; from++)
        blocks[at++] = matrix[from];
    }
    this.#top = at;
    this.#waiting.push(front);
  }

  #addChild(size: number): void {
    const { states, pivots } = this.#waiting.pop() as Front;
    const { matrix } = this;
    const blocks = this.#blocks;
    const columns = this.#columns;
    const rest = states.length - pivots;
    for (let i = 0; i < rest; i++) columns[i] = this.#place[states[pivots + i]];
    let at = (this.#top -= rest * rest);
    for (let i = 0; i < rest; i++) {
      const row = columns[i] * size;
      for (let j = 0; j < rest; j++) matrix[row + columns[j]] += blocks[at++];
    }
  }
}

/** A chain with all states but one, the anchor, eliminated. Every state must lead to the anchor. */
export class Reduction {
  readonly effort: Effort;
  /** Whether some state's chance of ever moving on was too small for a float. */
  readonly underflowed: boolean;

  readonly #size: number;
  readonly #anchor: number;
  readonly #fronts: readonly Front[];
  /** For each pivot in turn, the expected visits to it for each visit to a later state of its front. */
  readonly #visits: Float64Array;
  /** In the same places, the chances of going from the pivot to those states, if they are kept. */
  readonly #exits: Float64Array | null;
  /** By state, the sum of its exits. */
  readonly #leaving: Float64Array;

  /**
   * @param last The states to keep until the end. The last of them is the anchor.
   * @param forValues Whether to keep what `relativeValues` needs, which doubles the memory.
   */
  constructor(
    chain: Graph | SparseGraph,
    last: readonly number[],
    budget: Budget,
    forValues = false,
  ) {
    const graph = asSparse(chain);
    const dissection = dissectionOf(graph, last);
    const { fronts } = dissection;
    this.#size = graph.size;
    this.#anchor = last[last.length - 1];
    this.#fronts = fronts.with(-1, { ...fronts[fronts.length - 1], pivots: last.length - 1 });
    let [operations, kept, largest] = [0, 0, 0];
    for (const front of this.#fronts) {
      const size = front.states.length;
      operations += (size ** 3 - (size - front.pivots) ** 3) / 3 + 200 * front.pivots;
      kept += factorSize(front);
      largest = Math.max(largest, size);
    }
    const numbers = kept * (forValues ? 2 : 1) + 2 * largest ** 2;
    this.effort = { states: graph.size, operations, numbers };
    budget.spendReduction(operations, numbers);

    const visits = (this.#visits = new Float64Array(kept));
    const exits = (this.#exits = forValues ? new Float64Array(kept) : null);
    const leaving = (this.#leaving = new Float64Array(graph.size));
    const assembly = new Assembly(graph, dissection, largest);
    const { matrix } = assembly;
    let at = 0;
    this.#fronts.forEach((front, number) => {
      const { states, pivots } = front;
      const size = states.length;
      assembly.load(number);
      eliminate(matrix, size, pivots);
      assembly.keepRest(front);
      for (let k = 0, to = at; k < pivots; k++) {
        leaving[states[k]] = matrix[k * size + k];
        for (let i = k + 1; i < size; i++, to++) {
          visits[to] = matrix[i * size + k];
          if (exits) exits[to] = matrix[k * size + i];
        }
      }
      at += factorSize(front);
    });
    this.underflowed = leaving.includes(LEAST_EXIT);
  }

  /** Calls `visit` for each pivot from the last to the first, with where its numbers start. */
  #backwards(visit: (states: Int32Array, k: number, at: number) => void): void {
    let at = this.#visits.length;
    for (const { states, pivots } of this.#fronts.toReversed())
      for (let k = pivots - 1; k >= 0; k--) visit(states, k, (at -= states.length - k - 1));
  }

  stationary(): Float64Array {
    const visits = this.#visits;
    const masses = new Float64Array(this.#size);
    masses[this.#anchor] = 1;
    this.#backwards((states, k, at) => {
      let mass = 0;
      for (let i = k + 1; i < states.length; i++) mass += masses[states[i]] * visits[at++];
      masses[states[k]] = mass;
      if (mass > RESCALE_ABOVE)
        for (let state = 0; state < masses.length; state++) masses[state] /= mass;
    });
    let total = 0;
    for (let state = 0; state < masses.length; state++) total += masses[state];
    for (let state = 0; state < masses.length; state++) masses[state] /= total;
    return masses;
  }

  /**
   * The expected sum of `excess` from each state until the anchor is reached. With costs less
   * their long-run mean as `excess`, these are the relative values. They are accurate only if the
   * anchor is a likely state.
   */
  relativeValues(excess: Float64Array): Float64Array {
    const [visits, exits] = [this.#visits, this.#exits];
    if (!exits) throw new Error('relativeValues needs a reduction that was made for values.');
    const values = excess.slice();
    let next = 0;
    for (const { states, pivots } of this.#fronts) {
      for (let k = 0; k < pivots; k++) {
        const value = values[states[k]];
        for (let i = k + 1; i < states.length; i++) values[states[i]] += visits[next++] * value;
      }
    }
    values[this.#anchor] = 0;
    this.#backwards((states, k, at) => {
      let sum = values[states[k]];
      for (let j = k + 1; j < states.length; j++) sum += exits[at++] * values[states[j]];
      values[states[k]] = sum / this.#leaving[states[k]];
    });
    return values;
  }
}
