// What one pass over a log gathers, whatever its format.
import { count, show } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { FileError } from '../files/file-error.js';
import { FILE_LIMITS } from '../files/limits.js';
import { countOf } from './counts.js';
import { NumberList } from './number-list.js';
import { timeOf } from './times/cell.js';
import { TimeColumn } from './times/column.js';
import type { Pattern } from './times/pattern.js';
import { readingOf } from './times/reading.js';
import type { Zone } from './times/zone.js';
import type { Unit } from '../duration.js';
import type { Trace } from './trace.js';

/** The rows of a log that were not read as requests, by the reason. */
export interface LeftOut {
  /** Lines and records that hold no time, such as those of a stack trace. */
  readonly withoutTime?: number;
  /** By `where` or `contains`. */
  readonly filtered?: number;
  /** Titles above the header, and the header where it comes again. */
  readonly titles?: number;
  readonly units?: number;
  readonly totals?: number;
}

/** Where a log's times stand, and what the log itself says of them. */
export interface TimePlace {
  /** For the user, such as `timestamp`, `column 2` or `timestamp 2 of a line`. */
  readonly label: string;
  /** The column's name; '' without a header. */
  readonly name: string;
  readonly unit?: Unit;
  readonly semicolons?: boolean;
  /** Whether the format lays down that times without a zone are UTC. */
  readonly isUtc?: boolean;
}

export class Intake {
  readonly leftOut: { -readonly [Reason in keyof LeftOut]: number } = {};
  /** By their kind. Each continues a sentence that starts with the file. */
  readonly warnings = new Map<string, string>();
  readonly counts = new NumberList();
  /** For each row, the place in `labels` of its value in the column `by`. */
  readonly stations = new NumberList();
  readonly labels = new Map<string, number>();
  /** What to tell the user if `where` keeps no row. */
  readonly hints: string[] = [];
  place: TimePlace | null = null;
  times: TimeColumn | null = null;
  private requests = 0;

  constructor(
    readonly trace: Trace,
    readonly pattern: Pattern | null,
    readonly zone: Zone | null,
  ) {}

  leaveOut(reason: keyof LeftOut, rows = 1): void {
    if (rows > 0) this.leftOut[reason] = (this.leftOut[reason] ?? 0) + rows;
  }

  warnOnce(kind: string, warning: string): void {
    if (!this.warnings.has(kind)) this.warnings.set(kind, warning);
  }

  timesAt(place: TimePlace): TimeColumn {
    const { trace, pattern, zone } = this;
    this.place ??= place;
    const reading = readingOf(trace, trace.unit ?? place.unit, place.semicolons);
    return (this.times ??= new TimeColumn(trace, reading, pattern?.read ?? timeOf, zone));
  }

  addCount(cell: string, line: number): void {
    const written = countOf(cell, this.trace.decimal, this.place?.semicolons);
    if (Number.isNaN(written)) {
      const subject = cell === '' ? 'an empty cell' : show(cell);
      const fix = /^\d{1,3}[.,]\d{3}$/.test(cell)
        ? 'If its mark is for thousands, name the other as decimal.'
        : 'Or leave the row out with where.';
      this.fail(
        line,
        `${subject} is not a sure count. Give whole numbers of requests, not rates. ${fix}`,
      );
    }
    if ((this.requests += written) > FILE_LIMITS.logRequests) {
      this.fail(
        line,
        `the counts pass ${count(FILE_LIMITS.logRequests)} requests here. Check the column count, or give a part of the log.`,
      );
    }
    this.counts.push(written);
  }

  addLabel(cell: string, line: number): void {
    if (!this.labels.has(cell)) {
      if (cell === '')
        this.fail(
          line,
          'the row names no station. Check the column by, or leave the row out with where.',
        );
      if (this.labels.size === LIMITS.stations) {
        this.fail(
          line,
          `the column by has more than ${count(LIMITS.stations)} values, one a station. Check it, or choose some with where.`,
        );
      }
      this.labels.set(cell, this.labels.size);
    }
    this.stations.push(this.labels.get(cell) ?? 0);
  }

  fail(line: number | null, problem: string): never {
    throw new FileError(this.trace.file, line, problem);
  }
}
