import {
  asapScheduler,
  Observable,
  type MonoTypeOperatorFunction,
  type Subscriber,
  type Subscription,
} from 'rxjs';
import { relay } from '../operators/relay.js';
import { broadcast } from './broadcast.js';

/**
 * Closes the loop. `play` turns each slot's number into one record. That record's actions go back
 * in as `actions$`, the record goes out, and the next number goes through `pace` to open its slot.
 *
 * Slots open from a loop and not from inside the slot before, so the stack stays flat, and a
 * slot in which a contract was broken gives no record.
 */
export function feedback<Record extends { readonly sent: unknown }>(
  pace: MonoTypeOperatorFunction<number>,
  play: (slot$: Observable<number>, actions$: Observable<Record['sent']>) => Observable<Record>,
): Observable<Record> {
  return new Observable<Record>((subscriber) => {
    const slots = broadcast<number>();
    const actions = broadcast<Record['sent']>();
    let numbers: Subscriber<number>;
    let t = 0;
    /** What has come in, and waits for the loop. */
    let record: Record | null = null;
    let slot: number | null = null;
    let ended = false;
    let busy = false;
    let resumption: Subscription | undefined;

    function close(closing: Record): void {
      record = null;
      actions.emit(closing.sent);
      subscriber.next(closing);
      if (!subscriber.closed) numbers.next(++t);
    }

    function open(opening: number): void {
      slot = null;
      slots.emit(opening);
    }

    function loop(): void {
      if (busy) return;
      busy = true;
      while (!subscriber.closed) {
        if (record !== null) close(record);
        else if (ended) subscriber.complete();
        else if (slot !== null) open(slot);
        else break;
      }
      busy = false;
    }

    // A late answer closes its slot at once, but the next opens only when the stack has unwound.
    // Otherwise a second answer for this slot would pass for the answer to the next.
    function closeLate(closing: Record): void {
      busy = true;
      close(closing);
      busy = false;
      if (!subscriber.closed) resumption = asapScheduler.schedule(loop);
    }

    function complete(): void {
      ended = true;
      loop();
    }

    const number$ = new Observable<number>((paced) => (numbers = paced).next(0));
    subscriber.add(() => resumption?.unsubscribe());
    relay(play(slots.values$, actions.values$), subscriber, {
      next: (played) => (busy ? (record = played) : closeLate(played)),
      complete,
    });
    relay(number$.pipe(pace), subscriber, {
      next(number) {
        slot = number;
        loop();
      },
      complete,
    });
  });
}
