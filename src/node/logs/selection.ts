// A log's rows, in any format, on their way to the intake. The first are held back, to find the
// columns from them; the others pass straight through.
import { show } from '../../model/errors.js';
import type { Intake, LeftOut, TimePlace } from './intake.js';
import { withPlainSpaces } from './lines.js';
import type { Column } from './trace.js';

export interface Placed<Row> {
  readonly row: Row;
  readonly text: string;
  readonly line: number;
}

/** Gives a row's cell, or undefined where it has none. */
export type CellOf<Row> = (row: Row) => string | undefined;

/** A row that is no request. */
export interface NoRequest {
  readonly reason: keyof LeftOut;
}

export interface TimeCell<Row> extends TimePlace {
  cellOf(row: Row, line: number): string | NoRequest;
}

/** How a format finds its columns, given the log's first rows. */
export interface Format<Row> {
  column(column: Column, sample: readonly Placed<Row>[]): CellOf<Row>;
  time(sample: readonly Placed<Row>[]): TimeCell<Row>;
}

export const WITHOUT_TIME: NoRequest = { reason: 'withoutTime' };

const SAMPLE = { rows: 200, characters: 4_000_000 };

type Take<Row> = (row: Row, text: string, line: number) => void;

export interface Rows<Row> {
  readonly add: Take<Row>;
  end(): void;
}

/** Holds the first rows back, to make from them what takes all. */
function afterSample<Row>(make: (sample: Placed<Row>[]) => Take<Row>): Rows<Row> {
  let take: Take<Row> | null = null;
  let sample: Placed<Row>[] = [];
  let characters = 0;
  const end = (): void => {
    if (sample.length === 0) return;
    take = make(sample);
    for (const { row, text, line } of sample) take(row, text, line);
    sample = [];
  };
  const add: Take<Row> = (row, text, line) => {
    if (take) return take(row, text, line);
    characters += text.length;
    if (sample.push({ row, text, line }) === SAMPLE.rows || characters > SAMPLE.characters) end();
  };
  return { add, end };
}

/** YAML turns `200` and `1.0` into numbers, so a cell also matches by its value. */
function matcher(values: readonly string[]): (cell: string) => boolean {
  const texts = new Set(values.map(withPlainSpaces));
  const numbers = new Set(values.map(Number).filter((number, at) => String(number) === values[at]));
  return (cell) =>
    texts.has(cell) || (numbers.size > 0 && /^-?[\d.]{1,15}$/.test(cell) && numbers.has(+cell));
}

export function selection<Row>(intake: Intake, format: Format<Row>): Rows<Row> {
  const { where = [], contains, count = false, by, gaps } = intake.trace;
  let isKept: (row: Row, text: string) => boolean = () => true;

  const requests = afterSample<Row>((sample) => {
    const time = format.time(sample);
    const times = intake.timesAt(time);
    const countOf = count === false ? null : format.column(count, sample);
    const labelOf = by === undefined ? null : format.column(by, sample);
    return (row, text, line) => {
      const cell = time.cellOf(row, line);
      if (typeof cell !== 'string') return intake.leaveOut(cell.reason);
      const kept = !gaps || isKept(row, text);
      times.add(cell, line, kept);
      if (!kept) return intake.leaveOut('filtered');
      if (countOf) intake.addCount(countOf(row) ?? '', line);
      if (labelOf) intake.addLabel(labelOf(row) ?? '', line);
    };
  });
  if (where.length === 0 && contains === undefined) return requests;

  const wanted = withPlainSpaces(contains ?? '');
  const all = afterSample<Row>((sample) => {
    const tests = where.map(([column, values]) => {
      const [cellOf, matches] = [format.column(column, sample), matcher(values)];
      const seen = new Set(sample.flatMap(({ row }) => cellOf(row) ?? []));
      intake.hints.push(
        `The column ${show(column)} starts with ${[...seen].slice(0, 6).map(show).join(', ') || 'no value'}.`,
      );
      return (row: Row) => matches(cellOf(row) ?? '');
    });
    isKept = (row, text) => text.includes(wanted) && tests.every((test) => test(row));
    // The gap of a row that is left out still passes.
    return (row, text, line) =>
      gaps || isKept(row, text) ? requests.add(row, text, line) : intake.leaveOut('filtered');
  });
  return {
    add: all.add,
    end() {
      all.end();
      requests.end();
    },
  };
}
