// Signs that local times, read as UTC, cross a change of the clocks.
import { UNITS } from '../../duration.js';

const HOUR = UNITS.h;

/** Nearly all changes come in a night from Saturday to Sunday, in spring or autumn. */
function isLikely(hour: number, knowsYear: boolean): boolean {
  const date = new Date(((hour + 1) * HOUR) / UNITS.ms);
  const inSeason = [2, 3, 8, 9, 10].includes(date.getUTCMonth());
  return date.getUTCHours() <= 4 && inSeason && (!knowsYear || date.getUTCDay() === 0);
}

/** An hour of the night without rows, in a log that has no such gaps as a rule. */
function emptyHour(
  earlier: number,
  later: number,
  mean: number,
  knowsYear: boolean,
): number | null {
  const hour = Math.floor(earlier / HOUR) + 1;
  const gap = later - earlier;
  if (later < (hour + 1) * HOUR || gap > 2 * HOUR || gap < 1.5 * mean) return null;
  const isSharp = mean < UNITS.min && gap - HOUR <= 20 * mean;
  return isSharp || isLikely(hour, knowsYear) ? hour : null;
}

/** An hour with about twice the rows of those around it, as where a log was sorted by local time. */
function doubledHour(times: Float64Array, knowsYear: boolean): number | null {
  const rows = new Map<number, number>();
  for (let from = 0, to = 0; from < times.length && rows.size < 100_000; from = to) {
    const hour = Math.floor(times[from] / HOUR);
    while (to < times.length && Math.floor(times[to] / HOUR) === hour) to++;
    rows.set(hour, (rows.get(hour) ?? 0) + to - from);
  }
  for (const [hour, here] of rows) {
    const around = Math.max(rows.get(hour - 1) ?? Infinity, rows.get(hour + 1) ?? Infinity);
    if (here >= 1.5 * around && here - around >= 2 * Math.sqrt(around) && isLikely(hour, knowsYear))
      return hour;
  }
  return null;
}

/**
 * The start of an hour that seems to be missing or to come twice.
 *
 * @param times In the order of the rows.
 */
export function clockChange(
  times: Float64Array,
  knowsYear: boolean,
): { at: number; sign: 'is missing' | 'comes twice' } | null {
  const steps = times.length - 1;
  if (steps < 2) return null;
  let rising = 0;
  for (let at = 0; at < steps; at++) rising += Math.sign(times[at + 1] - times[at]);
  const mean = Math.abs(Math.abs(times[steps] - times[0]) - HOUR) / steps;
  const stepsBack: number[] = [];
  for (let at = 0; at < steps && stepsBack.length <= 10; at++) {
    const earlier = times[rising < 0 ? at + 1 : at];
    const later = times[rising < 0 ? at : at + 1];
    if (later - earlier >= HOUR) {
      const hour = emptyHour(earlier, later, mean, knowsYear);
      if (hour !== null) return { at: hour * HOUR, sign: 'is missing' };
    } else if (earlier - later > 5 * UNITS.min) {
      const hour = Math.floor(later / HOUR);
      const fits = hour === Math.floor(earlier / HOUR);
      const isSharp = earlier - later > HOUR - UNITS.min;
      stepsBack.push(fits && (isSharp || isLikely(hour, knowsYear)) ? hour : NaN);
    }
  }
  // Rows in no order step back all the time.
  const ordered = stepsBack.length <= Math.min(10, 1 + steps / 20);
  const hour =
    (ordered ? stepsBack.find((hour) => !Number.isNaN(hour)) : undefined) ??
    doubledHour(times, knowsYear);
  return hour === null ? null : { at: hour * HOUR, sign: 'comes twice' };
}
