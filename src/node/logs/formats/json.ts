// Logs in JSON: one object a line, a list, or a document that holds a list, such as a HAR file.
import { isPlainObject } from '../../../model/checks.js';
import { count } from '../../../model/errors.js';
import { placeOf, placesNamed, type Sample } from '../columns.js';
import type { Intake } from '../intake.js';
import { forEachLine, type Head, type LogText } from '../lines.js';
import { selection, WITHOUT_TIME, type Format, type Placed } from '../selection.js';
import type { Column, Trace } from '../trace.js';
import { isFiller } from './cells.js';
import { forEachItem, type ListPlace } from './json-items.js';
import { placeOfTimes } from './table.js';

type Path = readonly string[];

/** Where a log's records stand, and the column of their times where the format has one. */
export type JsonShape = (ListPlace | { readonly at: 'lines' }) & { readonly column?: Column };

const OPENS_OBJECT = /^\s*\{\s*(?:["}]|$)/;
const LIST_KEY = /"([^"\\]{1,60})"\s*:\s*\[\s*([{[\d"])/g;
const USUAL_LISTS = /^(?:records|requests|events|entries|logs|items|rows|results|hits|data)$/i;

function jsonOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function valueOf(text: string): unknown {
  // Python writes NaN and Infinity, which JSON does not have.
  return jsonOrUndefined(text) ?? jsonOrUndefined(text.replace(/-?\b(NaN|Infinity)\b/g, 'null'));
}

function documentShape(text: string, isOneLine: boolean): JsonShape {
  if (/^\s*\{\s*"log"\s*:\s*\{/.test(text) && /"(?:entries|pages|creator)"\s*:/.test(text)) {
    return { at: 'key', key: 'entries', column: 'startedDateTime' };
  }
  if (/"resultType"\s*:\s*"(?:matrix|streams)"/.test(text))
    return { at: 'key', key: 'values', column: 1 };
  const lists = [...text.matchAll(LIST_KEY)];
  const list =
    lists.find(([, key]) => USUAL_LISTS.test(key)) ??
    lists.find(([, , first]) => '{['.includes(first)) ??
    lists.find(([, key]) => /time|arriv/i.test(key));
  return list ? { at: 'key', key: list[1] } : { at: isOneLine ? 'lines' : 'top' };
}

/** Null for a log that is not JSON. */
export function jsonShapeOf({ lines }: Head): JsonShape | null {
  const filled = lines.filter((line) => line.trim() !== '' && !/^(#|\/\/ |```)/.test(line));
  const text = filled.join('\n');
  // Times in brackets, one a line, are no list.
  if (/^\s*\[\s*(?:[{"\]]|\[\s*[\d"]|$|-?[\d.]+\s*(?:[,\n]|\]\s*$))/.test(text.slice(0, 10_000)))
    return { at: 'list' };
  const records = filled.filter((line) => OPENS_OBJECT.test(line) && isPlainObject(valueOf(line)));
  if (!OPENS_OBJECT.test(filled[0] ?? '')) {
    // A program may print a banner before its first record.
    return records.length > 1 && 3 * records.length > filled.length ? { at: 'lines' } : null;
  }
  if (filled.length > 1 && (records[0] === filled[0] || /^\{.*\n\{"/.test(text)))
    return { at: 'lines' };
  return /^\}\s*\{/m.test(text) ? { at: 'top' } : documentShape(text, filled.length === 1);
}

/** The paths to a record's plain values, up to three keys long. */
function pathsIn(value: unknown, path: Path = []): Path[] {
  const hasParts = isPlainObject(value) || (Array.isArray(value) && path.length === 0);
  if (!hasParts || path.length === 3) return [path];
  return Object.entries(value)
    .slice(0, 1000)
    .flatMap(([key, inner]) => pathsIn(inner, [...path, key]));
}

function cellAt(record: unknown, path: Path): string | undefined {
  let value = record;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return typeof value === 'object' ? '' : String(value).trim();
}

function jsonFormat(intake: Intake, trace: Trace): Format<unknown> {
  /** The sample as a table, with a column for each of `wanted` that only a deeper path reaches. */
  const tableOf = (
    placed: readonly Placed<unknown>[],
    wanted: readonly Column[],
  ): Sample & { paths: Path[] } => {
    const named = new Map(
      placed.flatMap(({ row }) => pathsIn(row)).map((path) => [path.join('.'), path]),
    );
    const paths = [...named.values()].slice(0, 2000);
    for (const name of wanted.map(String)) {
      const path = name.replace(/\[(\d+)\]/g, '.$1').split('.');
      const isNew = path.length > 1 && placesNamed(name, [...named.keys()]).length === 0;
      if (isNew && placed.some(({ row }) => cellAt(row, path) !== undefined)) paths.push(path);
    }
    return {
      paths,
      names: placed.some(({ row }) => isPlainObject(row))
        ? paths.map((path) => path.join('.'))
        : null,
      rows: placed.map(({ row }) => paths.map((path) => cellAt(row, path) ?? '')),
      line: placed[0].line,
    };
  };
  return {
    column(column, placed) {
      const table = tableOf(placed, [column]);
      const path = table.paths[placeOf(column, table, trace.file)];
      return (record) => cellAt(record, path);
    },
    time(placed) {
      const table = tableOf(placed, trace.column ?? []);
      const { columns, ...place } = placeOfTimes(intake, table, [], trace);
      const [path, ...more] = columns.map((at) => table.paths[at]);
      return {
        ...place,
        cellOf(record) {
          const cell = cellAt(record, path);
          if (cell === undefined) return WITHOUT_TIME;
          return more.reduce((text, other) => `${text} ${cellAt(record, other) ?? ''}`, cell);
        },
      };
    },
  };
}

export async function readJson(log: LogText, intake: Intake, shape: JsonShape): Promise<void> {
  const { column = shape.column === undefined ? undefined : [shape.column] } = intake.trace;
  const rows = selection(intake, jsonFormat(intake, { ...intake.trace, column }));
  let [records, texts] = [0, 0];
  const take = (text: string, line: number): void => {
    const record = valueOf(text);
    if (record === undefined) {
      const fix = shape.at === 'lines' ? 'Give one object a line.' : 'Check its commas and quotes.';
      intake.fail(line, `this is not a whole JSON object. ${fix}`);
    }
    records++;
    rows.add(record, text, line);
  };
  let others = 0;
  if (shape.at !== 'lines') others = await forEachItem(log, shape, take);
  else {
    await forEachLine(log, (text, line) => {
      if (text[0] === '{' || OPENS_OBJECT.test(text)) take(text, line);
      else if (!isFiller([text])) texts++;
    });
  }
  rows.end();
  const timeless = intake.leftOut.withoutTime ?? 0;
  if (timeless > 20 && 10 * timeless > records) {
    intake.warnOnce(
      'timeless',
      ` has ${count(timeless)} records without ${intake.place?.label}, which are left out. If their time has another name, give them a log of their own. If they are no requests, say so with where.`,
    );
  }
  intake.leaveOut('withoutTime', texts);
  if (shape.at === 'key' && shape.column === undefined && others > records) {
    intake.warnOnce(
      'lists',
      ` has longer lists than ${JSON.stringify(shape.key)}, which is the one that is read. To read another, save it by itself.`,
    );
  }
}
