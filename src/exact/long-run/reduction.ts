// State reduction (Grassmann, Taksar and Heyman): Gaussian elimination that takes the chance of
// leaving a state as the sum of its ways out, never as 1 minus the chance of staying. With no
// subtraction it stays accurate near load 1, and a periodic chain is no special case.
import type { Budget } from '../budget.js';
import { Assembly } from './assembly.js';
import { dissectionOf, effortOf, factorSize, type Dissection, type Front } from './dissection.js';
import { eliminate, LEAST_EXIT } from './eliminate.js';
import { asSparse, type Graph, type SparseGraph } from './graph.js';

const RESCALE_ABOVE = 1e50;

/** Lines are copied this many at a time, so that reading columns stays within the cache. */
const LINES = 8;

/**
 * Copies, for each pivot in turn, the part of its row or column that lies past the diagonal.
 * @param apart How far apart two such lines are in `matrix`, and `stride` two numbers of one line.
 */
function copyLines(
  matrix: Float64Array,
  { states: { length: size }, pivots }: Front,
  apart: number,
  stride: number,
  into: Float64Array,
  at: number,
): void {
  for (let first = 0; first < pivots; first += LINES) {
    const end = Math.min(first + LINES, pivots);
    const start = at + first * size - (first * (first + 1)) / 2;
    for (let i = first + 1; i < size; i++) {
      for (let k = first, to = start + i - first - 1; k < end && k < i; to += size - k++ - 2)
        into[to] = matrix[k * apart + i * stride];
    }
  }
}

/** A chain with all states but one, the anchor, eliminated. Every state must lead to the anchor. */
export class Reduction {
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
   * @param known The dissection of a chain with the same entries and the same `last`.
   */
  constructor(
    chain: Graph | SparseGraph,
    last: readonly number[],
    budget: Budget,
    forValues = false,
    known?: Dissection,
  ) {
    const graph = asSparse(chain);
    const dissection = known ?? dissectionOf(graph, last);
    this.#size = graph.size;
    this.#anchor = last[last.length - 1];
    this.#fronts = dissection.fronts;
    const { operations, numbers } = effortOf(dissection, forValues ? 2 : 1);
    budget.spendReduction(operations, numbers);

    const kept = this.#fronts.reduce((sum, front) => sum + factorSize(front), 0);
    const visits = (this.#visits = new Float64Array(kept));
    const exits = (this.#exits = forValues ? new Float64Array(kept) : null);
    const leaving = (this.#leaving = new Float64Array(graph.size));
    const assembly = new Assembly(graph, dissection);
    const { matrix } = assembly.workspace;
    let at = 0;
    this.#fronts.forEach((front, number) => {
      const { states, pivots } = front;
      const size = states.length;
      assembly.load(number);
      eliminate(assembly.workspace, size, pivots);
      assembly.keepRest(front);
      for (let k = 0; k < pivots; k++) leaving[states[k]] = matrix[k * size + k];
      copyLines(matrix, front, 1, size, visits, at);
      if (exits) copyLines(matrix, front, size, 1, exits, at);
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
