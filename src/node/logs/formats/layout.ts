// How a delimited log is laid out, judged from its first lines.
import { unitNamed, type Unit } from '../../duration.js';
import { folded } from '../../files/names.js';
import { isTimeName } from '../names.js';
import { isEvidentTime, looksLikeTime } from '../times/cell.js';
import { looksLikeDate } from '../times/dates.js';
import { looksLikeUnixTime } from '../times/numbers.js';
import { BLANKS, type Trace } from '../trace.js';
import { LOST_VALUE, NO_DELIMITER, rowsOf, type Row } from './cells.js';

export interface Layout {
  readonly delimiter: string;
  readonly names: readonly string[] | null;
  /** From a row of units under the header, if there is one. */
  readonly units: readonly (Unit | undefined)[] | null;
  /** The number of rows above the header. */
  readonly titles: number;
  /** The rows of data within the head. */
  readonly rows: readonly Row[];
}

/** Whether a cell may be a time. */
type IsTime = (cell: string) => boolean;

/** Of those that fit equally well, the first is taken. */
const DELIMITERS = ['\t', ';', '|', ','];

/** A fraction of a second whose cell another delimiter ends. */
const ENDED_FRACTION = /:\d\d:\d\d,\d{3,9}[\]"]? *[;|\t]/;

/** The number of rows that share the most common width above 1. */
function regularity(rows: readonly Row[]): number {
  const byWidth = new Map<number, number>();
  for (const { cells } of rows) byWidth.set(cells.length, (byWidth.get(cells.length) ?? 0) + 1);
  byWidth.delete(1);
  return Math.max(0, ...byWidth.values());
}

/** Whether a row has a time, or what is left of a damaged one. */
function isData({ cells }: Row, isTime: IsTime): boolean {
  const damaged = cells.length === 1 && (/^\d/.test(cells[0]) || LOST_VALUE.test(cells[0]));
  return damaged || cells.some(isTime);
}

function delimiterOf(lines: readonly string[], trace: Trace, isTime: IsTime): string {
  const stated = trace.delimiter ?? /^"?sep=(.)"?$/i.exec(lines[0] ?? '')?.[1];
  if (stated) return stated;
  const commaIsInTime = lines.some(
    (line) => looksLikeDate(line) && !looksLikeDate(line.split(',')[0]),
  );
  const fits = DELIMITERS.filter((delimiter) => delimiter !== ',' || !commaIsInTime).map(
    (delimiter) => {
      const rows = rowsOf(lines, delimiter);
      const data = rows.filter((row) => isData(row, isTime));
      const timed = rows.filter(
        ({ cells, line }) =>
          cells.length > 1 &&
          cells.some(isEvidentTime) &&
          !(delimiter === ',' && ENDED_FRACTION.test(lines[line - 1])),
      );
      const onlyInTitles = data.length > 0 && data.every(({ cells }) => cells.length === 1);
      return { delimiter, rows, timed, score: onlyInTitles ? 0 : regularity(rows) };
    },
  );
  // The real delimiter sets the times free, however many others stand inside the cells.
  const most = Math.max(...fits.map(({ timed }) => timed.length));
  const numbered = lines.filter((line) => /\d/.test(line)).length;
  const freeing = fits.filter(({ timed }) => timed.length > most / 2);
  const chosen = most >= Math.min(3, numbered / 2) && most > 0 ? freeing : fits;
  const words = rowsOf(lines, BLANKS).filter(
    ({ cells }) => cells.length > 1 && cells.some(looksLikeUnixTime),
  );
  if (words.length > Math.max(2 * most, numbered / 2)) return BLANKS;
  const best = chosen.reduce((best, fit) => (fit.score > best.score ? fit : best), {
    delimiter: NO_DELIMITER,
    score: 0,
  });
  // Without quotes, a decimal comma after plain digits leaves the comma no other part.
  const isDecimal =
    trace.decimal === 'comma' && !lines.some((line) => /"|\d:\d\d:\d\d,\d+,/.test(line));
  if (best.delimiter !== ',' || !isDecimal) return best.delimiter;
  return (
    fits.find(({ delimiter, score }) => delimiter !== ',' && score > 0)?.delimiter ?? NO_DELIMITER
  );
}

/** The row that names the column of times, unless a request stands above it. */
function namingRow(rows: readonly Row[], { column }: Trace, isTime: IsTime): Row | undefined {
  const given = column?.find((name) => typeof name === 'string');
  const namesTime = (name: string): boolean =>
    given === undefined ? isTimeName(name) : folded(name) === folded(given);
  // A header may name some columns by numbers, such as 50 and 99 for percentiles.
  const isHeader = (row: Row, at: number): boolean => {
    const place = row.cells.findIndex(namesTime);
    if (place < 0 || !isData(row, isTime)) return place >= 0;
    return !row.cells.some(isEvidentTime) && isEvidentTime(rows[at + 1]?.cells[place] ?? '');
  };
  const index = rows.findIndex(isHeader);
  if (index < 0) return undefined;
  // A title such as "Exported,2024-01-31" may hold a date, but not in that column of a full row.
  const names = rows[index].cells;
  const isRequest = ({ cells }: Row): boolean =>
    cells.length >= names.length && isTime(cells[names.findIndex(namesTime)]);
  return rows.slice(0, index).some(isRequest) ? undefined : rows[index];
}

const unitIn = (cell: string): Unit | undefined => unitNamed(cell.replace(/^[[(]|[\])]$/g, ''));

/** Whether a row holds known units, or only words where the next has two numbers or times. */
function isUnitsRow(row: Row | undefined, next?: Row): boolean {
  const isUnit = (cell: string): boolean =>
    unitIn(cell) !== undefined ||
    /^\(.*\)$|^(utc|gmt|iso[- ]?8601|unix.*|epoch.*|units?|[kmg]?b|bytes|%|#|string|datetime)$|yyyy|hh:mm/i.test(
      cell,
    );
  if (
    !row ||
    row.cells.some((cell) => isEvidentTime(cell) || LOST_VALUE.test(cell) || /^\d\d/.test(cell))
  )
    return false;
  const numeric = row.cells.filter((_, at) => looksLikeTime(next?.cells[at] ?? ''));
  return row.cells.some(isUnit) || (numeric.length > 1 && numeric.some(Boolean));
}

/** The row above the first request, unless it is a title: a lone cell above several columns. */
function rowAboveData(rows: readonly Row[], isTime: IsTime): Row | undefined {
  const first = rows.findIndex((row) => isData(row, isTime));
  if (first < 0) return rows.at(-1);
  const above: Row | undefined = rows[first - 1];
  const higher: Row | undefined = rows[first - 2];
  if (isUnitsRow(above) && higher?.cells.length === above.cells.length) return higher;
  const isTitle = above?.cells.filter(Boolean).length === 1 && rows[first].cells.length > 1;
  return isTitle ? undefined : above;
}

/** @param finder Finds the times, where the trace gives their format. */
export function layoutOf(lines: readonly string[], trace: Trace, finder?: RegExp): Layout {
  const isTime = (cell: string): boolean =>
    looksLikeTime(cell) || (!!finder && cell.search(finder) === 0);
  const headerOf = (rows: readonly Row[]): Row | undefined =>
    namingRow(rows, trace, isTime) ?? rowAboveData(rows, isTime);
  let delimiter = delimiterOf(lines, trace, isTime);
  let rows = rowsOf(lines, delimiter);
  const header = headerOf(rows);
  if (delimiter === ',' && header?.cells.length === 1 && !trace.delimiter) {
    // Under a lone name, a comma is part of the time.
    delimiter = NO_DELIMITER;
    rows = rowsOf(lines, delimiter);
  }
  const first = rows.findIndex((row) => (header ? row.line > header.line : isData(row, isTime)));
  const below = first < 0 ? [] : rows.slice(first);
  const hasUnits =
    header !== undefined &&
    isUnitsRow(below[0], below[1]) &&
    !isData(below[0], (cell) => isTime(cell));
  return {
    delimiter,
    names: header?.cells ?? null,
    units: hasUnits ? below[0].cells.map(unitIn) : null,
    titles: rows.length - below.length - (header ? 1 : 0),
    rows: below.slice(hasUnits ? 1 : 0),
  };
}
