// A line of a delimited log as cells. csv-parse is not used: it is five times slower than this, and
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
  return delimiter === BLANKS ? text.trim().split(/[ \t]+/) : text.split(delimiter);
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

/** Without spaces, and without the marks that keep a spreadsheet from changing a cell. */
export function tidyCell(cell: string): string {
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
  if (first >= '0' && first < '=') return false;
  if (!/^(#|\/\/ |```)/.test(first))
    return cells.every((cell) => /^([-=+: ]{3,})?$/.test(tidyCell(cell)));
  // A row that holds a time is a request, even if it starts with an id such as #17.
  return !LOST_VALUE.test(first.trim()) && !cells.some((cell) => looksLikeTime(tidyCell(cell)));
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The first lines of a log as rows of tidy cells, each line by itself. */
export function rowsOf(lines: readonly string[], delimiter: string): Row[] {
  return lines
    .flatMap((text, at) =>
      text.trim() ? [{ line: at + 1, cells: cellsOf(text, delimiter).map(tidyCell) }] : [],
    )
    .filter(({ cells, line }) => !isFiller(cells) && !isRemark(lines[line - 1], delimiter));
}

/** Between blanks, a comment's numbers would pass for cells. */
export function isRemark(text: string, delimiter: string): boolean {
  return delimiter === BLANKS && /^#\D/.test(text);
}
