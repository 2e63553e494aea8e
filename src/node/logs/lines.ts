// A log's text, which is read only once, so that it may come from a pipe.
import { count } from '../../model/errors.js';
import { FileError } from '../files/file-error.js';
import { FILE_LIMITS } from '../files/limits.js';
import { mostBytesIn, textOf } from '../files/text.js';

/** The start of a log, by which its format is judged. */
export interface Head {
  readonly lines: readonly string[];
  /** Whether the file ends there. */
  readonly whole: boolean;
}

export interface LogText {
  readonly file: string;
  readonly head: Head;
  /** All of the text, the head included. */
  readonly pieces: AsyncIterable<string>;
  close(): Promise<unknown>;
}

/** A head ends at this many lines with text, or lines of any kind, or characters. */
const HEAD = { filled: 200, lines: 100_000, characters: FILE_LIMITS.logRow };

/** From here on, reading to the limit on lines would take much longer than counting them. */
const LONG_LOG = 3_000_000;

function headOf(text: string, ended: boolean): Head | null {
  const lines = text.split('\n', HEAD.lines + 1);
  let filled = 0;
  const end = lines.findIndex((line) => line.trim() !== '' && ++filled > HEAD.filled);
  if (end >= 0) return { lines: lines.slice(0, end), whole: false };
  if (lines.length <= HEAD.lines && ended) return { lines, whole: true };
  if (lines.length <= HEAD.lines && text.length <= HEAD.characters) return null;
  // The last line is cut short, and is kept only where there is little else to judge by.
  return { lines: filled > 2 ? lines.slice(0, -1) : lines, whole: false };
}

/** Newer date formatters put a no-break space before AM and PM. */
export function withPlainSpaces(text: string): string {
  return text.replaceAll('\u00a0', ' ').replaceAll('\u202f', ' ');
}

export async function openLog(file: string): Promise<LogText> {
  const rest = textOf(file, FILE_LIMITS.logBytes);
  let start = '';
  let head: Head | null = null;
  while (!head) {
    const { done = false, value } = await rest.next();
    if (!done) start += withPlainSpaces(value);
    head = headOf(start, done);
  }
  async function* pieces(): AsyncGenerator<string> {
    yield start;
    for await (const piece of rest) yield withPlainSpaces(piece);
  }
  return { file, head, pieces: pieces(), close: () => rest.return(undefined) };
}

export function rowTooLong(file: string, line: number): FileError {
  return new FileError(
    file,
    line,
    `the row has more than ${count(FILE_LIMITS.logRow)} characters. Give one request a line.`,
  );
}

function checkLines(file: string, lines: number): void {
  if (lines <= FILE_LIMITS.logLines) return;
  throw new FileError(
    file,
    null,
    `it has more than ${count(FILE_LIMITS.logLines)} lines. Give a part of it.`,
  );
}

async function countLines(file: string): Promise<void> {
  let lines = 0;
  for await (const piece of textOf(file, FILE_LIMITS.logBytes)) {
    for (let at = piece.indexOf('\n'); at >= 0; at = piece.indexOf('\n', at + 1)) lines++;
    checkLines(file, lines);
  }
}

/** Visits the lines that are not empty. A file that may be past the limit is counted early. */
export async function forEachLine(
  { file, pieces }: LogText,
  visit: (text: string, line: number) => void,
): Promise<void> {
  let mostBytes = await mostBytesIn(file);
  let [open, line, characters] = ['', 0, 0];
  const take = (piece: string): void => {
    let from = 0;
    for (let end = piece.indexOf('\n'); end >= 0; end = piece.indexOf('\n', (from = end + 1))) {
      const text = open + piece.slice(from, end);
      open = '';
      line++;
      if (text.length > FILE_LIMITS.logRow) throw rowTooLong(file, line);
      if (text !== '') visit(text, line);
    }
    open += piece.slice(from);
    if (open.length > FILE_LIMITS.logRow) throw rowTooLong(file, line + 1);
    checkLines(file, line);
  };
  for await (const piece of pieces) {
    take(piece);
    characters += piece.length;
    if (line > LONG_LOG && (line * mostBytes) / characters > 0.8 * FILE_LIMITS.logLines) {
      mostBytes = 0;
      await countLines(file);
    }
  }
  if (open !== '') take('\n');
}
