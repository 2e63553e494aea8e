// Signs, in a table's first rows, that a row is not one request or that its time is not the arrival.
// Each warning names the key that settles it, and is not given once that key is.
import { show } from '../../model/errors.js';
import { UNITS } from '../duration.js';
import { keyFor, widthOf, type Sample } from './columns.js';
import {
  isCountName,
  isDetailName,
  isEndName,
  isMetricName,
  isRequestIdName,
  isStartName,
} from './names.js';
import { evidentTime } from './times/cell.js';
import { looksLikeNumber } from './times/numbers.js';
import type { Trace } from './trace.js';

interface Other {
  readonly key: string;
  readonly name: string;
  readonly cells: readonly string[];
}

/** Whether at least `share` of the items pass, and there are some. */
function mostly<T>(
  items: readonly T[],
  test: (item: T, at: number) => boolean,
  share = 0.9,
): boolean {
  return items.length > 0 && items.filter(test).length >= share * items.length;
}

function earlierTime(
  times: readonly number[],
  name: string,
  others: readonly Other[],
): string | null {
  const other = others.find(({ name: otherName, cells }) => {
    const leads = cells.map((cell, at) => times[at] - evidentTime(cell)).filter(Number.isFinite);
    // The chosen time may be cut to the second, and so seem to come first.
    const least = isStartName(otherName) || isEndName(name) ? -UNITS.s : 1;
    const varies = cells.length === 1 || new Set(cells).size > 1;
    const isNear = (lead: number): boolean => lead >= least && lead < UNITS.days;
    const isCopy =
      leads.every((lead) => lead >= 0 && lead < UNITS.s) &&
      cells.every((cell) => !(evidentTime(cell) % UNITS.s));
    const isDay = cells.every((cell) => !(evidentTime(cell) % UNITS.days));
    return (
      varies &&
      !isDay &&
      leads.some(Boolean) &&
      (least < 0 || !isCopy) &&
      mostly(leads, isNear, 0.6)
    );
  });
  if (!other) return null;
  return `has a second time in a row, ${other.key}, which may be the start of a request whose end was read. If so, add column: ${other.key}. If not, name the one that was read as column.`;
}

/** Whether the times are a second or more apart, by equal steps, with as many rows at each. */
function isEvenlySpaced(times: readonly number[]): boolean {
  const rowsAt = new Map<number, number>();
  for (const time of times.filter(Number.isFinite)) rowsAt.set(time, (rowsAt.get(time) ?? 0) + 1);
  const distinct = [...rowsAt.keys()].sort((a, b) => a - b);
  const steps = distinct.slice(1).map((time, at) => time - distinct[at]);
  const step = [...steps].sort((a, b) => a - b)[steps.length >> 1];
  const rows = [...rowsAt.values()];
  // Intervals without requests are often left out, and then every step is a multiple.
  const isGrid = distinct.every((time) => time % UNITS.min === 0);
  const isEven = mostly(steps, (other) => Math.abs(other - step) <= step / 50, 0.75);
  return (
    steps.length >= 2 &&
    step >= 0.98 * UNITS.s &&
    (isEven || isGrid) &&
    mostly(rows, (n) => n === rows[0], 0.75)
  );
}

function counts(times: readonly number[], others: readonly Other[]): string | null {
  const numeric = others.filter(
    ({ name, cells }) =>
      !isDetailName(name) &&
      mostly(
        cells.filter(Boolean),
        (cell) => looksLikeNumber(cell) && cell.length < 20 && Number.isNaN(evidentTime(cell)),
      ) &&
      cells.some((cell) => Number(cell) !== 1) &&
      // Rows that are numbered.
      !mostly(cells.slice(1), (cell, at) => Number(cell) === Number(cells[at]) + 1, 1),
  );
  const named = numeric.filter(({ name }) => isCountName(name));
  const other =
    named.find(({ name }) => /req/i.test(name)) ??
    named[0] ??
    (isEvenlySpaced(times) ? numeric[0] : null);
  if (!other) return null;
  return `may hold a count for each interval, but each row is read as one request. If so, name the counts, as in count: ${other.key}. If not, add count: false.`;
}

/** Whether a column runs through the same few values for each time. */
function cycles({ cells }: Other, times: readonly number[]): boolean {
  const period = new Set(cells).size;
  if (period < 2 || cells.length < 3 * period || cells.every(looksLikeNumber)) return false;
  return (
    mostly(cells.slice(period), (cell, at) => cell === cells[at]) &&
    mostly(times, (time, at) => Math.abs(time - times[at - (at % period)]) < UNITS.ms)
  );
}

function severalRows(times: readonly number[], others: readonly Other[]): string | null {
  const kinds = others.find(
    (other) => (isMetricName(other.name) && new Set(other.cells).size > 1) || cycles(other, times),
  );
  const sign = 'seems to have several rows for a request, and each is read as one.';
  if (kinds) {
    const value =
      kinds.cells.find((cell) => /^(http_reqs|requests?)$/i.test(cell)) ?? kinds.cells[0];
    return `${sign} Keep one kind, as in where: {${kinds.key}: ${show(value)}}. To keep all, add where: {}.`;
  }
  const id = others.find(({ name, cells }) => {
    const ids = cells.filter((cell) => cell.length > 1 || /\w/.test(cell));
    return isRequestIdName(name) && ids.length >= 4 && new Set(ids).size <= 0.7 * ids.length;
  });
  return id
    ? `${sign} Its ids in ${id.key} repeat. Keep one kind of row with where or contains. To keep all, add where: {}.`
    : null;
}

function sumsAmong(others: readonly Other[]): string | null {
  const isSum = (cell: string): boolean => /^(aggregated|total|all|sum)$/i.test(cell);
  const other = others.find(({ cells }) => cells.some(isSum) && !cells.every(isSum));
  if (!other) return null;
  return `seems to have rows that sum others, and all are counted. Keep one kind, as in where: {${other.key}: ${show(other.cells.find(isSum))}}. To keep all, add where: {}.`;
}

/**
 * Each warning continues a sentence that starts with the file.
 *
 * @param times Of the sample's rows, NaN where they are not known.
 */
export function doubtsOn(
  trace: Trace,
  sample: Sample,
  columns: readonly number[],
  times: readonly number[],
): string[] {
  const { names, rows } = sample;
  const others = Array.from({ length: Math.min(widthOf(sample), 500) }, (_, at) => at)
    .filter((at) => !columns.includes(at))
    .map((at) => ({
      key: keyFor(sample, at),
      name: names?.[at] ?? '',
      cells: rows.map((cells) => cells[at] ?? ''),
    }));
  const chosen = trace.where?.length === 0;
  const filtered = trace.where !== undefined || trace.contains !== undefined;
  return [
    !trace.column && earlierTime(times, names?.[columns[0]] ?? '', others),
    trace.count && !filtered && sumsAmong(others),
    trace.count === undefined && !trace.gaps && counts(times, others),
    !chosen &&
      severalRows(
        times,
        filtered || trace.count || trace.by !== undefined
          ? others.filter(({ name }) => isMetricName(name))
          : others,
      ),
  ].filter((warning) => typeof warning === 'string');
}
