import { Observable, type MonoTypeOperatorFunction } from 'rxjs';
import { relay } from '../operators/relay.js';

/**
 * Holds each slot until `clock$` has a tick for it. Ticks that come while no slot waits are counted,
 * not lost. It completes when a slot waits and the clock has ended.
 */
export function onTicks(clock$: Observable<unknown>): MonoTypeOperatorFunction<number> {
  return (slot$) =>
    new Observable((subscriber) => {
      let waiting: number | null = null;
      let ticks = 0;
      let ended = false;
      const release = (): void => {
        if (waiting === null) return;
        if (ticks === 0) return ended ? subscriber.complete() : undefined;
        const t = waiting;
        waiting = null;
        ticks--;
        subscriber.next(t);
      };
      relay(slot$, subscriber, {
        next(t) {
          waiting = t;
          release();
        },
      });
      relay(clock$, subscriber, {
        next() {
          ticks++;
          release();
        },
        complete() {
          ended = true;
          release();
        },
      });
    });
}
