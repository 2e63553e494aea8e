import type { Trace } from '../trace.js';

/** A cell that is not a time. The message continues a sentence that starts with the cell. */
export class BadTime extends Error {}

/**
 * What a time counts from: 1970 in UTC, 1970 in a zone not named, a year not named, midnight, or
 * a start.
 */
export type Origin = 'utc' | 'local' | 'yearless' | 'midnight' | 'start';

export function isDated(origin: Origin): boolean {
  return origin === 'utc' || origin === 'local' || origin === 'yearless';
}

/** One way to read a log's cells, and what it has learnt of them. */
export interface Reading extends Required<Pick<Trace, 'dateOrder' | 'decimal'>> {
  unit: Trace['unit'];
  /** Set where the unit is not stated, and so follows from the size of the numbers. */
  readonly infersUnit: boolean;
  /** In a file with semicolons, a point may well mark thousands. */
  readonly semicolons: boolean;
  /** Whether the trace gives the zone, so that a name such as CET may be passed over. */
  readonly hasZone: boolean;
  /** The key that the last cell's value rests on, where the file alone may not settle it. */
  doubt: 'dateOrder' | 'decimal' | null;
  /** Whether a number with a point has been read. */
  sawPoint: boolean;
  /** Of the last cell. */
  origin: Origin;
  /** Whether the last cell was a number. */
  isNumber: boolean;
  /** How the last cell is written, for the user. */
  form: string;
}

export function readingOf(trace: Partial<Trace>, unit = trace.unit, semicolons = false): Reading {
  return {
    dateOrder: trace.dateOrder ?? 'dmy',
    decimal: trace.decimal ?? 'point',
    unit,
    infersUnit: !unit,
    semicolons,
    hasZone: trace.zone !== undefined,
    doubt: null,
    sawPoint: false,
    origin: 'start',
    isNumber: false,
    form: '',
  };
}
