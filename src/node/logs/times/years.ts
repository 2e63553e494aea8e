// Dates without a year, as syslog writes them. They are read as days of a leap year, and placed
// when every log has been read.
import { UNITS } from '../../duration.js';
import { ANY_YEAR } from './dates.js';

const START = Date.UTC(ANY_YEAR, 0) * UNITS.ms;
const LEAP_YEAR = 366 * UNITS.days;
const LEAP_DAY = 59 * UNITS.days;

/** `time` moved by whole years to lie nearest to `previous`, as over New Year. */
export function nearestYear(time: number, previous: number): number {
  return time + LEAP_YEAR * Math.round((previous - time) / LEAP_YEAR);
}

/** The time, given the year of the log's first row. NaN for 29 February in a year without one. */
export function inYear(time: number, firstYear: number): number {
  const later = Math.floor((time - START) / LEAP_YEAR);
  const within = time - START - later * LEAP_YEAR;
  const year = firstYear + later;
  if (within < LEAP_DAY) return Date.UTC(year, 0) * UNITS.ms + within;
  const placed = Date.UTC(year, 2) * UNITS.ms + within - LEAP_DAY - UNITS.days;
  return within < LEAP_DAY + UNITS.days && Date.UTC(year, 1, 29) === Date.UTC(year, 2)
    ? NaN
    : placed;
}

/** The year that brings a log's first row nearest to `time`. */
export function yearNear(first: number, time: number): number {
  return ANY_YEAR + Math.round((time - first) / (365.2425 * UNITS.days));
}

/** Whether times run from February into March with no sign of whether the 29th lay between. */
export function skipsLeapDay(times: Float64Array): boolean {
  const sides = new Set<number>();
  for (const time of times) {
    const day = Math.floor((time - START - LEAP_DAY) / UNITS.days);
    if (day % 366 === 0) return false;
    sides.add(Math.floor(day / 366));
  }
  return sides.size > 1;
}
