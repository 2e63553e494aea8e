// Which column of a log holds the times.
import { suggest } from '../../model/checks.js';
import { show } from '../../model/errors.js';
import { unitNamed, type Unit } from '../duration.js';
import { FileError } from '../files/file-error.js';
import { folded } from '../files/names.js';
import { looksLikeClock, looksLikeDate } from './dates.js';
import { looksLikeNumber } from './numbers.js';
import type { Trace } from './trace.js';

const TIME_NAME =
  /^(?:arrival|request|event|unix|epoch)?(?:timestamp|datetime|time|date|ts|t|epoch|unix|offset|arrival)(?:utc)?(.*)$/;

export function looksLikeTime(cell: string): boolean {
  return looksLikeDate(cell) || looksLikeClock(cell) || looksLikeNumber(cell);
}

/** The unit that a name such as `time_ms` or `Offset (s)` states. */
export function unitInName(name: string): Unit | undefined {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').match(/\p{L}+/gu) ?? [];
  return unitNamed(words.at(-1) ?? '');
}

export function isTimeName(name: string): boolean {
  const rest = TIME_NAME.exec(folded(name))?.[1];
  return rest !== undefined && (rest === '' || unitNamed(rest) !== undefined);
}

/** The first data row of a log, with the names above it, if it has any. */
export interface Sample {
  readonly names: readonly string[] | null;
  readonly cells: readonly string[];
  readonly line: number;
}

/** Whether a cell is a date without a clock time. */
function isDay(cell = ''): boolean {
  return looksLikeDate(cell) && !/\d:\d|\dT\d/.test(cell);
}

function givenColumn({ file, column }: Trace, { names, cells, line }: Sample): number {
  const width = (names ?? cells).length;
  if (typeof column === 'number') {
    if (column <= width) return column - 1;
    throw new FileError(file, line, `there is no column ${column}. Give one from 1 to ${width}.`);
  }
  const name = column ?? '';
  const matches = (names ?? []).flatMap((other, at) =>
    folded(other) === folded(name) ? [at] : [],
  );
  if (matches.length === 1) return matches[0];
  const fix = names && matches.length === 0 ? suggest(name, names) : 'Give its position, from 1.';
  const found = matches.length === 0 ? 'no' : 'more than one';
  throw new FileError(file, line, `there is ${found} column ${show(name)}. ${fix}`);
}

/** The column of the times, or those of the date and the clock time where they stand apart. */
export function timeColumns(trace: Trace, sample: Sample): number[] {
  const { names, cells, line } = sample;
  const where = (test: (cell: string) => boolean): number[] =>
    cells.flatMap((cell, at) => (test(cell) ? [at] : []));
  const [days, clocks] = [where(isDay), where(looksLikeClock)];
  const withClock = (at: number): number[] => {
    if (isDay(cells[at]) && looksLikeClock(cells[at + 1] ?? '')) return [at, at + 1];
    const paired = days.length === 1 && clocks.length === 1 && [...days, ...clocks].includes(at);
    return paired ? [days[0], clocks[0]] : [at];
  };
  if (trace.column !== undefined) return withClock(givenColumn(trace, sample));
  if ((names ?? cells).length === 1) return [0];

  const named = (names ?? []).flatMap((name, at) => (isTimeName(name) ? [at] : []));
  const dated = where(looksLikeDate);
  // A name alone does not settle it: time_ms may be a latency, and date only the day.
  const isFull = (at: number): boolean => !isDay(cells[at]) || withClock(at).length > 1;
  const sure = dated.filter((at) => isTimeName(names?.[at] ?? '') && isFull(at));
  const found = [sure, [...named, ...dated], clocks].find((some) => some.length > 0) ?? [];
  if (new Set(found.map((at) => withClock(at).join())).size === 1) return withClock(found[0]);
  const example = names ? (names[found[0] ?? 0] ?? 1) : 1;
  const comma =
    names || cells.length > 2 ? '' : ' If the comma is a decimal mark, add decimal: comma.';
  throw new FileError(
    trace.file,
    line,
    `which column holds the times cannot be told. Say it in the scenario, as in {file: log.csv, column: ${show(example)}}.${comma}`,
  );
}
