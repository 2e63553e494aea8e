// Which columns of a log hold the times.
import { suggest } from '../../model/checks.js';
import { show } from '../../model/errors.js';
import { UNITS } from '../duration.js';
import { FileError } from '../files/file-error.js';
import { folded } from '../files/names.js';
import { isGapName, isInstantName, isTimeName } from './names.js';
import { evidentTime, isEvidentTime } from './times/cell.js';
import { lacksYear, looksLikeClock, looksLikeDate } from './times/dates.js';
import { looksLikeNumber, looksLikeUnixTime } from './times/numbers.js';
import type { Column, Trace } from './trace.js';

/** The first rows of a log, with the names above them, if it has any. */
export interface Sample {
  readonly names: readonly string[] | null;
  readonly rows: readonly (readonly string[])[];
  /** Of the first row. */
  readonly line: number;
}

/** What to write in a scenario for the column at this place. */
export function keyFor({ names }: Sample, at: number): string {
  return names?.[at] ? show(names[at]) : String(at + 1);
}

export function widthOf({ names, rows }: Sample): number {
  return names?.length ?? Math.max(...rows.map(({ length }) => length));
}

/** The places of the columns that go by this name. One spelt just so comes before the others. */
export function placesNamed(name: string, names: readonly string[]): number[] {
  const placesOf = (test: (other: string) => boolean): number[] =>
    names.flatMap((other, at) => (test(other) ? [at] : []));
  const exact = placesOf((other) => other === name);
  return exact.length > 0 ? exact : placesOf((other) => folded(other) === folded(name));
}

/** The place, from 0, of a column that the scenario names. */
export function placeOf(column: Column, sample: Sample, file: string): number {
  const { names, line } = sample;
  const matches = typeof column === 'string' ? placesNamed(column, names ?? []) : [];
  if (matches.length === 1) return matches[0];
  if (matches.length === 0 && /^\d+$/.test(String(column))) {
    const width = widthOf(sample);
    if (+column >= 1 && +column <= width) return +column - 1;
    throw new FileError(file, line, `there is no column ${column}. Give one from 1 to ${width}.`);
  }
  const fix =
    names?.length && matches.length === 0
      ? suggest(
          String(column),
          names.slice(0, 100).map((name) => name.slice(0, 60)),
        )
      : 'Give its position, from 1.';
  const found = matches.length === 0 ? 'no' : 'more than one';
  throw new FileError(file, line, `there is ${found} column ${show(column)}. ${fix}`);
}

/** Whether a cell is a date without a clock time. */
function isDay(cell = ''): boolean {
  return looksLikeDate(cell) && !/\d:\d|\dT\d/.test(cell);
}

/** The first row with a time where most rows have one, since a few may be of another kind. */
function typicalRow({ rows }: Sample): readonly string[] {
  const few = rows.slice(0, 50);
  const places = few.map((cells) => cells.flatMap((cell, at) => (isEvidentTime(cell) ? [at] : [])));
  const rowsAt = new Map<number, number>();
  for (const at of places.flat()) rowsAt.set(at, (rowsAt.get(at) ?? 0) + 1);
  const timed = places.filter(({ length }) => length > 0).length;
  return (
    few[places.findIndex((some) => some.some((at) => 2 * (rowsAt.get(at) ?? 0) >= timed))] ??
    rows[0]
  );
}

/** Whether numbers of the size of Unix times lie close or in order, as ids and phone numbers do not. */
function runsLikeTime({ rows }: Sample, at: number): boolean {
  const times = rows.map((cells) => evidentTime(cells[at] ?? '')).filter(Number.isFinite);
  const steps = times.slice(1).map((time, before) => time - times[before]);
  const span = Math.max(...times) - Math.min(...times);
  const isCounting = steps.length > 1 && steps.every((step) => step === UNITS.s);
  const isOrdered =
    Math.abs(steps.reduce((sum, step) => sum + Math.sign(step), 0)) >= 0.8 * steps.length;
  return !isCounting && (span < 7 * UNITS.days || (isOrdered && span < 366 * UNITS.days));
}

function question({ file }: Trace, sample: Sample, found: readonly number[]): FileError {
  const { names, rows, line } = sample;
  const gap = names?.findIndex(isGapName) ?? -1;
  const numbered = found.length === 2 && found.every((at) => /^\d{4,9}$/.test(rows[0][at] ?? ''));
  const hints = [
    found.length > 1 &&
      `It may be ${found
        .slice(0, 5)
        .map((at) => keyFor(sample, at))
        .join(' or ')}.`,
    numbered &&
      'For a date and a time in digits, list both columns and add a format such as "yyMMdd HHmmss".',
    gap >= 0 && `If ${keyFor(sample, gap)} holds the times between requests, add gaps: true.`,
    !names && rows[0].length <= 2 && 'If the comma is a decimal mark, add decimal: comma.',
  ];
  const example = keyFor(sample, found[0] ?? Math.max(0, gap));
  return new FileError(
    file,
    line,
    [
      `which column holds the times cannot be told. Say it in the scenario, as in {file: log.csv, column: ${example}}.`,
      ...hints,
    ]
      .filter(Boolean)
      .join(' '),
  );
}

/** The column of the times, or those of the date and the clock time where they stand apart. */
export function timeColumns(trace: Trace, sample: Sample): number[] {
  const { names } = sample;
  const cells = typicalRow(sample);
  const where = (test: (cell: string) => boolean): number[] =>
    cells.flatMap((cell, at) => (test(cell) ? [at] : []));
  const [days, clocks] = [where(isDay), where(looksLikeClock)];
  const withClock = (at: number): number[] => {
    if (isDay(cells[at]) && looksLikeClock(cells[at + 1] ?? '')) return [at, at + 1];
    const paired = days.length === 1 && clocks.length === 1 && [...days, ...clocks].includes(at);
    return paired ? [days[0], clocks[0]] : [at];
  };
  if (trace.column) {
    const given = trace.column.map((column) => placeOf(column, sample, trace.file));
    return given.length > 1 || trace.format ? given : withClock(given[0]);
  }
  if ((names ?? cells).length === 1) return [0];

  const nameOf = (at: number): string => names?.[at] ?? '';
  const named = (names ?? []).flatMap((name, at) => (isTimeName(name) ? [at] : []));
  const yearless = where(lacksYear).filter((at) => !isTimeName(nameOf(at)));
  const dated = where(looksLikeDate).filter((at) => !yearless.includes(at));
  const unix = where(looksLikeUnixTime);
  // A name alone does not settle it: time_ms may be a latency, and date only the day.
  const isFull = (at: number): boolean => !isDay(cells[at]) || withClock(at).length > 1;
  const sure = dated.filter((at) => isTimeName(nameOf(at)) && isFull(at));
  // Beside these stands request_time, which is a duration.
  const nginx = dated.filter((at) => /^time_(local|iso8601)$/.test(nameOf(at))).slice(0, 1);
  const instants = unix.filter((at) =>
    names ? isInstantName(nameOf(at)) : clocks.length === 0 && runsLikeTime(sample, at),
  );
  const isWeak =
    !dated.some(isFull) && !named.some((at) => unix.includes(at) || clocks.includes(at));
  const likely = [
    ...named,
    ...dated,
    ...(isWeak && instants.length > 0 ? [...instants, ...clocks] : []),
  ];
  const gaps = where(looksLikeNumber).filter((at) => trace.gaps && isGapName(nameOf(at)));
  const found = [
    ...new Set(
      [gaps, sure, nginx, likely, clocks, yearless.length > 0 ? [...yearless, ...unix] : []].find(
        (some) => some.length > 0,
      ),
    ),
  ];
  if (new Set(found.map((at) => withClock(at).join())).size === 1) return withClock(found[0]);
  throw question(trace, sample, found);
}
