// Logs with a delimiter between their columns.
import { show } from '../../../model/errors.js';
import { placeOf, type Sample } from '../columns.js';
import type { Intake } from '../intake.js';
import { forEachLine, type LogText } from '../lines.js';
import { isTimeName } from '../names.js';
import {
  selection,
  WITHOUT_TIME,
  type Format,
  type NoRequest,
  type Placed,
  type Rows,
} from '../selection.js';
import { isEvidentTime, looksLikeTime } from '../times/cell.js';
import { looksLikeNumber } from '../times/numbers.js';
import { BLANKS } from '../trace.js';
import {
  isFiller,
  isRemark,
  LOST_VALUE,
  startsWithDigit,
  startsWithWord,
  tidyCell,
} from './cells.js';
import { COMMA_AFTER_SECONDS, possibleFractions } from './fractions.js';
import type { Layout } from './layout.js';
import { plainCell } from './plain-row.js';
import { QuotedRows } from './quotes.js';
import { placeOfTimes } from './table.js';

const TOTAL_WORDS = '(?:grand |sub)?totals?|sum(?:me|mary)?|gesamt|aggregated|average|avg|mean';
const TOTAL = new RegExp(String.raw`^(?:${TOTAL_WORDS})(?:$|[:\s(])|^\(\d+ rows?\b`, 'i');
const MAY_BE_TOTAL = new RegExp(`^(?:${TOTAL_WORDS})`, 'i');
const MOST_TOTALS = 10;
const TOTALS: NoRequest = { reason: 'totals' };
const TITLES: NoRequest = { reason: 'titles' };

/** The kinds of row in Gatling's simulation.log. */
const GATLING = /^(RUN|USER|GROUP|REQUEST|ERROR|ASSERTION)$/;

type Cells = readonly string[];

interface Hints {
  readonly isUtc?: boolean;
  /** Whether no ordinary row follows this one. */
  readonly isAtEnd?: (cells: Cells) => boolean;
  /** Hears where the times stand, and how many cells an ordinary row has. */
  readonly onFound?: (columns: readonly number[], width: number) => void;
}

function isLabelledTotal(cells: Cells): boolean {
  return (
    !startsWithDigit(cells[0]) &&
    TOTAL.test(tidyCell(cells.find((cell) => cell.trim() !== '') ?? ''))
  );
}

export function tableFormat(
  intake: Intake,
  { names, units, delimiter }: Pick<Layout, 'names' | 'units' | 'delimiter'>,
  { isUtc = false, isAtEnd = (): boolean => false, onFound }: Hints = {},
): Format<Cells> {
  const sampleOf = (placed: readonly Placed<Cells>[]): Sample => ({
    names,
    rows: placed.map(({ row }) => row.map(tidyCell)),
    line: placed[0].line,
  });
  return {
    column(column, placed) {
      const at = placeOf(column, sampleOf(placed), intake.trace.file);
      return (cells) => (at < cells.length ? tidyCell(cells[at]) : undefined);
    },
    time(placed) {
      const sample = sampleOf(placed);
      const kinds = new Set(sample.rows.map(([kind]) => kind));
      if (!names && kinds.size > 1 && [...kinds].filter((kind) => GATLING.test(kind)).length > 1) {
        const start =
          sample.rows.find(([kind]) => kind === 'REQUEST')?.findIndex(isEvidentTime) ?? 3;
        intake.fail(
          sample.line,
          `this is a log of Gatling, with several kinds of row. Keep its requests and their starts, as in {file: simulation.log, where: {1: REQUEST}, column: ${start + 1}}.`,
        );
      }
      const { columns, ...place } = placeOfTimes(intake, sample, units ?? []);
      const [first] = columns;
      const width = sample.rows.find((cells) => looksLikeTime(cells[first] ?? ''))?.length ?? 1;
      onFound?.(columns, Math.min(width, names?.length ?? width));
      /** Why a row with a doubtful cell is no request, if that can be told. */
      const reasonFor = (cells: Cells, cell: string): NoRequest | null => {
        // A sum of offsets looks like one, so only its place at the end gives it away.
        if (
          isLabelledTotal(cells) &&
          !isEvidentTime(cell) &&
          (isAtEnd(cells) || !looksLikeNumber(cell))
        )
          return TOTALS;
        if (looksLikeTime(cell)) return null;
        // Logs joined end to end repeat their header.
        if (names)
          return cell !== '' && tidyCell(cells[first] ?? '') === names[first] ? TITLES : null;
        const isText =
          width > 1 &&
          (first === 0 || cells.length !== width) &&
          !/^\d{4}/.test(cell) &&
          !LOST_VALUE.test(cell);
        return isText &&
          !intake.pattern?.fits(cell) &&
          !cells.some((other) => isEvidentTime(tidyCell(other)))
          ? WITHOUT_TIME
          : null;
      };
      return {
        ...place,
        isUtc,
        semicolons: delimiter === ';',
        cellOf(cells, line) {
          let cell = tidyCell(cells[first] ?? '');
          if (columns.length > 1)
            cell = tidyCell(columns.map((at) => tidyCell(cells[at] ?? '')).join(' ')).replace(
              /]$/,
              '',
            );
          const isPlain = startsWithDigit(cell) && cells.length >= width && !isAtEnd(cells);
          const reason = isPlain ? null : reasonFor(cells, cell);
          if (reason) return reason;
          if (
            names &&
            cells.length > names.length &&
            cells.slice(names.length).some((extra) => extra.trim())
          ) {
            intake.fail(
              line,
              `the row has ${cells.length} fields and the header ${names.length}. Put quotes around a field that holds the delimiter. If a comma starts a fraction of a second, add decimal: comma.`,
            );
          }
          return cell;
        },
      };
    },
  };
}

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
  const isAtEnd = (cells: Cells): boolean => ended && held.some(([row]) => row === cells);
  const joinsFraction =
    delimiter === ',' && trace.decimal === 'comma' && firstCells.length !== names?.length;
  let plain = null as { readonly place: number; readonly width: number } | null;
  const onFound = (columns: readonly number[], width: number): void => {
    const needsCells = [trace.where, trace.contains, trace.count, trace.by].some(Boolean);
    if (columns.length === 1 && delimiter !== BLANKS && !joinsFraction && !needsCells)
      plain = { place: columns[0], width };
  };
  const rows: Rows<Cells> = selection(intake, tableFormat(intake, layout, { isAtEnd, onFound }));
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
