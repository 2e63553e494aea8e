// The quick way for the commonest form, 2024-03-15T09:30:00.25+01:00. It takes only what
// `dateTime` reads the same, and leaves every other cell to it.
import { midnightOf } from './dates.js';
import type { Reading } from './reading.js';

const [PLUS, COMMA, MINUS, POINT, COLON, SPACE, T, Z] = [...'+,-.: TZ'].map((c) => c.charCodeAt(0));

const lastDay = { digits: -1, midnight: 0 };

/** Stays a small integer, as NaN would not, and makes every sum that holds it too large. */
const NO_DIGITS = 10_000;

/** The number that two digits spell. */
function two(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? 10 * tens + ones : NO_DIGITS;
}

/** The minutes of the offset that runs from `at` to the end, or NaN. */
function offsetAt(cell: string, at: number): number {
  const sign = cell.charCodeAt(at);
  const left = cell.length - at;
  if (left === 1 && sign === Z) return 0;
  if (left !== 5 && (left !== 6 || cell.charCodeAt(at + 3) !== COLON)) return NaN;
  const minutes = 60 * two(cell, at + 1) + two(cell, cell.length - 2);
  if (minutes > 14 * 60) return NaN;
  return sign === PLUS ? minutes : sign === MINUS ? -minutes : NaN;
}

/** Microseconds since 1970, or NaN. */
export function isoTime(cell: string, reading: Reading): number {
  if (cell.length < 19 || cell.charCodeAt(4) !== MINUS || cell.charCodeAt(7) !== MINUS) return NaN;
  const joint = cell.charCodeAt(10);
  if (joint !== T && joint !== SPACE) return NaN;
  if (cell.charCodeAt(13) !== COLON || cell.charCodeAt(16) !== COLON) return NaN;
  const hours = two(cell, 11);
  const minutes = two(cell, 14);
  const seconds = two(cell, 17);
  if (!(hours < 24 && minutes < 60 && seconds < 60)) return NaN;

  let at = 19;
  let fraction = 0;
  if (cell.length > at && (cell.charCodeAt(at) === POINT || cell.charCodeAt(at) === COMMA)) {
    for (at++; at < cell.length; at++) {
      const digit = cell.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      if (at < 26) fraction = 10 * fraction + digit;
    }
    if (at === 20 || at > 29) return NaN;
    for (let place = at; place < 26; place++) fraction *= 10;
  }
  const offset = at < cell.length ? offsetAt(cell, at) : 0;
  const year = 100 * two(cell, 0) + two(cell, 2);
  const month = two(cell, 5);
  const day = two(cell, 8);
  if (Number.isNaN(offset) || Math.max(year, month, day) >= NO_DIGITS) return NaN;
  const digits = 10_000 * year + 100 * month + day;
  if (digits !== lastDay.digits) {
    lastDay.midnight = midnightOf(year, month, day);
    lastDay.digits = digits;
  }
  reading.origin = at < cell.length ? 'utc' : 'local';
  reading.form = 'year-month-day';
  return lastDay.midnight + ((hours * 60 + minutes - offset) * 60 + seconds) * 1e6 + fraction;
}
