import {
  asapScheduler,
  Observable,
  type MonoTypeOperatorFunction,
  type Subscriber,
  type Subscription,
} from 'rxjs';
import { relay } from '../operators/relay.js';
import { broadcast } from './broadcast.js';

const END = -1;

/**
 * Closes the loop. `play` turns each slot's number into one record. That record's actions go back
 * in as `actions$`, the record goes out, and the next number goes through `pace` to open its slot.
 *
 * Slots open from a loop and not from inside the slot before, so the stack stays flat.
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
    let due: number | null = null;
    let busy = false;
    let resumption: Subscription | undefined;

    function loop(): void {
      busy = true;
      while (due !== null && !subscriber.closed) {
        const slot = due;
        due = null;
        if (slot === END) subscriber.complete();
        else slots.emit(slot);
      }
      busy = false;
    }

    function open(slot: number): void {
      due = slot;
      if (!busy) loop();
    }

    function close(record: Record): void {
      const late = !busy;
      busy = true;
      actions.emit(record.sent);
      subscriber.next(record);
      if (!subscriber.closed) numbers.next(++t);
      if (!late) return;
      // After a late answer the next slot opens only when the stack has unwound. Otherwise a second
      // answer for this slot would pass for the answer to the next.
      busy = false;
      if (due !== null) resumption = asapScheduler.schedule(loop);
    }

    const number$ = new Observable<number>((paced) => (numbers = paced).next(0));
    subscriber.add(() => resumption?.unsubscribe());
    relay(play(slots.values$, actions.values$), subscriber, { next: close });
    relay(number$.pipe(pace), subscriber, { next: open, complete: () => open(END) });
  });
}
