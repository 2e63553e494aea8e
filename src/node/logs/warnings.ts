// What is doubtful about the logs and a slot length, each with a better value.
import { count } from '../../model/errors.js';
import { durationText, UNITS } from '../duration.js';
import { fileName } from '../files/text.js';
import type { Log } from './log.js';
import { nameOf } from './report.js';

/** Past this many slots, a comparison with its usual replications takes hours. */
const LONG_RUN = 50_000_000;

/** The largest of 1, 2, 5, 10, 20, … microseconds that is not above `microseconds`. */
function roundedDown(microseconds: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(1, microseconds)));
  return decade * ([5, 2].find((step) => step * decade <= microseconds) ?? 1);
}

/** A slot in which the longest log, spread over `span`, has a request every two to five slots. */
export function betterSlot(logs: readonly Log[], span: number): string {
  return durationText(roundedDown(span / (2 * Math.max(...logs.map(({ times }) => times.length)))));
}

/** As `betterSlot`, with each log over its own time, which may be far less than all of them span. */
export function slotForRates(logs: readonly Log[]): string | null {
  const gaps = logs.map(({ times }) => (times[times.length - 1] - times[0]) / times.length);
  const least = Math.min(...gaps.filter((gap) => gap > 0));
  return least < Infinity ? durationText(roundedDown(least / 2)) : null;
}

/** Says that one log ends before another starts, if one does. */
export function apart(logs: readonly Log[]): string | null {
  // The parts of one file share its clock.
  const long = logs.filter(({ times, value }) => times.length > 1 && value === undefined);
  if (long.length < 2) return null;
  const endOf = ({ times }: Log): number => times[times.length - 1];
  const early = long.reduce((first, log) => (endOf(log) < endOf(first) ? log : first));
  const late = long.reduce((last, log) => (log.times[0] > last.times[0] ? log : last));
  if (endOf(early) >= late.times[0]) return null;
  const lead = late.times[0] - early.times[0];
  const shift = durationText(lead < UNITS.min ? lead : Math.round(lead / UNITS.s) * UNITS.s);
  return `The logs do not overlap: ${fileName(early.file)} ends before ${fileName(late.file)} starts. Check their zones. To start them together, give the later one shift: -${shift}.`;
}

/** @param door Whether requests enter one a slot, from an admission queue. */
export function warningsOn(
  logs: readonly Log[],
  span: number,
  slot: number,
  door: boolean,
): string[] {
  const slots = Math.floor(span / slot) + 1;
  const warnings = logs.flatMap((log) => {
    const [name, { length }] = [nameOf(log), log.times];
    if (length === 0) return [`${name} holds no requests, so its station gets none.`];
    const isOneTime = log.times[0] === log.times[length - 1] && (length > 2 || length > slots);
    if (isOneTime) return [`All requests in ${name} have the same time. Check its column.`];
    if (length <= slots || !door) return [];
    return [
      `${name} has ${count(length)} requests in ${count(slots)} slots. Its admission queue, the door, lets in one a slot, so the door never clears. Try slot: ${betterSlot(logs, span)}.`,
    ];
  });
  const gap = apart(logs);
  if (gap) warnings.push(gap);
  if (slots > LONG_RUN) {
    warnings.push(
      `The logs span ${count(slots)} slots, which may take hours. Try slot: ${betterSlot(logs, span)}.`,
    );
  }
  const [zoned, bare] = (['utc', 'local'] as const).map((origin) =>
    logs.find(({ origins }) => origins.has(origin)),
  );
  if (zoned && bare) {
    warnings.push(
      `${fileName(bare.file)} has times without a zone, which are read as UTC, and ${fileName(zoned.file)} has times with one. If that is wrong, add a key such as zone: Europe/Berlin or shift: -2h.`,
    );
  }
  return warnings;
}
