// Rows that each stand for a number of requests.
import { sharedNumbers } from './number-list.js';
import { valueOf } from './times/numbers.js';
import type { Trace } from './trace.js';

/** NaN unless the cell is a whole number. In a file with semicolons, 1.000 may be 1 or a thousand. */
export function countOf(cell: string, decimal: Trace['decimal'], semicolons = false): number {
  if (/^\d+$/.test(cell)) return Number(cell);
  const marks = decimal
    ? [decimal]
    : semicolons
      ? (['point', 'comma'] as const)
      : (['point'] as const);
  const counts = new Set(
    marks
      .map((mark) => valueOf(cell, mark))
      .filter((value) => Number.isInteger(value) && value >= 0),
  );
  return counts.size === 1 ? [...counts][0] : NaN;
}

/**
 * Request k of a row's n comes k/n of the way to the next later time. The last row lasts as long as
 * the one before.
 */
export function spread(times: Float64Array, counts: Float64Array): Float64Array {
  const order = Uint32Array.from(times.keys());
  if (times.some((time, at) => time < times[at - 1])) order.sort((a, b) => times[a] - times[b]);
  const requests = sharedNumbers(counts.reduce((sum, count) => sum + count, 0));
  let [size, length] = [0, 0];
  for (let at = 0, later = 0; at < order.length; at++) {
    const [time, count] = [times[order[at]], counts[order[at]]];
    while (later < order.length && times[order[later]] <= time) later++;
    if (later < order.length) length = times[order[later]] - time;
    for (let k = 0; k < count; k++) requests[size++] = time + Math.floor((k * length) / count);
  }
  return requests;
}

/** Whether counts look like a counter's readings, which never fall. */
export function isRunningTotal(counts: Float64Array): boolean {
  let [rises, falls] = [0, 0];
  for (let at = 1; at < counts.length; at++) {
    if (counts[at] > counts[at - 1]) rises++;
    else if (counts[at] < counts[at - 1]) falls++;
  }
  // A counter starts again when its program does.
  return rises >= 3 && 3 * rises >= counts.length && 20 * falls <= rises;
}
