// Dates and clock times as microseconds. `Date` is not asked to parse: it keeps only milliseconds,
// and its guesses depend on the machine's zone.
import { UNITS } from '../../duration.js';
import { BadTime, type Reading } from './reading.js';

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)/;
const DAY_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]([a-z]{3,9})\.?,?[-/ ](\d{4}|\d\d)(?!\d)/i;
const NAME_DAY = /^([a-z]{3,9})\.? +(\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)/i;
const YEAR_NAME = /^(\d{4})[-/ ]([a-z]{3,9})[-/ ] ?(\d\d?)(?!\d)/i;
const NO_YEAR = /^([a-z]{3}) +(\d\d?)(?= \d\d?:\d\d)/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)|[-T ](\d\d):(\d\d):(\d\d))/;
/** As C's ctime and Unix's date write it, with the year after the clock. */
const YEAR_AT_END = /^([a-z]{3} +\d\d?)( \d\d?:\S+(?: \S+)?) (\d{4})$/i;
const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:(?:[.,]|:(?=\d{3}))(\d{1,9}))?)?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/i;
const JOINT = /^(?:[T:_]|-(?=\d\d:\d\d:)|,?\s+(?:(?:at|-|@)\s+)?)/i;

/** Short names of zones. Several stand for more than one zone, so none is given an offset. */
export const ZONE_NAMES = '[CEMW]ES?T|(?:[ACEMNPH]|A[CEKW]|NZ|I)[SD]T|[BJK]ST|MSK|HKT|SGT|BRT|SAST';
const NAMED_ZONE = new RegExp(` (?:${ZONE_NAMES})$`);

/** A leap year, in which dates without a year are placed until theirs is known. */
export const ANY_YEAR = 2000;

/** Times outside these years are no longer whole microseconds in a float. */
const YEARS = [1900, 2200];

export function looksLikeClock(cell: string): boolean {
  return /^\d\d?:\d\d/.test(cell);
}

export function looksLikeDate(cell: string): boolean {
  const text = cell.replace(WEEKDAY, '');
  const named = YEAR_NAME.exec(text)?.[2] ?? NO_YEAR.exec(text)?.[1];
  if (named && monthNamed(named) > 0) return true;
  return [YEAR_FIRST, YEAR_LAST, DAY_NAME, NAME_DAY, COMPACT].some((form) => form.test(text));
}

export function lacksYear(cell: string): boolean {
  const text = cell.replace(WEEKDAY, '');
  return NO_YEAR.test(text) && !YEAR_AT_END.test(text);
}

function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length === 4 ? year : year + (year < 70 ? 2000 : 1900);
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

type Day = readonly [year: number | null, month: number, day: number, length: number, form: string];

function dateAtStart(text: string, reading: Reading): Day | null {
  let parts = YEAR_FIRST.exec(text);
  if (parts) return [+parts[1], +parts[3], +parts[4], parts[0].length, 'year-month-day'];
  if ((parts = YEAR_LAST.exec(text))) {
    reading.doubt = 'dateOrder';
    const [year, { length }] = [fullYear(parts[4]), parts[0]];
    return reading.dateOrder === 'dmy'
      ? [year, +parts[3], +parts[1], length, 'day-month-year']
      : [year, +parts[1], +parts[3], length, 'month-day-year'];
  }
  if ((parts = DAY_NAME.exec(text))) {
    return [fullYear(parts[3]), monthNamed(parts[2]), +parts[1], parts[0].length, 'day-month-year'];
  }
  if ((parts = NAME_DAY.exec(text))) {
    return [+parts[3], monthNamed(parts[1]), +parts[2], parts[0].length, 'month-day-year'];
  }
  if ((parts = YEAR_NAME.exec(text))) {
    return [+parts[1], monthNamed(parts[2]), +parts[3], parts[0].length, 'year-month-day'];
  }
  parts = NO_YEAR.exec(text);
  return parts && [null, monthNamed(parts[1]), +parts[2], parts[0].length, 'month-day'];
}

export function checkYear(year: number): void {
  if (year >= YEARS[0] && year <= YEARS[1]) return;
  throw new BadTime(`is not within the years ${YEARS.join(' to ')}. Correct it.`);
}

/** Microseconds from 1970 to the start of a day. */
export function midnightOf(year: number, month: number, day: number): number {
  const midnight = Date.UTC(year, month - 1, day);
  if (month < 1 || month > 12 || day < 1 || (day > 28 && midnight >= Date.UTC(year, month))) {
    throw new BadTime(
      'is not a day of the calendar. Correct it, and keep one order of day and month.',
    );
  }
  checkYear(year);
  return midnight * UNITS.ms;
}

/** Microseconds since midnight, in UTC where the text has a zone. */
export function clockTime(text: string, reading: Reading): number {
  const parts = CLOCK.exec(reading.hasZone ? text.replace(NAMED_ZONE, '') : text);
  if (!parts && NAMED_ZONE.test(text)) {
    throw new BadTime(
      'has a short name of a zone that Tacit does not read, since such names are not unique. Name the zone in the scenario, as in {file: log.csv, zone: Europe/Berlin}.',
    );
  }
  if (!parts) {
    throw new BadTime(
      'has a clock time or zone that Tacit does not read. Write it as 18:15:46.68, with Z or +01:00 for a zone, or give its pattern as format.',
    );
  }
  const [, hours, minutes, seconds = 0, fraction, half, utc, sign, zoneHours, zoneMinutes] = parts;
  const endOfDay = /^24:00(?![:.,0]*[1-9])/.test(text);
  if ((+hours > (half ? 12 : 23) && !endOfDay) || +minutes > 59 || +seconds > 60) {
    throw new BadTime('is not a time of day. Correct it.');
  }
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours;
  const zone = sign ? (sign === '-' ? -1 : 1) * (+zoneHours * 60 + +(zoneMinutes ?? 0)) : 0;
  if (Math.abs(zone) > 14 * 60) throw new BadTime('has a zone that does not exist. Correct it.');
  if (utc || sign) reading.origin = 'utc';
  const microseconds = fraction ? +fraction.padEnd(6, '0').slice(0, 6) : 0;
  return ((hour * 60 + +minutes - zone) * 60 + +seconds) * UNITS.s + microseconds;
}

/** Microseconds since 1970, or null where the cell does not start with a date. */
export function dateTime(cell: string, reading: Reading): number | null {
  const text =
    cell[4] === '-'
      ? cell
      : cell
          .replace(WEEKDAY, '')
          .replace(COMPACT, '$1-$2-$3T$4$7:$5$8:$6$9')
          .replace(YEAR_AT_END, '$1 $3$2');
  const date = dateAtStart(text, reading);
  if (!date) return null;
  const [year, month, day, length, form] = date;
  const midnight = midnightOf(year ?? ANY_YEAR, month, day);
  reading.origin = 'local';
  reading.form = form;
  const clock = text.slice(length).replace(JOINT, '');
  const time = midnight + (length === text.length ? 0 : clockTime(clock, reading));
  if (year === null) reading.origin = 'yearless';
  return time;
}
