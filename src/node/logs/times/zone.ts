// Local times in an IANA zone, as UTC.
import { refuse } from '../../../model/checks.js';
import { show } from '../../../model/errors.js';
import { UNITS } from '../../duration.js';
import { BadTime } from './reading.js';

/** A zone's offsets around one day, and the instant at which the one gives way to the other. */
interface Day {
  readonly before: number;
  readonly after: number;
  readonly change: number;
}

export interface Zone {
  readonly name: string;
  around(day: number): Day;
}

/** Rows may be this far out of order without the clock having been put back. */
const DISORDER = 5 * UNITS.min;

export async function zoneNamed(name: string, path: string): Promise<Zone> {
  const { IANAZone, FixedOffsetZone } = await import('luxon');
  const zone =
    FixedOffsetZone.parseSpecifier(name.replace(/^(?=[+-])/, 'UTC')) ?? IANAZone.create(name);
  // The system also takes short names such as BST, which it reads as Bangladesh.
  if (!zone.isValid || (/^[a-z]{3,4}$/i.test(name) && !/^(utc|gmt|[cew]et)$/i.test(name))) {
    refuse(path, `${show(name)} is not an IANA zone. Give one such as Europe/Berlin, or UTC.`);
  }
  const offsetAt = (second: number): number =>
    Math.round(zone.offset(1000 * second) * 60) * UNITS.s;
  const days = new Map<number, Day>();
  const find = (day: number): Day => {
    let [early, late] = [86_400 * (day - 1), 86_400 * (day + 2)];
    const [before, after] = [offsetAt(early), offsetAt(late)];
    while (before !== after && late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      if (offsetAt(middle) === before) early = middle;
      else late = middle;
    }
    const found = { before, after, change: late * UNITS.s };
    days.set(day, found);
    return found;
  };
  return { name, around: (day) => days.get(day) ?? find(day) };
}

/** Converts a log's local times in the order of its rows, which settles the hour that comes twice. */
export class ZoneClock {
  private first = NaN;
  private previous = NaN;
  /** For each change that put the clock back, the sides of it on which its repeated hour had rows. */
  private readonly sides = new Map<number, Set<boolean>>();

  constructor(readonly zone: Zone) {}

  /** Whether the rows of a repeated hour all fell on one side, and so could as well be on the other. */
  get guessed(): boolean {
    return [...this.sides.values()].some(({ size }) => size === 1);
  }

  toUtc(local: number): number {
    const { before, after, change } = this.zone.around(Math.floor(local / UNITS.days));
    const [early, late] = [local - before, local - after];
    let isLate = before === after || late >= change;
    if (before !== after && isLate === early < change) {
      if (!isLate)
        throw new BadTime(`was skipped by the clocks of ${this.zone.name}. Check the zone.`);
      const newestFirst =
        this.previous < this.first - DISORDER || this.first >= change + before - after;
      isLate = newestFirst ? late <= this.previous + DISORDER : early < this.previous - DISORDER;
      // A row that is a little out of order may lie just across the change.
      if (Math.abs(early - this.previous) <= DISORDER) isLate = false;
      if (Math.abs(late - this.previous) <= DISORDER) isLate = true;
      this.sides.set(change, (this.sides.get(change) ?? new Set<boolean>()).add(isLate));
    }
    this.previous = isLate ? late : early;
    if (Number.isNaN(this.first)) this.first = this.previous;
    return this.previous;
  }
}
