// The `traces` key of a scenario: which logs there are, and how each is to be read.
import { isAbsolute, join } from 'node:path';
import {
  checkKeys,
  isPlainObject,
  listOf,
  oneOf,
  refuse,
  wholeNumber,
  yesOrNo,
  type Check,
} from '../../model/checks.js';
import { show } from '../../model/errors.js';
import { signedDuration, unitNamed, UNITS, type Unit } from '../duration.js';
import { withKnownKeys, yesNoOrWord } from '../files/spelling.js';
import { STANDARD_INPUT } from '../files/text.js';

/** A name, a path, or a position from 1. */
export type Column = string | number;

/** One log, with what the scenario says of how to read it. */
export interface Trace {
  readonly file: string;
  /** Where it stands in the scenario, such as `traces[1]`. */
  readonly path: string;
  /** The cells of these columns, joined by a space, are the time. */
  readonly column?: readonly Column[];
  readonly where?: readonly (readonly [column: string, values: readonly string[]])[];
  readonly contains?: string;
  /** `false` says that each row is one request, whatever it looks like. */
  readonly count?: Column | false;
  readonly by?: Column;
  readonly gaps?: boolean;
  readonly format?: string;
  readonly zone?: string;
  /** Of the first row, where dates have none. */
  readonly year?: number;
  readonly delimiter?: string;
  readonly unit?: Unit;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly decimal?: 'point' | 'comma';
  /** Microseconds to add to every time. */
  readonly shift?: number;
}

/** The delimiter that stands for any run of blanks. */
export const BLANKS = ' ';

const DELIMITERS = new Map(
  Object.entries({ space: BLANKS, tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', bar: '|' }),
);

const lower = (value: unknown): unknown =>
  typeof value === 'string' ? value.trim().toLowerCase() : value;

function text(what: string): Check<string> {
  return (value, path) =>
    typeof value === 'string' && value.trim() !== ''
      ? value
      : refuse(path, `${show(value)} is not allowed. Give ${what}.`);
}

const column: Check<Column> = (value, path) =>
  typeof value === 'number'
    ? wholeNumber(1, 10_000)(value, path)
    : text("a column's name, or its position from 1")(value, path);

function oneOrMore<T>(check: Check<T>): Check<readonly T[]> {
  return (value, path) => {
    if (!Array.isArray(value)) return [check(value, path)];
    if (value.length === 0) refuse(path, 'the list is empty. Give at least one value.');
    return listOf(check)(value, path);
  };
}

const cellText: Check<string> = (value, path) =>
  ['string', 'number', 'boolean'].includes(typeof value)
    ? String(value).trim()
    : refuse(path, `${show(value)} is not a cell's value. Give a text or a number.`);

const CHECKS: Readonly<Record<string, Check<unknown>>> = {
  file: (value, path) =>
    typeof value === 'string' && value.trim() !== ''
      ? value.trim()
      : refuse(path, `${show(value)} is not a path. Give a log's path, or {file, column}.`),
  column: oneOrMore(column),
  where: (value, path) =>
    isPlainObject(value)
      ? Object.entries(value).map(([name, values]) => [
          name,
          oneOrMore(cellText)(values, `${path}.${name}`),
        ])
      : refuse(path, `${show(value)} is not allowed. Give columns and values: {method: GET}.`),
  contains: (value, path) =>
    typeof value === 'number' ? String(value) : text('the text to look for')(value, path),
  count: (value, path) => value !== false && column(value, path),
  by: column,
  gaps: (value, path) => yesOrNo(yesNoOrWord(value), path),
  format: text('a date pattern in quotes, such as "yyMMdd HHmmss"'),
  zone: (value, path) => text('a zone such as Europe/Berlin')(value, path).trim(),
  year: wholeNumber(1970, 2199),
  delimiter: (value, path) =>
    DELIMITERS.get(String(lower(value))) ??
    (typeof value === 'string' && /^[^\p{L}\p{N}"\r\n]{1,8}$/u.test(value)
      ? value
      : refuse(path, `${show(value)} is not a separator. Give one such as ";", tab or space.`)),
  unit: (value, path) => unitNamed(String(value)) ?? oneOf(Object.keys(UNITS))(value, path),
  dateOrder: (value, path) => oneOf(['dmy', 'mdy'])(lower(value), path),
  decimal: (value, path) => oneOf(['point', 'comma'])(lower(value), path),
  shift: signedDuration,
};

/** Keys of which the second would be passed over. */
const AT_ODDS = [
  ['gaps', 'format'],
  ['gaps', 'count'],
  ['gaps', 'zone'],
  ['format', 'unit'],
  ['format', 'dateOrder'],
] as const;

function traceOf(value: unknown, path: string, folder: string): Trace {
  const keys = Object.keys(CHECKS);
  const given = isPlainObject(value) ? withKnownKeys(value, keys) : { file: value };
  checkKeys(given, keys, path);
  const trace = Object.fromEntries(
    Object.entries({ file: undefined, ...given }).map(([key, item]) => [
      key,
      CHECKS[key](item, `${path}.${key}`),
    ]),
  ) as unknown as Trace;
  for (const [one, other] of AT_ODDS) {
    if (trace[one] && trace[other]) refuse(path, `${one} does not go with ${other}. Remove one.`);
  }
  // A scenario written on Windows also opens elsewhere.
  const file = trace.file.replaceAll('\\', '/');
  const asGiven = isAbsolute(file) || file === STANDARD_INPUT;
  return { ...trace, path, file: asGiven ? file : join(folder, file) };
}

/** Checks the `traces` key. Paths are relative to `folder`. */
export function tracesOf(value: unknown, folder: string): Trace[] {
  const traces = Array.isArray(value)
    ? value.map((item, at) => traceOf(item, `traces[${at}]`, folder))
    : [traceOf(value, 'traces', folder)];
  const split = traces.some(({ by }) => by !== undefined);
  if (split ? traces.length > 1 : traces.length < 2) {
    refuse(
      'traces',
      'give a list of two logs or more, one a station, such as [a.csv, b.csv]; or one log and the column that names its stations, such as {file: all.csv, by: server}.',
    );
  }
  return traces;
}
