import { RunError } from '../model/errors.js';

/** Where a station is in a run, kept only so that an error can say so. */
export interface Place {
  readonly station: number;
  slot: number;
  /** Whom it waits for in this slot, or null when it has decided. */
  awaited: 'a source' | 'the controller' | 'the exchange' | null;
}

export function placeOf(station: number): Place {
  return { station, slot: 0, awaited: null };
}

export function faultAt({ station, slot }: Place, reason: string, cause?: unknown): RunError {
  return new RunError(station, slot, reason, cause === undefined ? undefined : { cause });
}
