import {
  asyncScheduler,
  identity,
  Observable,
  type MonoTypeOperatorFunction,
  type Subscription,
} from 'rxjs';
import { relay } from '../operators/relay.js';

/** Reading the time costs a tenth of a slot. After this many slots of a slice, few of them do. */
const PROVED_QUICK = 256;

/** Passes slots at once for `milliseconds`, then holds one while the event loop has a turn. */
export function timeSliced(
  milliseconds: number | null,
  now: () => number = () => performance.now(),
): MonoTypeOperatorFunction<number> {
  if (milliseconds === null) return identity;
  return (slot$) =>
    new Observable((subscriber) => {
      let passed = 0;
      let end = 0;
      let turn: Subscription | undefined;
      const next = (t: number): void => {
        if (passed++ === 0) end = now() + milliseconds;
        else if ((passed <= PROVED_QUICK || passed % 16 === 0) && now() >= end) {
          passed = 0;
          turn = asyncScheduler.schedule(() => next(t));
          return;
        }
        subscriber.next(t);
      };
      subscriber.add(() => turn?.unsubscribe());
      relay(slot$, subscriber, { next });
    });
}
