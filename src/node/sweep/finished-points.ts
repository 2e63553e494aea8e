// Reads a sweep's file back, a piece at a time.
import { existsSync } from 'node:fs';
import type { Row } from '../../experiments/sweep/rows.js';
import { FileError } from '../files/file-error.js';
import { textOf } from '../files/text.js';
import type { RowFormat } from './row-formats.js';
import { SWEEP_VERSION, type Sweep } from './sweep.js';

/** Far more characters than any row has. */
const MAX_ROW = 1_000_000;

export interface FinishedPoint {
  readonly point: number;
  readonly rows: Row[];
  /** The rows as they stand in the file. */
  text: string;
}

/** @param seen The part of the file at fault. */
function foreign(path: string, seen: string, hasOwnRows = false): FileError {
  const version = Number(/tacit-sweep\/(\d+)/.exec(seen)?.[1] ?? 0);
  let why = 'it does not hold this experiment';
  if (version > 0 || hasOwnRows) why = 'it holds another experiment, or was edited';
  if (version > SWEEP_VERSION)
    why = `it has format version ${version}, which needs a newer tacit-routing`;
  return new FileError(
    path,
    null,
    `${why}. It is left as it is. Give another --out, or delete it to start again.`,
  );
}

/** The text of each row after the header. What follows the last one is a row that a kill cut short. */
async function* rowTexts(path: string, format: RowFormat): AsyncGenerator<string[]> {
  const opening = format.header || '{"point":';
  let opened = false;
  let rest = '';
  for await (const piece of textOf(path, Infinity)) {
    rest += piece;
    if (!opened) {
      opened = rest.startsWith(opening);
      if (opened) rest = rest.slice(format.header.length);
      else if (opening.startsWith(rest)) continue;
      else throw foreign(path, rest);
    }
    const texts: string[] = [];
    let start = 0;
    for (let end = rest.indexOf('\n'); end >= 0; end = rest.indexOf('\n', end + 1)) {
      const text = rest.slice(start, end);
      // A stray quote must not make the whole rows after it pass for one that was cut short.
      if (!format.endsRow(text) && !/tacit-sweep\/\d+,x\w+$/.test(text)) continue;
      if (text !== '') texts.push(text);
      start = end + 1;
    }
    rest = rest.slice(start);
    yield texts;
    if (rest.length > MAX_ROW) throw foreign(path, rest);
  }
}

/** The points that a file holds whole. It is refused at the first row that is not this sweep's. */
export async function* finishedPoints(
  path: string,
  sweep: Sweep,
  format: RowFormat,
): AsyncGenerator<FinishedPoint> {
  if (!existsSync(path)) return;
  const begun = new Map<number, FinishedPoint & { names: readonly string[] }>();
  const finished = new Set<number>();
  for await (const texts of rowTexts(path, format)) {
    for (const text of texts) {
      const fault = (): FileError => foreign(path, text, finished.size + begun.size > 0);
      let row: Row;
      try {
        row = format.read(text);
      } catch {
        throw fault();
      }
      const point = row?.point as number;
      const known = Number.isInteger(point) && point >= 0 && point < sweep.size;
      const own = known && row.experiment === sweep.fingerprint && row.format === sweep.format;
      if (!own || finished.has(point)) throw fault();
      const found = begun.get(point) ?? {
        point,
        rows: [],
        text: '',
        names: sweep.policiesAt(point).map(({ name }) => name),
      };
      const policy = found.names[found.rows.length];
      // CSV may have put a quote before the name.
      if (String(row.policy) !== policy && row.policy !== `'${policy}`) throw fault();
      found.rows.push(row.policy === policy ? row : { ...row, policy });
      found.text += `${text}\n`;
      begun.set(point, found);
      if (found.rows.length < found.names.length) continue;
      begun.delete(point);
      finished.add(point);
      yield found;
    }
  }
}
