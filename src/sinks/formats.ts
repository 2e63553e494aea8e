import { map, Observable, tap, type OperatorFunction } from 'rxjs';
import { show } from '../model/errors.js';
import type { SlotRecord } from '../model/types.js';

type Fields = Readonly<Record<string, unknown>>;

/** The fields of a `SlotRecord` after `t`, in the order of their columns. */
const SLOT_FIELDS = ['queues', 'arrivals', 'departures', 'ready', 'sent', 'lost'];
const ENDS = ['lowest', 'highest'];

/** Tacit's own lists: what one station's value is called, and its parts where it is an object. */
const LISTS = new Map<string, readonly [name: string, ...parts: string[]]>([
  ['queues', ['queue']],
  ['arrivals', ['arrival']],
  ['departures', ['departure']],
  ['queueSupports', ['queueSupport', ...ENDS, 'runs']],
  ['supports', ['support', ...ENDS, 'runs']],
  ['beliefs', ['belief', 'mean', 'lengths', 'probabilities']],
  ['thresholds', ['threshold']],
  ['ranges', ['range', ...ENDS]],
  ['targets', ['target']],
]);

/** The columns that one field of a record fills. */
interface Columns {
  readonly names: readonly string[];
  cells(record: Fields): string;
}

function quoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function cell(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toJSON() ?? '';
  if (typeof value === 'object') return quoted(JSON.stringify(value));
  // The apostrophe keeps a spreadsheet from running the text as a formula.
  return quoted(String(value).replace(/^(?=[=+\-@\t\r])/, "'"));
}

/** Hears of a field that does not fit the columns, and why. */
type LeaveOut = (field: string, reason: string) => void;

function columnsOf(field: string, first: unknown, stations: number, leaveOut?: LeaveOut): Columns {
  if (!Array.isArray(first) || first.length !== stations)
    return { names: [field], cells: (record) => cell(record[field]) };
  const [name, ...parts] = LISTS.get(field) ?? [field];
  const inParts = parts.length > 0 && parts.every((part) => first[0]?.[part] !== undefined);
  const stems = inParts
    ? parts.map((part) => name + part[0].toUpperCase() + part.slice(1))
    : [name];
  const none = Array<null>(stations).fill(null);
  return {
    names: stems.flatMap((stem) => none.map((_, station) => `${stem}${station}`)),
    cells(record) {
      const list = record[field] ?? none;
      if (!Array.isArray(list) || list.length !== stations) {
        leaveOut?.(
          field,
          `it has a column a station, as in the first record, but is now ${show(list)}. Turn it into text first, or use toNdjson.`,
        );
        return ','.repeat(stems.length * stations - 1);
      }
      if (!inParts) return list.map(cell).join();
      return parts.map((part) => list.map((item) => cell(item?.[part])).join()).join();
    },
  };
}

/** The header that goes with `csvLine`. */
export function csvHeader(stations: number): string {
  const each = Array<number>(stations).fill(0);
  const fields = stations > 2 ? [...SLOT_FIELDS, 'to'] : SLOT_FIELDS;
  return `t,${fields.flatMap((field) => columnsOf(field, each, stations).names).join()}\n`;
}

/** The line of a record with no added fields. */
export function csvLine(record: SlotRecord<number>): string {
  const { t, queues, arrivals, departures, ready, sent, lost, to } = record;
  if (to) return `${t},${queues},${arrivals},${departures},${ready},${sent},${lost},${to}\n`;
  // A join gives one flat string. A template's many pieces are slow where the lines are kept.
  // prettier-ignore
  const cells = [
    t, queues[0], queues[1], arrivals[0], arrivals[1], departures[0], departures[1],
    ready[0], ready[1], sent[0], sent[1], lost[0], lost[1],
  ];
  return `${cells.join()}\n`;
}

/** The header and the lines of records that have the fields of `first`. */
function tableFor(first: Fields): { header: string; line(record: Fields): string } {
  const stations = Array.isArray(first.sent) ? first.sent.length : 2;
  const own = ['t', ...SLOT_FIELDS, ...(stations > 2 ? ['to'] : [])];
  const isSlot = own.every((field) => field in first);
  const fields = new Set([...(isSlot ? own : []), ...Object.keys(first)]);
  const warned = new Set<string>();
  const leaveOut: LeaveOut = (field, reason) => {
    if (!warned.has(field)) console.warn(`tacit: toCsv leaves out ${show(field)}: ${reason}`);
    warned.add(field);
  };
  const names = new Set<string>();
  const columns = [...fields].flatMap((field) => {
    const own = columnsOf(field, first[field], stations, leaveOut);
    const taken = own.names.find((name) => names.has(name));
    if (taken === undefined) own.names.forEach((name) => names.add(name));
    else leaveOut(field, `another field has the column ${show(taken)}. Rename it.`);
    return taken === undefined ? [own] : [];
  });
  const isPlain = isSlot && fields.size === own.length;
  return {
    header: `${[...names].map(cell).join()}\n`,
    line(record) {
      for (const field of Object.keys(record)) {
        if (fields.has(field) || record[field] === undefined) continue;
        leaveOut(
          field,
          'the first record lacks it. Give it in every record, as null where it has no value.',
        );
      }
      if (isPlain) return csvLine(record as unknown as SlotRecord<number>);
      return `${columns.map((column) => column.cells(record)).join()}\n`;
    },
  };
}

export function ndjsonLine(record: object): string {
  return `${JSON.stringify(record)}\n`;
}

/**
 * Emits a header line, then a line of CSV for each record of `simulate` or `station`, added fields
 * included. Each line ends in a newline.
 *
 * The first record sets the columns. A list with one value a station gets a column for each, such
 * as `queue0` and `queue1`; other lists and objects are written as JSON. An added field that
 * does not fit them is left out, with one warning on the console. A run with no records gives the header of two stations.
 */
export function toCsv(): OperatorFunction<object, string> {
  return (records$) =>
    new Observable((subscriber) => {
      let table: ReturnType<typeof tableFor> | undefined;
      const lineOf = (record: Fields): string => {
        if (!table) subscriber.next((table = tableFor(record)).header);
        return table.line(record);
      };
      const headerIfNone = (): void => {
        if (!table) subscriber.next(csvHeader(2));
      };
      // Piped straight to the subscriber, so that leaving early stops a synchronous run.
      return records$
        .pipe(
          map((record) => lineOf(record as Fields)),
          tap({ error: headerIfNone, complete: headerIfNone }),
        )
        .subscribe(subscriber);
    });
}

/** Emits a line of JSON for each record, added fields included. Each line ends in a newline. */
export function toNdjson(): OperatorFunction<object, string> {
  return map(ndjsonLine);
}
