import { coordinatesOf } from '../../experiments/sweep/grid.js';
import type { Cell, Row } from '../../experiments/sweep/rows.js';
import type { Sweep } from './sweep.js';

/** A few columns of a sweep's rows, kept small, and given back in the order of the points. */
export class SlimRows implements Iterable<Row> {
  /** For each point, the cells of all its rows. */
  readonly #cells: Cell[][];
  /** One copy of each text: a cell that was cut from a file would keep a whole piece of it alive. */
  readonly #texts = new Map<string, string>();

  constructor(
    readonly sweep: Sweep,
    readonly columns: readonly string[],
  ) {
    this.#cells = Array(sweep.size).fill([]);
  }

  add(point: number, rows: readonly Row[]): void {
    const cells = rows.flatMap((row) => this.columns.map((column) => row[column] ?? null));
    this.#cells[point] = cells.map((cell) => {
      if (typeof cell !== 'string') return cell;
      if (!this.#texts.has(cell)) this.#texts.set(cell, cell);
      return this.#texts.get(cell) as string;
    });
  }

  /** Each row also has `point`, and the value of each axis. */
  *[Symbol.iterator](): Iterator<Row> {
    const { axes } = this.sweep;
    for (const [point, cells] of this.#cells.entries()) {
      const place = coordinatesOf(axes, point).map((value, at) => [axes[at].name, value]);
      for (let start = 0; start < cells.length; start += this.columns.length) {
        const kept = this.columns.map((column, at) => [column, cells[start + at]]);
        yield Object.fromEntries([['point', point], ...place, ...kept]);
      }
    }
  }
}
