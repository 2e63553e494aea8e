import { catchError, defer, map, type OperatorFunction } from 'rxjs';
import { announcementIn, messageFor, onlyOther, type Message } from '../model/announcement.js';
import { messageOf, RunError } from '../model/errors.js';
import type { Action } from './decide.js';
import type { Place } from './place.js';

/**
 * Sends the own station's actions through the user's `exchange`, and gives the other stations' as
 * they come, checked. A fault ends the run at the slot that it had reached.
 */
export function overExchange(
  exchange: OperatorFunction<Message<number>, Message<number>>,
  place: Place,
  stations: number,
): OperatorFunction<Action, Action & Pick<Place, 'station'>> {
  const own = place.station;
  const fault = (reason: string, cause?: unknown): RunError =>
    new RunError(onlyOther(own, stations), place.slot, reason, { cause });
  return (action$) =>
    defer(() => exchange(action$.pipe(map(({ to }) => messageFor(own, to, stations))))).pipe(
      catchError((cause: unknown) => {
        throw fault(`the exchange failed: ${messageOf(cause)}`, cause);
      }),
      map((message) => {
        const heard = announcementIn(message, own, stations);
        if (typeof heard === 'string') throw fault(`the exchange gave ${heard}`);
        return heard;
      }),
    );
}
