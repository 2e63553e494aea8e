// What delimited logs and JSON share: rows whose cells stand in columns.
import type { Unit } from '../../duration.js';
import { timeColumns, type Sample } from '../columns.js';
import { doubtsOn } from '../doubts.js';
import type { Intake, TimePlace } from '../intake.js';
import { unitInName } from '../names.js';
import { timeOf } from '../times/cell.js';
import { BadTime, readingOf } from '../times/reading.js';

/** The columns in which a pattern finds the times, if there are just such. */
function fittingColumns({ pattern }: Intake, { rows }: Sample): number[] | null {
  if (!pattern) return null;
  for (const width of [1, 2]) {
    const found = rows[0]
      .map((_, first) => Array.from({ length: width }, (_, next) => first + next))
      .filter((places) =>
        rows.slice(0, 20).every((cells) => pattern.fits(places.map((at) => cells[at]).join(' '))),
      );
    if (found.length > 0) return found.length === 1 ? found[0] : null;
  }
  return null;
}

/** Finds the columns of the times, and warns of what is doubtful about the rows. */
export function placeOfTimes(
  intake: Intake,
  sample: Sample,
  statedUnits: readonly (Unit | undefined)[] = [],
  trace = intake.trace,
): TimePlace & { readonly columns: readonly number[] } {
  const { names, rows } = sample;
  const columns = (!trace.column && fittingColumns(intake, sample)) || timeColumns(trace, sample);
  const name = names?.[columns[0]] ?? '';
  const unit = unitInName(name) ?? statedUnits[columns[0]];
  const roughTime = (cells: readonly string[]): number => {
    for (const keys of [{}, { dateOrder: 'mdy', decimal: 'comma' } as const]) {
      try {
        const reading = readingOf({ ...keys, ...trace }, trace.unit ?? unit);
        return (intake.pattern?.read ?? timeOf)(
          columns.map((at) => cells[at] ?? '').join(' '),
          reading,
        );
      } catch (error) {
        if (!(error instanceof BadTime)) throw error;
      }
    }
    return NaN;
  };
  const timed = rows
    .map((cells) => ({ cells, time: roughTime(cells) }))
    .filter(({ time }) => !Number.isNaN(time));
  const requests = { ...sample, rows: timed.map(({ cells }) => cells) };
  if (timed.length > 0) {
    for (const warning of doubtsOn(
      trace,
      requests,
      columns,
      timed.map(({ time }) => time),
    )) {
      intake.warnOnce(warning, ` ${warning}`);
    }
  }
  const labels = columns.map((at) =>
    names?.[at] ? JSON.stringify(names[at].slice(0, 60)) : at + 1,
  );
  return {
    columns,
    name,
    unit,
    label: `column${columns.length > 1 ? 's' : ''} ${labels.join(' and ')}`,
  };
}
