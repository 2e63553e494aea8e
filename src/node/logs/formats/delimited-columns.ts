// The columns of a delimited log, and which of its rows are no requests.
import { placeOf, type Sample } from '../columns.js';
import type { Intake } from '../intake.js';
import { WITHOUT_TIME, type Format, type NoRequest, type Placed } from '../selection.js';
import { isEvidentTime, looksLikeTime } from '../times/cell.js';
import { looksLikeNumber } from '../times/numbers.js';
import { LOST_VALUE, startsWithDigit, tidyCell } from './cells.js';
import type { Layout } from './layout.js';
import { placeOfTimes } from './table.js';

const TOTAL_WORDS = '(?:grand |sub)?totals?|sum(?:me|mary)?|gesamt|aggregated|average|avg|mean';
const TOTAL = new RegExp(String.raw`^(?:${TOTAL_WORDS})(?:$|[:\s(])|^\(\d+ rows?\b`, 'i');
/** A quick first test, for a whole line. */
export const MAY_BE_TOTAL = new RegExp(`^(?:${TOTAL_WORDS})`, 'i');
const TOTALS: NoRequest = { reason: 'totals' };
const TITLES: NoRequest = { reason: 'titles' };

/** The kinds of row in Gatling's simulation.log. */
const GATLING = /^(RUN|USER|GROUP|REQUEST|ERROR|ASSERTION)$/;

interface Hints {
  readonly isUtc?: boolean;
  /** Whether no ordinary row follows this one. */
  readonly isAtEnd?: (cells: readonly string[]) => boolean;
  /** Hears where the times stand, and how many cells an ordinary row has. */
  readonly onFound?: (columns: readonly number[], width: number) => void;
}

export function isLabelledTotal(cells: readonly string[]): boolean {
  return (
    !startsWithDigit(cells[0]) &&
    TOTAL.test(tidyCell(cells.find((cell) => cell.trim() !== '') ?? ''))
  );
}

export function tableFormat(
  intake: Intake,
  { names, units, delimiter }: Pick<Layout, 'names' | 'units' | 'delimiter'>,
  { isUtc = false, isAtEnd = (): boolean => false, onFound }: Hints = {},
): Format<readonly string[]> {
  const sampleOf = (placed: readonly Placed<readonly string[]>[]): Sample => ({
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
      const reasonFor = (cells: readonly string[], cell: string): NoRequest | null => {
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
