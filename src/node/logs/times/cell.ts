// One cell as a time, in any of the forms that need no pattern.
import { clockTime, dateTime, looksLikeClock, looksLikeDate } from './dates.js';
import { isoTime } from './iso.js';
import { likeNumberBefore, looksLikeNumber, looksLikeUnixTime, numberTime } from './numbers.js';
import { BadTime, readingOf, type Reading } from './reading.js';

const LONGEST_TIME = 100;

/** Reads a cell as microseconds, or throws a `BadTime`. */
export type ReadTime = (cell: string, reading: Reading) => number;

export function checkLength(cell: string): void {
  if (cell.length > LONGEST_TIME) throw new BadTime('is too long for a time. Check the column.');
}

export const timeOf: ReadTime = (cell, reading) => {
  checkLength(cell);
  const quick = reading.isNumber ? likeNumberBefore(cell, reading) : isoTime(cell, reading);
  if (!Number.isNaN(quick)) return quick;
  reading.isNumber = false;
  const dated = dateTime(cell, reading);
  if (dated !== null) return dated;
  if (looksLikeNumber(cell)) return numberTime(cell, reading);
  if (!looksLikeClock(cell)) {
    throw new BadTime(
      'is not a time. Write it as 2024-01-31 09:30:00.25 or as a number, give its pattern as format, or leave the row out with where.',
    );
  }
  if (!/^\d+:\d+:/.test(cell)) {
    throw new BadTime(
      'may be hours and minutes, or minutes and seconds. Export full dates and times, or give a format such as "HH:mm".',
    );
  }
  const time = clockTime(cell, reading);
  reading.origin = 'midnight';
  reading.form = 'time of day';
  return time;
};

/** Whether a cell may be a time, as any number may. */
export function looksLikeTime(cell: string): boolean {
  return looksLikeDate(cell) || looksLikeClock(cell) || looksLikeNumber(cell);
}

/** The time of a cell that can hardly be anything else: a date, a clock or a Unix time. Else NaN. */
export function evidentTime(cell: string): number {
  if (!looksLikeDate(cell) && !looksLikeClock(cell) && !looksLikeUnixTime(cell)) return NaN;
  for (const other of [false, true]) {
    try {
      const keys = other ? ({ dateOrder: 'mdy', decimal: 'comma' } as const) : {};
      return timeOf(cell, readingOf({ ...keys, zone: 'UTC' }));
    } catch (error) {
      if (!(error instanceof BadTime)) throw error;
    }
  }
  return NaN;
}

export function isEvidentTime(cell: string): boolean {
  return !Number.isNaN(evidentTime(cell));
}
