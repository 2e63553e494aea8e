import { Observable, type OperatorFunction } from 'rxjs';
import { blame } from '../model/errors.js';
import { relay } from '../operators/relay.js';
import { faultAt, type Place } from './place.js';

/** The operator that `make` gives. Its errors, and its not being one, say who, where and when. */
export function usersOperator<In>(
  who: string,
  place: Place,
  make: () => OperatorFunction<In, unknown>,
): OperatorFunction<In, unknown> {
  return (input$) =>
    new Observable((subscriber) => {
      const error = (cause: unknown): void =>
        subscriber.error(blame(who, cause, place.station, place.slot));
      try {
        const operator = make();
        const output$ = typeof operator === 'function' ? operator(input$) : undefined;
        if (typeof output$?.subscribe !== 'function') {
          throw faultAt(
            place,
            `${who} must be a function that returns an RxJS operator, such as () => map(...). For a built-in, call it: signaling(), not signaling.`,
          );
        }
        relay(output$, subscriber, { next: (value) => subscriber.next(value), error });
      } catch (cause) {
        error(cause);
      }
    });
}
