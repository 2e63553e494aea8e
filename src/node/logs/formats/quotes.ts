// Lines as rows. A quoted cell may hold line ends, but a stray quote must not swallow other rows.
import { count } from '../../../model/errors.js';
import { FileError } from '../../files/file-error.js';
import { FILE_LIMITS } from '../../files/limits.js';
import type { Intake } from '../intake.js';
import { isEvidentTime } from '../times/cell.js';
import { looksLikeNumber } from '../times/numbers.js';
import { Cells, cellsOf, literalCells, tidyCell } from './cells.js';

type Take = (cells: string[], text: string, line: number) => void;
type Line = readonly [text: string, line: number];

/** Whether both lines have a time in the same place. */
function areAlike(first: readonly string[], other: readonly string[]): boolean {
  const both = (test: (cell: string) => boolean): boolean =>
    first.some((cell, at) => test(cell) && test(other[at] ?? ''));
  if (first.some(isEvidentTime)) return both(isEvidentTime);
  return first.length === other.length && both(looksLikeNumber);
}

export class QuotedRows {
  private row: Cells | null = null;
  private held: Line[] = [];
  private size = 0;

  /** @param isFreeText Whether a quote that is never closed is ordinary, as in a program's messages. */
  constructor(
    private readonly intake: Intake,
    private readonly delimiter: string,
    private readonly isFreeText: boolean,
    private readonly take: Take,
  ) {}

  get isOpen(): boolean {
    return this.row !== null;
  }

  add(text: string, line: number): void {
    if (!this.row && !text.includes('"'))
      return this.take(literalCells(text, this.delimiter), text, line);
    const row = (this.row ?? new Cells(this.delimiter)).add(text);
    if (!this.row && row.open === null) return this.take(row.cells, text, line);
    this.row = row;
    this.held.push([text, line]);
    this.size += text.length;
    if (row.open === null) this.close(row);
    else if (this.size > FILE_LIMITS.logRow) this.end();
  }

  end(): void {
    while (this.row) {
      if (!this.isFreeText && !(this.row.irregular && this.rowsInside() > 0)) {
        throw new FileError(
          this.intake.trace.file,
          this.held[0][1],
          'a quote opens here, or soon after, and is not closed. Close it or remove it.',
        );
      }
      this.takeOneByOne();
    }
  }

  /** How many of the lines that a quote joined to the first look like rows of their own. */
  private rowsInside(): number {
    const [first, ...others] = this.held.map(([text]) =>
      literalCells(text, this.delimiter).map(tidyCell),
    );
    return others.filter((cells) => areAlike(first, cells)).length;
  }

  private close({ cells, irregular }: Cells): void {
    const inside = this.rowsInside();
    if (inside > 0 && (irregular || this.isFreeText)) return this.takeOneByOne();
    const held = this.release();
    if (inside > 0) {
      this.intake.warnOnce(
        'quote',
        `, line ${held[0][1]}: a quote makes one row of this line and ${count(inside)} more that look like requests. If it is a stray quote, remove it.`,
      );
    }
    this.take(cells, held.map(([text]) => text).join('\n'), held[0][1]);
  }

  private takeOneByOne(): void {
    const held = this.release();
    this.intake.warnOnce(
      'stray quote',
      `, line ${held[0][1]}: a stray quote is read as plain text, so the lines after it stay rows of their own.`,
    );
    const [text, line] = held[held.length - 1];
    for (const [text, line] of held.slice(0, -1))
      this.take(cellsOf(text, this.delimiter), text, line);
    // The last line may open a quote of its own.
    if (held.length > 1) this.add(text, line);
    else this.take(cellsOf(text, this.delimiter), text, line);
  }

  private release(): Line[] {
    const { held } = this;
    [this.row, this.held, this.size] = [null, [], 0];
    return held;
  }
}
