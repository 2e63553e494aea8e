import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import type { Cell, Row } from '../../experiments/sweep/rows.js';
import { ndjsonLine } from '../../sinks/formats.js';

/** How a sweep's rows stand in a file. */
export interface RowFormat {
  readonly header: string;
  write(rows: readonly Row[]): string;
  /** Whether a line end after `text` ends a row. */
  endsRow(text: string): boolean;
  /** Reads one row. Throws if it is not in this format. */
  read(text: string): Row;
}

function cellOf(text: string): Cell {
  return text === '' ? null : /^-?\d[\d.e+-]*$/.test(text) ? Number(text) : text;
}

export function rowFormat(name: 'csv' | 'ndjson', columns: readonly string[]): RowFormat {
  if (name === 'ndjson') {
    return {
      header: '',
      write: (rows) => rows.map(ndjsonLine).join(''),
      endsRow: () => true,
      read: (text) => JSON.parse(text),
    };
  }
  const empty = Object.fromEntries(columns.map((column) => [column, null]));
  return {
    header: stringify([columns]),
    // A name such as =cmd.ts must not become a spreadsheet's formula.
    write: (rows) => stringify([...rows], { columns, escape_formulas: true }),
    endsRow: (text) => text.split('"').length % 2 === 1,
    read(text) {
      const cells = text.includes('"') ? parse(text)[0] : text.split(',');
      if (cells.length !== columns.length) throw new Error('a row has the wrong number of cells');
      const row: Record<string, Cell> = { ...empty };
      cells.forEach((cell, at) => (row[columns[at]] = cellOf(cell)));
      return row;
    },
  };
}
