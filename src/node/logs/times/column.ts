// A log's cells as times, in one pass. Where a cell can be read two ways, both readings go on side
// by side, until the log rules one out or the user has to.
import { show } from '../../../model/errors.js';
import { UNITS } from '../../duration.js';
import { FileError } from '../../files/file-error.js';
import { NumberList } from '../number-list.js';
import type { Trace } from '../trace.js';
import { checkLength, type ReadTime } from './cell.js';
import { gapOf } from './numbers.js';
import { BadTime, type Origin, type Reading } from './reading.js';
import { nearestYear } from './years.js';
import { ZoneClock, type Zone } from './zone.js';

export interface Times {
  /** In microseconds, in the order of the rows. */
  readonly times: Float64Array;
  readonly origins: ReadonlySet<Origin>;
  readonly form: string;
  /** What converted the local times, if there were any and the trace gives their zone. */
  readonly clock: ZoneClock | null;
}

interface Pass {
  readonly reading: Reading;
  readonly times: NumberList;
  readonly origins: Set<Origin>;
  clock: ZoneClock | null;
  /** The last cell's time; with gaps, their sum in nanoseconds. */
  previous: number;
  origin: Origin | null;
}

const OTHER_READING = { dateOrder: { dateOrder: 'mdy' }, decimal: { decimal: 'comma' } } as const;
const QUESTIONS = {
  dateOrder:
    'may have the day or the month first. In the scenario, write {file: log.csv, dateOrder: dmy}, or mdy.',
  decimal:
    'may have a decimal mark or a mark for thousands. In the scenario, write {file: log.csv, decimal: comma}, or point.',
};

const hasYear = (origin: Origin): boolean => origin === 'utc' || origin === 'local';

export class TimeColumn {
  private pass: Pass;
  private other: Pass | null = null;
  /** What to ask if both readings last, and differ. */
  private question: FileError | null = null;
  private differ = false;

  constructor(
    private readonly trace: Trace,
    reading: Reading,
    private readonly read: ReadTime,
    private readonly zone: Zone | null,
  ) {
    const [times, origins] = [new NumberList(), new Set<Origin>()];
    this.pass = { reading, times, origins, clock: null, previous: 0, origin: null };
  }

  /** Reads a cell. One that is not `kept` is no request, but its gap still counts. */
  add(cell: string, line: number, kept: boolean): void {
    const { pass } = this;
    const { previous, origin } = pass;
    const { unit } = pass.reading;
    const time = this.attempt(pass, cell);
    const { doubt } = pass.reading;
    if (doubt && !this.question && !this.trace[doubt]) {
      this.question = new FileError(this.trace.file, line, `${show(cell)} ${QUESTIONS[doubt]}`);
      // Points in the rows before have already shown that a comma is no decimal mark.
      if (doubt === 'dateOrder' || !pass.reading.sawPoint) {
        const reading = { ...pass.reading, unit, ...OTHER_READING[doubt] };
        const [times, origins] = [pass.times.copy(), new Set(pass.origins)];
        this.other = { reading, times, origins, clock: null, previous, origin };
      }
    }
    let chosen = time;
    if (this.other) {
      const second = this.attempt(this.other, cell);
      if (typeof second !== 'number') this.other = null;
      else if (typeof time !== 'number')
        [this.pass, this.other, chosen] = [this.other, null, second];
      else {
        this.differ ||= time !== second;
        if (kept) this.other.times.push(second);
      }
    }
    if (typeof chosen !== 'number') {
      const subject = cell === '' ? 'an empty cell' : show(cell);
      throw new FileError(this.trace.file, line, `${subject} ${chosen.message}`);
    }
    if (kept) this.pass.times.push(chosen);
  }

  finish(): Times {
    if (this.other && this.differ) throw this.question;
    const { times, origins, reading, clock } = this.pass;
    return { times: times.drain(), origins, form: reading.form, clock };
  }

  private attempt(pass: Pass, cell: string): number | BadTime {
    try {
      const time = this.trace.gaps ? this.afterGap(pass, cell) : this.next(pass, cell);
      if (pass.origin !== pass.reading.origin)
        pass.origins.add((pass.origin = pass.reading.origin));
      return time;
    } catch (error) {
      if (error instanceof BadTime) return error;
      throw error;
    }
  }

  private afterGap(pass: Pass, cell: string): number {
    checkLength(cell);
    pass.previous += gapOf(cell, pass.reading);
    return Math.floor(pass.previous / 1000);
  }

  private next(pass: Pass, cell: string): number {
    let time = this.read(cell, pass.reading);
    const { origin } = pass.reading;
    if (pass.origin !== null) {
      if (origin !== pass.origin && !(hasYear(origin) && hasYear(pass.origin))) {
        throw new BadTime('is another kind of time than the row before. Keep one kind in a log.');
      }
      if (origin === 'midnight' && Math.abs(time - pass.previous) > 12 * UNITS.h) {
        throw new BadTime(
          'may lie on another day than the row before. Export dates with the times, or give a format that takes them in.',
        );
      }
      if (origin === 'yearless') time = nearestYear(time, pass.previous);
    }
    pass.previous = time;
    if (origin !== 'local' || !this.zone) return time;
    return (pass.clock ??= new ZoneClock(this.zone)).toUtc(time);
  }
}
