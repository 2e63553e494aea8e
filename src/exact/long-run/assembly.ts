import { grown } from '../chain/grown.js';
import type { Dissection, Front } from './dissection.js';
import { roomFor, workspaceFor, type Workspace } from './eliminate.js';
import type { SparseGraph } from './graph.js';

/** Builds the fronts' dense blocks in turn, each from the chain's entries and its children's blocks. */
export class Assembly {
  readonly workspace: Workspace;
  readonly #place: Int32Array;
  readonly #columns: Int32Array;
  /** The fronts whose blocks wait for their parent, and those blocks, one after another. */
  readonly #waiting: Front[] = [];
  #blocks = new Float64Array(1024);
  #top = 0;

  constructor(
    readonly graph: SparseGraph,
    readonly dissection: Dissection,
  ) {
    const largest = dissection.fronts.reduce(
      (most, { states }) => Math.max(most, states.length),
      0,
    );
    this.workspace = workspaceFor(largest);
    this.#place = new Int32Array(graph.size);
    this.#columns = new Int32Array(largest);
  }

  load(number: number): void {
    const { starts, targets, chances } = this.graph;
    const { fronts, frontOf, inward, sources, inwardStarts } = this.dissection;
    const { states, children } = fronts[number];
    const { matrix } = this.workspace;
    const place = this.#place;
    const size = states.length;
    matrix.fill(0, 0, roomFor(size));
    for (let i = 0; i < size; i++) place[states[i]] = i;
    // The anchor is no pivot, but its row belongs to the last front.
    for (let i = 0; i < size && frontOf[states[i]] === number; i++) {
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
    const { matrix } = this.workspace;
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
    const { matrix } = this.workspace;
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
