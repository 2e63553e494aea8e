// What was read from a log, by which a user catches a misread that no check foresaw.
import { count, show } from '../../model/errors.js';
import { UNITS } from '../duration.js';
import { fileName } from '../files/text.js';
import type { LeftOut } from './intake.js';
import type { Log } from './log.js';
import { timeText } from './times/text.js';

/** What was read for one station. */
export interface LogReport {
  readonly station: number;
  readonly file: string;
  /** The station's value in the column `by`, where one file serves all. */
  readonly value?: string;
  readonly requests: number;
  /** Where the times stood, and how they were written, in words. Null for a log without rows. */
  readonly column: string | null;
  readonly format: string | null;
  /** In ISO 8601, as far as the log tells; offsets in seconds, such as `1.5s`. After `shift`. */
  readonly first: string | null;
  readonly last: string | null;
  /** Requests a second, from the first to the last. Null where those have the same time. */
  readonly perSecond: number | null;
  /** Of the whole file. */
  readonly leftOut: LeftOut;
}

const REASONS: Readonly<Record<keyof LeftOut, string>> = {
  withoutTime: 'without a time',
  filtered: 'by where or contains',
  titles: 'of titles',
  units: 'of units',
  totals: 'of totals',
};

export function nameOf({ file, value }: Pick<Log, 'file' | 'value'>): string {
  const name = fileName(file);
  return value === undefined ? name : `${name} (${show(value)})`;
}

export function reportOn(
  { file, value, times, origins, column, format, leftOut }: Log,
  station: number,
): LogReport {
  const origin = origins.has('utc') ? 'utc' : [...origins][0];
  const [first, last] = [times[0], times[times.length - 1]];
  return {
    station,
    file,
    ...(value !== undefined && { value }),
    requests: times.length,
    column,
    format,
    first: times.length > 0 ? timeText(first, origin) : null,
    last: times.length > 0 ? timeText(last, origin) : null,
    perSecond: last > first ? (times.length * UNITS.s) / (last - first) : null,
    leftOut,
  };
}

export function reportLine(report: LogReport): string {
  const { station, requests, column, format, first, last, perSecond, leftOut } = report;
  const counted = (n: number, thing: string): string => `${count(n)} ${thing}${n === 1 ? '' : 's'}`;
  const left = Object.entries(leftOut).map(
    ([reason, rows]) => `${counted(rows, 'row')} ${REASONS[reason as keyof LeftOut]}`,
  );
  const parts = [
    counted(requests, 'request') + (format ? ` by ${column} (${format})` : ''),
    first && `${first} to ${last}`,
    perSecond && `${Number(perSecond.toPrecision(3))} a second`,
    left.length > 0 ? `left out ${left.join(' and ')}` : 'no row left out',
  ];
  return `station ${station}, ${nameOf(report)}: ${parts.filter(Boolean).join(', ')}.`;
}
