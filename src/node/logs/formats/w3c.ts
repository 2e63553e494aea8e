// Logs that name their columns in a directive, as IIS, CloudFront and Zeek do. A later directive may
// change them, as after a server's restart.
import type { Intake } from '../intake.js';
import { forEachLine, type LogText } from '../lines.js';
import { selection, type Rows } from '../selection.js';
import { BLANKS } from '../trace.js';
import { cellsOf } from './cells.js';
import { tableFormat } from './delimited-columns.js';

const FIELDS = /^#fields(?::\s*|\t)(\S.*)$/i;

export function hasFields(lines: readonly string[]): boolean {
  const firstRow = lines.findIndex((line) => /^[^#]/.test(line.trim()));
  return lines.slice(0, firstRow < 0 ? undefined : firstRow).some((line) => FIELDS.test(line));
}

export async function readW3c(log: LogText, intake: Intake): Promise<void> {
  let rows = null as Rows<readonly string[]> | null;
  let directive = '';
  let names: string[] = [];
  let delimiter = BLANKS;
  await forEachLine(log, (text, line) => {
    if (text.startsWith('#')) {
      const fields = FIELDS.exec(text)?.[1];
      if (fields === undefined || fields === directive) return;
      rows?.end();
      [rows, directive] = [null, fields];
    } else if (text.trim() !== '') {
      if (!rows) {
        // Microsoft Exchange writes commas in both, and CloudFront tabs in its rows alone.
        const commas = directive.includes(',') && !/\s/.test(directive.trim());
        delimiter = intake.trace.delimiter ?? (commas ? ',' : text.includes('\t') ? '\t' : BLANKS);
        names = cellsOf(directive, commas ? ',' : BLANKS);
        rows = selection(
          intake,
          tableFormat(intake, { names, units: null, delimiter }, { isUtc: true }),
        );
      }
      rows.add(cellsOf(text, delimiter).slice(0, names.length), text, line);
    }
  });
  rows?.end();
}
