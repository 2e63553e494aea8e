import { map, type MonoTypeOperatorFunction } from 'rxjs';
import { faultAt, type Place } from './place.js';

/**
 * Keeps an arrival and a departure out of one slot. A departure that Tacit drew gives way, as its
 * chance allows for. One that the user supplied is an error.
 */
export function exclusiveEvents(
  supplied: boolean,
  place: Place,
): MonoTypeOperatorFunction<readonly number[]> {
  return map((events) => {
    const [arrival, departure] = events;
    if (!arrival || !departure) return events;
    if (!supplied) return [arrival, 0];
    throw faultAt(
      place,
      'the sources gave an arrival and a departure, but events are exclusive. Use events: independent.',
    );
  });
}
