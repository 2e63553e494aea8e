import { identity, Observable, type MonoTypeOperatorFunction } from 'rxjs';
import { relay } from '../operators/relay.js';

/** Passes the slots below `horizon`, and completes in place of the first that is not. */
export function untilHorizon(horizon: number | null): MonoTypeOperatorFunction<number> {
  if (horizon === null) return identity;
  return (slot$) =>
    new Observable((subscriber) =>
      relay(slot$, subscriber, {
        next: (t) => (t < horizon ? subscriber.next(t) : subscriber.complete()),
      }),
    );
}
