// Unix times and offsets as microseconds, read from their digits so that none is rounded away.
import { UNITS, type Unit } from '../../duration.js';
import { BadTime, type Reading } from './reading.js';

const NUMBER = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+)(?:\.(\d*))?(?:e([+-]?\d{1,2}))?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,(\d*))?(?:e([+-]?\d{1,2}))?$/i,
};

/** Microseconds since 1970 in the years 2000 and 2100. A number between them is a Unix time. */
const UNIX = [946_684_800e6, 4_102_444_800e6];

/** A spreadsheet counts days from 1899, and this is its number for 1970. */
const SPREADSHEET_EPOCH = 25_569;

/** How far the decimal point moves from each unit to microseconds. */
const PLACES: Partial<Record<Unit, number>> = { s: 6, ms: 3, us: 0, ns: -3 };

export function looksLikeNumber(cell: string): boolean {
  return /^[+-]?[.,]?\d[\d.,'’\s]*(e[+-]?\d+)?$/i.test(cell);
}

function isUnix(microseconds: number): boolean {
  return microseconds >= UNIX[0] && microseconds < UNIX[1];
}

/** `digits` with the decimal point after the first `point` of them. */
function inMicroseconds(digits: string, point: number, unit: Unit): number {
  const places = PLACES[unit];
  if (places !== undefined) {
    const length = Math.max(0, point + places);
    return Number(digits.padEnd(length, '0').slice(0, length));
  }
  const value = Number(`0.${digits}e${point}`);
  const isDate = unit === 'days' && value > SPREADSHEET_EPOCH;
  return Math.round((isDate ? value - SPREADSHEET_EPOCH : value) * UNITS[unit]);
}

function unixUnit(digits: string, point: number): Unit | undefined {
  return (['s', 'ms', 'us', 'ns'] as const).find((unit) =>
    isUnix(inMicroseconds(digits, point, unit)),
  );
}

export function looksLikeUnixTime(cell: string): boolean {
  const whole = /^(\d{9,19})(?:[.,]\d{1,9})?$/.exec(cell)?.[1];
  return whole !== undefined && unixUnit(whole, whole.length) !== undefined;
}

/** A cell's number, or NaN. */
export function valueOf(cell: string, decimal: Reading['decimal']): number {
  const [, sign, whole, fraction = '', exponent = 0] =
    (cell.length < 100 && /\d/.test(cell) && NUMBER[decimal].exec(cell)) || [];
  return whole === undefined
    ? NaN
    : Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}e${exponent}`);
}

/** A number's digits, and how many of them stand before its decimal point. */
function digitsOf(
  cell: string,
  reading: Reading,
): { negative: boolean; digits: string; point: number; scientific: boolean } {
  if (cell.includes(',') || (reading.semicolons && cell.includes('.'))) reading.doubt = 'decimal';
  const parts = NUMBER[reading.decimal].exec(cell);
  if (!parts) {
    reading.doubt = 'decimal';
    throw new BadTime(
      'is not a number like the others. Keep one decimal mark in a log, and name it as decimal.',
    );
  }
  if (!reading.doubt && cell.includes('.')) reading.sawPoint = true;
  const [, sign, grouped, fraction = '', exponent] = parts;
  const whole = grouped.replace(/\D/g, '');
  return {
    negative: sign === '-',
    digits: whole + fraction,
    point: whole.length + Number(exponent ?? 0),
    scientific: exponent !== undefined,
  };
}

/** The quick way for plain digits in a known unit. NaN for any other cell. */
function plainTime(cell: string, { unit, decimal, semicolons }: Reading): number {
  const places = unit && PLACES[unit];
  if (places === undefined) return NaN;
  const point = cell.indexOf('.');
  if (point >= 0 && (semicolons || decimal === 'comma')) return NaN;
  let wanted = (point < 0 ? cell.length : point) + places;
  let time = 0;
  for (let at = 0; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) time = wanted-- > 0 ? 10 * time + digit : time;
    else if (at !== point || at === 0) return NaN;
  }
  while (wanted-- > 0) time *= 10;
  return time;
}

/** A time of the same kind as the one before, or NaN where `numberTime` must judge the cell. */
export function likeNumberBefore(cell: string, reading: Reading): number {
  const time = cell === '' ? NaN : plainTime(cell, reading);
  const fits = reading.origin === 'start' ? time < UNIX[0] : isUnix(time);
  if (!fits) return NaN;
  reading.sawPoint ||= cell.includes('.');
  return time;
}

export function numberTime(cell: string, reading: Reading): number {
  const { negative, digits, point, scientific } = digitsOf(cell, reading);
  reading.unit ??= unixUnit(digits, point);
  const size = reading.unit ? inMicroseconds(digits, point, reading.unit) : NaN;
  const time = negative ? -size : size;
  if (reading.infersUnit && !isUnix(time)) {
    throw new BadTime(
      "has no unit that can be told from its size. Say it in the scenario, as in {file: log.csv, unit: ms}: s, ms, us, ns, or days for a spreadsheet's dates. If its digits spell a date, give a format such as yyyyMMddHHmmss.",
    );
  }
  if (!Number.isSafeInteger(time))
    throw new BadTime(`is too large for the unit ${reading.unit}. Check the unit.`);
  if (scientific && isUnix(time) && digits.length < 8) {
    throw new BadTime(
      'has lost its last digits, as in a spreadsheet. Export the column with all digits.',
    );
  }
  reading.isNumber = true;
  reading.origin = !isUnix(time) ? 'start' : reading.unit === 'days' ? 'local' : 'utc';
  reading.form = {
    start: `offsets in ${reading.unit}`,
    local: 'spreadsheet days',
    utc: `Unix ${reading.unit}`,
  }[reading.origin];
  return time;
}

/** A time between requests, in nanoseconds, so that a sum of many loses no microsecond. */
export function gapOf(cell: string, reading: Reading): number {
  if (!looksLikeNumber(cell)) throw new BadTime('is not a number, as gaps are. Check the column.');
  const { negative, digits, point } = digitsOf(cell, reading);
  if (!reading.unit) {
    throw new BadTime('has no unit. Say it in the scenario, as in {file: log.csv, unit: ms}.');
  }
  const gap = Math.round(Number(`0.${digits}e${point + 3}`) * UNITS[reading.unit]);
  if (negative && gap > 0) throw new BadTime('is below 0, as no gap can be. Check the column.');
  if (gap / 1000 >= UNIX[0])
    throw new BadTime('is too long for a gap. Remove gaps, or check the unit.');
  reading.form = `gaps in ${reading.unit}`;
  return gap;
}
