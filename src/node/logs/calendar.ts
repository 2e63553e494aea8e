// Gives a year to the logs whose dates have none.
import { refuse } from '../../model/checks.js';
import { FileError } from '../files/file-error.js';
import type { Intake } from './intake.js';
import type { Times } from './times/column.js';
import { BadTime } from './times/reading.js';
import { inYear, skipsLeapDay, yearNear } from './times/years.js';
import { ZoneClock } from './times/zone.js';

export interface Read extends Times {
  readonly intake: Intake;
}

/** Where no log names a year, the first of these in which every date exists. */
const SOME_YEARS = [2002, 2004, 2003, 2005];

function place(read: Read, year: number): Read {
  const { times, intake } = read;
  const clock = intake.zone && new ZoneClock(intake.zone);
  try {
    times.forEach((time, at) => {
      const local = inYear(time, year);
      if (Number.isNaN(local))
        throw new BadTime(
          `is on 29 February, which the year ${year} does not have. Give the year of the first row, as in year: 2024.`,
        );
      times[at] = clock ? clock.toUtc(local) : local;
    });
  } catch (error) {
    throw error instanceof BadTime
      ? new FileError(intake.trace.file, null, `a time ${error.message}`)
      : error;
  }
  return { ...read, clock, origins: new Set(['local']) };
}

/** A year comes from the key `year`, or from another log. If there is none, one is made up. */
export function withYears(reads: readonly Read[]): { reads: Read[]; knowsYear: boolean } {
  const isYearless = ({ origins }: Read): boolean => origins.has('yearless');
  for (const { intake } of reads.filter((read) => !isYearless(read) && read.times.length > 0)) {
    const { year, path, file } = intake.trace;
    if (year !== undefined)
      refuse(
        `${path}.year`,
        `is for dates without a year, which ${file} does not have. Remove it.`,
      );
  }
  const given = reads.map((read) => {
    const { year } = read.intake.trace;
    return isYearless(read) && year !== undefined ? place(read, year) : read;
  });
  const open = given.filter((read) => isYearless(read) && read.times.length > 0);
  if (open.length === 0) return { reads: given, knowsYear: true };
  let near = given.find(
    ({ origins, times }) => times.length > 0 && (origins.has('utc') || origins.has('local')),
  )?.times[0];
  const knowsYear = near !== undefined;
  if (near === undefined) {
    for (const { intake, times } of open) {
      const { zone, path, file } = intake.trace;
      if (zone?.includes('/'))
        refuse(
          `${path}.zone`,
          `the dates in ${file} have no year, on which the clock changes depend. Add that of the first row, as in year: 2024.`,
        );
      if (skipsLeapDay(times))
        intake.warnOnce(
          'leap',
          ' runs from February into March, and its dates have no year. If it was a leap year, say so, as in year: 2024.',
        );
    }
    const starts = SOME_YEARS.map((year) => inYear(open[0].times[0], year));
    const fits = (start: number): boolean =>
      open.every(({ times }) =>
        times.every((time) => !Number.isNaN(inYear(time, yearNear(times[0], start)))),
      );
    near = starts.find(fits) ?? starts[1];
  }
  const anchor = near;
  return {
    reads: given.map((read) =>
      open.includes(read) ? place(read, yearNear(read.times[0], anchor)) : read,
    ),
    knowsYear,
  };
}
