import { Observable, type OperatorFunction } from 'rxjs';
import { relay } from '../operators/relay.js';
import type { Action } from './decide.js';
import { faultAt, type Place } from './place.js';

/**
 * A station elsewhere, known only by `action$`. Each slot gets its next action; those that come
 * early wait their turn.
 *
 * @param mustLast Whether the run has a horizon, which makes an earlier end an error.
 */
export function remoteStation(
  action$: Observable<Action>,
  mustLast: boolean,
  place: Place,
): OperatorFunction<number, Action> {
  return (slot$) =>
    new Observable((subscriber) => {
      const early: Action[] = [];
      let ended = false;
      const serve = (): void => {
        if (place.awaited === null) return;
        const action = early.shift();
        if (action) {
          place.awaited = null;
          subscriber.next(action);
        } else if (ended && mustLast)
          subscriber.error(faultAt(place, 'the exchange ended before the horizon.'));
        else if (ended) subscriber.complete();
      };
      relay(slot$, subscriber, {
        next(t) {
          place.slot = t;
          place.awaited = 'the exchange';
          serve();
        },
      });
      relay(action$, subscriber, {
        next(action) {
          early.push(action);
          serve();
        },
        complete() {
          ended = true;
          serve();
        },
      });
    });
}
