import { UNITS } from '../../duration.js';
import type { Origin } from './reading.js';

/** A time for the user, in ISO 8601 as far as it is known; an offset in seconds. */
export function timeText(microseconds: number, origin: Origin): string {
  const date = new Date(Math.floor(microseconds / UNITS.s) * 1000);
  if (origin === 'start' || Number.isNaN(date.getTime())) return `${microseconds / UNITS.s}s`;
  const digits = String(microseconds - date.getTime() * UNITS.ms).padStart(6, '0');
  const fraction = digits === '000000' ? '' : `.${digits.replace(/000$/, '')}`;
  const text = date.toISOString().slice(0, -5) + fraction;
  if (origin === 'midnight') return text.slice(11);
  return origin === 'yearless' ? `--${text.slice(5)}` : origin === 'utc' ? `${text}Z` : text;
}
