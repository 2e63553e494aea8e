// A line of a delimited log as cells. csv-parse is not used: it is several times slower, and
// cannot give back the rows that a stray quote has swallowed.
import { looksLikeTime } from '../times/cell.js';
import { BLANKS } from '../trace.js';

const [TAB, SPACE, QUOTE] = [9, 32, 34];

/** No text holds it, so each line is one cell. */
export const NO_DELIMITER = '\0';

/** The cells of a row, which may run over several lines. */
export class Cells {
  readonly cells: string[] = [];
  /** The text so far of a quoted cell that a later line must close. */
  open: string | null = null;
  /** Whether a quote was closed in the middle of a cell. */
  irregular = false;

  constructor(private readonly delimiter: string) {}

  add(text: string): this {
    const { delimiter, cells } = this;
    for (let at = 0; at <= text.length;) {
      let quoted = '';
      let from = at;
      if (this.open === null) {
        from = this.afterBlanks(text, at);
        if (delimiter === BLANKS && from === text.length && cells.length > 0) break;
        if (from < text.length && text.charCodeAt(from) === QUOTE)
          [this.open, from] = ['', from + 1];
      } else this.open += '\n';
      if (this.open !== null) {
        const close = closingQuote(text, from);
        this.open += text.slice(from, close < 0 ? text.length : close).replaceAll('""', '"');
        if (close < 0) break;
        [quoted, this.open, from] = [this.open, null, close + 1];
      }
      const end = this.cellEnd(text, from);
      const rest = text.slice(from, end);
      if (quoted !== '' && rest.trim() !== '') this.irregular = true;
      cells.push(quoted + rest);
      at = end + delimiter.length;
    }
    return this;
  }

  private afterBlanks(text: string, from: number): number {
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code !== SPACE && code !== TAB) break;
      if (this.delimiter !== BLANKS && text.startsWith(this.delimiter, at)) break;
    }
    return at;
  }

  private cellEnd(text: string, from: number): number {
    if (this.delimiter !== BLANKS) {
      const end = text.indexOf(this.delimiter, from);
      return end < 0 ? text.length : end;
    }
    let at = from;
    while (at < text.length && text.charCodeAt(at) !== SPACE && text.charCodeAt(at) !== TAB) at++;
    return at;
  }
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text.startsWith('"', at + 1)) at = text.indexOf('"', at + 2);
  return at;
}

/** The cells of a line, with its quotes taken as plain text. */
export function literalCells(text: string, delimiter: string): string[] {
  if (delimiter === BLANKS) return text.trim().split(/[ \t]+/);
  // Twice as quick as `split` on a part of a longer text.
  let end = text.indexOf(delimiter);
  if (end < 0) return [text];
  const cells = [text.slice(0, end), '', '', ''];
  let size = 1;
  for (let from = end + delimiter.length; end >= 0; from = end + delimiter.length) {
    end = text.indexOf(delimiter, from);
    cells[size++] = text.slice(from, end < 0 ? text.length : end);
  }
  while (cells.length > size) cells.pop();
  return cells;
}

/** The cells of one line by itself. A quote that it does not close is plain text. */
export function cellsOf(text: string, delimiter: string): string[] {
  const { cells, open } = new Cells(delimiter).add(text);
  return open === null
    ? cells
    : [...cells, ...literalCells(text.slice(openedAt(text, open)), delimiter)];
}

/** Where the quote stands that opened the last cell of `text`, whose content is `open`. */
function openedAt(text: string, open: string): number {
  return text.length - open.replaceAll('"', '""').length - 1;
}

export function startsWithDigit(text: string): boolean {
  const code = text === '' ? 0 : text.charCodeAt(0);
  return code >= 48 && code <= 57;
}

export function startsWithWord(text: string): boolean {
  const letter = text === '' ? 0 : text.charCodeAt(0) | 32;
  return startsWithDigit(text) || (letter >= 97 && letter <= 122);
}

/** Without spaces, and without the marks that keep a spreadsheet from changing a cell. */
export function tidyCell(cell: string): string {
  if (
    startsWithDigit(cell) &&
    cell.charCodeAt(cell.length - 1) < 127 &&
    cell.charCodeAt(cell.length - 1) > SPACE
  )
    return cell;
  const text = cell.trim();
  const first = text[0];
  if (first !== "'" && first !== '=' && first !== '"' && first !== '[') return text;
  return text.replace(/^(?:=?"|['[])(.*?)["'\]]?$/s, '$1').trim();
}

/** A spreadsheet writes ##### or #N/A for a value that it has lost. That is a fault, not a comment. */
export const LOST_VALUE = /^#(#{2,}|[A-Z/0]+[!?]?)$/;

/** Whether a row is blank, a comment, or a rule such as `---+---`. */
export function isFiller(cells: readonly string[]): boolean {
  const first = cells[0];
  if (startsWithWord(first)) return false;
  if (!/^(#|\/\/ |```)/.test(first))
    return cells.every((cell) => /^([-=+: ]{3,})?$/.test(tidyCell(cell)));
  // A row that holds a time is a request, even if it starts with an id such as #17.
  return !LOST_VALUE.test(first.trim()) && !cells.some((cell) => looksLikeTime(tidyCell(cell)));
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The row that starts at a line, and the number of its lines. A stray quote joins no lines. */
function rowAt(lines: readonly string[], first: number, delimiter: string): [string[], number] {
  const row = new Cells(delimiter);
  for (let at = first; at < lines.length; at++) {
    if (row.add(lines[at]).open !== null) continue;
    if (row.irregular) break;
    return [row.cells, at + 1 - first];
  }
  return [cellsOf(lines[first], delimiter), 1];
}

/** The first lines of a log as rows of tidy cells. */
export function rowsOf(lines: readonly string[], delimiter: string): Row[] {
  const rows: Row[] = [];
  for (let at = 0; at < lines.length;) {
    const isEmpty = lines[at].trim() === '' || isRemark(lines[at], delimiter);
    const [cells, length] = isEmpty ? [[''], 1] : rowAt(lines, at, delimiter);
    if (!isEmpty && !isFiller(cells)) rows.push({ line: at + 1, cells: cells.map(tidyCell) });
    at += length;
  }
  return rows;
}

/** Between blanks, a comment's numbers would pass for cells. */
export function isRemark(text: string, delimiter: string): boolean {
  return delimiter === BLANKS && /^#\D/.test(text);
}
