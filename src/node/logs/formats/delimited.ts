// Logs with a delimiter between their columns.
import { show } from '../../../model/errors.js';
import type { Intake } from '../intake.js';
import { forEachLine, type LogText } from '../lines.js';
import { isTimeName } from '../names.js';
import { selection, type Rows } from '../selection.js';
import { isEvidentTime } from '../times/cell.js';
import { BLANKS } from '../trace.js';
import { isFiller, isRemark, startsWithDigit, startsWithWord, tidyCell } from './cells.js';
import { isLabelledTotal, MAY_BE_TOTAL, tableFormat } from './delimited-columns.js';
import { COMMA_AFTER_SECONDS, possibleFractions } from './fractions.js';
import type { Layout } from './layout.js';
import { plainCell } from './plain-row.js';
import { QuotedRows } from './quotes.js';

const MOST_TOTALS = 10;

/** Asks or warns where, with no header, a comma may cut the fraction off each time. */
function checkFractions(intake: Intake, lines: readonly string[], { rows }: Layout): void {
  const { line } = rows[0];
  if (/^[^,]*:\d\d:\d\d,\d{1,9}\s*$/.test(lines[line - 1])) {
    intake.fail(
      line,
      `in ${show(lines[line - 1])} the comma may be a decimal mark or start a column. In the scenario, write {file: log.csv, decimal: comma} or {file: log.csv, column: 1}.`,
    );
  }
  const [digits] = possibleFractions(lines);
  if (
    digits === undefined ||
    !rows.some(({ cells }) => cells.some((cell) => cell.startsWith(digits)))
  )
    return;
  intake.warnOnce(
    'fraction',
    ` has digits such as ,${digits} after its seconds, which are read as a column. If they are a fraction of a second, add decimal: comma. If not, add decimal: point.`,
  );
}

export async function readDelimited(log: LogText, intake: Intake, layout: Layout): Promise<void> {
  const { trace } = intake;
  const { delimiter, names } = layout;
  if (layout.rows.length === 0) {
    if (log.head.whole && (layout.titles === 0 || names?.some(isTimeName))) return;
    intake.fail(
      null,
      'no time is found in its first lines. Give a log with one request a row, and times such as 2024-01-31 09:30:00.25, or give their pattern as format.',
    );
  }
  if (
    delimiter === ',' &&
    !names &&
    !trace.column &&
    !trace.decimal &&
    !trace.delimiter &&
    !trace.format
  ) {
    checkFractions(intake, log.head.lines, layout);
  }
  intake.leaveOut('titles', layout.titles);
  intake.leaveOut('units', layout.units ? 1 : 0);
  const [{ line: firstLine, cells: firstCells }] = layout.rows;
  /** Rows with the label of a total, which wait for what comes after them. */
  const held: Parameters<typeof rows.add>[] = [];
  let ended = false;
  const isAtEnd = (cells: readonly string[]): boolean =>
    ended && held.some(([row]) => row === cells);
  const joinsFraction =
    delimiter === ',' && trace.decimal === 'comma' && firstCells.length !== names?.length;
  let plain = null as { readonly place: number; readonly width: number } | null;
  const onFound = (columns: readonly number[], width: number): void => {
    const needsCells = [trace.where, trace.contains, trace.count, trace.by].some(Boolean);
    if (columns.length === 1 && delimiter !== BLANKS && !joinsFraction && !needsCells)
      plain = { place: columns[0], width };
  };
  const rows: Rows<readonly string[]> = selection(
    intake,
    tableFormat(intake, layout, { isAtEnd, onFound }),
  );
  const isFreeText =
    !names && isEvidentTime(firstCells[0]) && !log.head.lines[firstLine - 1].includes('"');
  const quoted = new QuotedRows(intake, delimiter, isFreeText, (cells, text, line) => {
    if (isFiller(cells) || isRemark(text, delimiter)) return;
    if (held.length < MOST_TOTALS && isLabelledTotal(cells))
      return void held.push([cells, text, line]);
    if (held.length > 0) for (const row of held.splice(0)) rows.add(...row);
    rows.add(cells, text, line);
  });
  const fraction = new RegExp(COMMA_AFTER_SECONDS, 'g');
  await forEachLine(log, (text, line) => {
    if (
      plain &&
      held.length === 0 &&
      !quoted.isOpen &&
      (startsWithDigit(text) || (startsWithWord(text) && !MAY_BE_TOTAL.test(text)))
    ) {
      const cell = plainCell(text, delimiter, plain.place, plain.width);
      if (cell !== null) return intake.times?.add(tidyCell(cell), line, true);
    }
    if (line >= firstLine) quoted.add(joinsFraction ? text.replace(fraction, '.$1') : text, line);
  });
  quoted.end();
  ended = true;
  for (const row of held) rows.add(...row);
  rows.end();
}
