// What stations in separate processes tell each other.
import { isTarget, KEEP } from './actions.js';
import { isPlainObject } from './checks.js';
import { show } from './errors.js';
import type { Bit } from './types.js';

/** One station's action in a slot: the station that it sent to, or null. */
export interface Announcement {
  readonly station: number;
  readonly to: number | null;
}

/** Two stations swap a bit a slot, 1 for a job sent. More stations need an `Announcement`. */
export type Message<N extends number = 2> = [N] extends [2] ? Bit : Bit | Announcement;

/** The other station, where there is just one. */
export function onlyOther(own: number, stations: number): number | null {
  return stations === 2 ? 1 - own : null;
}

export function messageFor(own: number, to: number, stations: number): Message<number> {
  if (stations === 2) return to === KEEP ? 0 : 1;
  return { station: own, to: to === KEEP ? null : to };
}

/** Who did what, with `KEEP` for no target; or else the value and what it should have been. */
export function announcementIn(
  message: unknown,
  own: number,
  stations: number,
): { station: number; to: number } | string {
  const other = onlyOther(own, stations);
  if (other !== null) {
    if (message === 0 || message === 1) return { station: other, to: message ? own : KEEP };
    return `${show(message)}. It must give 0 or 1.`;
  }
  const { station, to } = isPlainObject(message) ? message : { station: null, to: null };
  if (isTarget(station, KEEP, stations) && (to === null || isTarget(to, station, stations)))
    return { station, to: to ?? KEEP };
  return `${show(message)}. It must give { station, to }: a station from 0 to ${stations - 1}, and another one or null.`;
}
