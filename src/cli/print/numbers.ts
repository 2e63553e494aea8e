import type { Interval } from '../../sinks/statistics.js';

const EXACT_DIGITS = 9;

function plain(value: number, options: Intl.NumberFormatOptions): string {
  return value.toLocaleString('en-US', { signDisplay: 'negative', ...options });
}

export function exact(value: number, digits: number = EXACT_DIGITS): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e15))
    return Number(value.toPrecision(digits)).toExponential();
  return plain(value, {
    maximumSignificantDigits: Math.max(digits, Math.ceil(Math.log10(size + 1))),
  });
}

/** An interval that reaches this many times further one way than the other is shown by its ends. */
const LOPSIDED = 1.5;

/** The place of the second digit of `size`, as a power of ten. */
function secondDigit(size: number): number {
  return Math.floor(Math.log10(size)) - 1;
}

/** `value` rounded by `round` at the power of ten `place`, with no digit beyond that. */
function toPlace(value: number, place: number, round: (units: number) => number): string {
  const units = round(value / 10 ** place);
  if (units === 0 && place < -12) return '0';
  if (Math.abs(place) > 12) return exact(units * 10 ** place, String(Math.abs(units)).length);
  const decimals = Math.max(0, -place);
  return plain(units * 10 ** place, {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}

const up = (units: number): number => Math.ceil(units - 1e-9);
const down = (units: number): number => Math.floor(units + 1e-9);

/** A value and the two ends of its interval, each rounded outwards at its own distance. */
function withEnds(value: number, [low, high]: Interval, whole: boolean): string {
  const shown = (number: number, distance: number, round: (units: number) => number): string =>
    whole || number === 0 || distance <= 1e-12 * Math.abs(number)
      ? exact(number)
      : toPlace(number, secondDigit(distance), round);
  const nearer = Math.min(value - low, high - value) || high - low;
  const ends = [shown(low, value - low || nearer, down), shown(high, high - value || nearer, up)];
  return `${shown(value, nearer, Math.round)} (${ends.join(' to ')})`;
}

/**
 * A value with the radius of its interval, rounded up to two digits, and no digit beyond those.
 * @param whole Whether the figure takes whole values only.
 */
export function estimate(value: number, interval: Interval, whole = false): string {
  const sides = [value - interval[0], interval[1] - value];
  const radius = Math.max(...sides);
  if (radius <= 0) return `${exact(value)} ± 0`;
  if (radius <= 1e-12 * Math.abs(value)) return `${exact(value)} ± ${exact(radius, 1)}`;
  if (radius > LOPSIDED * Math.min(...sides)) return withEnds(value, interval, whole);
  const place = secondDigit(radius);
  if (whole && Number.isInteger(radius)) return `${exact(value)} ± ${exact(radius)}`;
  return `${whole ? exact(value) : toPlace(value, place, Math.round)} ± ${toPlace(radius, place, up)}`;
}

/** @param interval Undefined for an exact value; null for an estimate from too few runs. */
export function figure(
  value: number | null | undefined,
  interval?: Interval | null,
  digits = 4,
): string {
  if (value === null || value === undefined) return '-';
  if (interval === null) return `${exact(value, 3)} ± ?`;
  return interval ? estimate(value, interval) : exact(value, digits);
}

export function percent(share: number): string {
  return `${exact(100 * share, 2)}%`;
}
