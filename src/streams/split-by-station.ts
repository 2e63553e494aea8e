import { Observable, type Subscriber } from 'rxjs';
import { relay } from '../operators/relay.js';

/**
 * Gives a function from a station to its own share of `source$`. The source is subscribed once, when
 * `shares` stations listen, so that none misses a value.
 */
export function splitByStation<T extends { readonly station: number }>(
  source$: Observable<T>,
  shares: number,
): (station: number) => Observable<T> {
  const listeners = new Map<number, Subscriber<T>>();
  return (station) =>
    new Observable<T>((subscriber) => {
      if (listeners.set(station, subscriber).size < shares) return;
      relay(source$, subscriber, {
        next: (value) => listeners.get(value.station)?.next(value),
        complete: () => listeners.forEach((listener) => listener.complete()),
      });
    });
}
