import { Observable, type OperatorFunction } from 'rxjs';
import { count, show } from '../model/errors.js';
import { relay } from '../operators/relay.js';
import { faultAt, type Place } from './place.js';
import { usersOperator } from './users-operator.js';

/** A source's events, held to its contract: for each slot, one whole number from 0 to `most`. */
export function eventsFrom(
  kind: 'arrivals' | 'departures',
  source: () => OperatorFunction<number, unknown>,
  most: number,
  place: Place,
): OperatorFunction<number, number> {
  const who = `the source of ${kind}`;
  const bursts = kind === 'arrivals' ? ' For more, give arrival a law with bursts.' : '';
  const allowed = most > 1 ? `a whole number from 0 to ${count(most)}.` : `0 or 1.${bursts}`;
  return (slot$) =>
    new Observable((subscriber) => {
      let asked = false;
      const fail = (fault: string): void =>
        subscriber.error(faultAt(place, `${who} gave ${fault}`));
      relay(slot$, subscriber, {
        next(t) {
          asked = true;
          place.slot = t;
          place.awaited = 'a source';
        },
      });
      relay(slot$.pipe(usersOperator(who, place, source)), subscriber, {
        next(value) {
          if (typeof value !== 'number' || value >>> 0 !== value || value > most)
            return fail(`${show(value)}. It must give ${allowed}`);
          if (!asked)
            return fail(
              'more than one value a tick. Wrap a list in replay(), or events in live().',
            );
          asked = false;
          subscriber.next(value);
        },
      });
    });
}
