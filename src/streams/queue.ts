import { Observable, type OperatorFunction } from 'rxjs';
import { gainOf, type Actions } from '../model/actions.js';
import { afterEvents, cut } from '../model/dynamics.js';
import type { Bit } from '../model/types.js';
import type { Observation } from '../operators/controller.js';
import { relay } from '../operators/relay.js';

/** A queue at the moment of decision. Only `observation` is for its controller. */
export interface QueueState {
  readonly observation: Observation<number>;
  /** Whether a job really left. */
  readonly departure: Bit;
  /** The arrivals that found it full. */
  readonly refused: number;
}

/**
 * One station's queue, as a scan: each slot's `[arrival, departure]`, and the actions of the slot
 * before, give what the station sees.
 */
export function queue(
  station: number,
  initial: number,
  capacity: number,
  actions$: Observable<Actions<number>>,
): OperatorFunction<readonly number[], QueueState> {
  return (events$) =>
    new Observable((subscriber) => {
      let t = 0;
      let length = initial;
      let previous: Actions<number> | null = null;
      relay(actions$, subscriber, {
        next(actions) {
          length = cut(length + gainOf(actions, station), capacity);
          previous = actions;
        },
        complete() {},
      });
      relay(events$, subscriber, {
        next(events) {
          const opening = length;
          const arrival = events[0];
          const grown = afterEvents(opening, arrival, events[1]);
          length = cut(grown, capacity);
          subscriber.next({
            observation: { t: t++, queue: opening, arrival, ready: length, previous },
            departure: (opening + arrival - grown) as Bit,
            refused: grown - length,
          });
        },
      });
    });
}
