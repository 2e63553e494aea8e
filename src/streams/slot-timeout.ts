import { asyncScheduler, Observable, type MonoTypeOperatorFunction, type Subscription } from 'rxjs';
import { relay } from '../operators/relay.js';
import { faultAt, type Place } from './place.js';

/** Without a timeout, a controller that is silent for this many milliseconds gets one warning. */
const PATIENCE = 3000;

const ADVICE: Readonly<Record<NonNullable<Place['awaited']>, string>> = {
  'a source':
    'Every slot needs exactly one: use map, not filter, and give 0 where nothing happens.',
  'the controller':
    'Every slot needs exactly one: use map, not filter. Where filter, debounceTime or distinctUntilChanged would skip an observation, answer false instead.',
  'the exchange': 'Every slot needs one action of each other station.',
};

/**
 * Ends the run when a slot stays open for `milliseconds`, and names the first of `places` that has
 * not decided. Without a limit it only warns, once, of a silent controller, which would otherwise
 * stall the run with no sign. A slot that closes at once starts no timer.
 */
export function slotTimeout<Record>(
  milliseconds: number | null,
  slot$: Observable<number>,
  places: readonly Place[],
): MonoTypeOperatorFunction<Record> {
  const limit = milliseconds ?? PATIENCE;
  return (record$) =>
    new Observable((subscriber) => {
      let closed = 0;
      let warned = false;
      let timer: Subscription | undefined;
      const expire = (): void => {
        const place = places.find(({ awaited }) => awaited !== null);
        if (!place?.awaited) return;
        const silence = `${place.awaited} gave no answer within ${limit} ms. ${ADVICE[place.awaited]}`;
        if (milliseconds !== null) {
          subscriber.error(
            faultAt(place, `${silence} If it is only slow, raise the decision timeout.`),
          );
        } else if (place.awaited === 'the controller') {
          warned = true;
          console.warn(
            `tacit: ${faultAt(place, silence).message} If it is only slow, set a long decisionTimeout.`,
          );
        }
      };
      subscriber.add(() => timer?.unsubscribe());
      relay(record$, subscriber, {
        next(record) {
          closed++;
          timer?.unsubscribe();
          timer = undefined;
          subscriber.next(record);
        },
      });
      // This hears of a slot after the stations, which subscribed above.
      relay(slot$, subscriber, {
        next(t) {
          if (closed <= t && !warned) timer = asyncScheduler.schedule(expire, limit);
        },
      });
    });
}
