import { Observable } from 'rxjs';
import { relay } from '../operators/relay.js';

/**
 * `zip` for inputs that give one value a slot: emits the list of their values when the last has
 * come, and completes when an input has ended and its value is used. A slot opens only when the one
 * before has closed, so one list serves all slots: read it at once, and do not keep it.
 */
export function joinPerSlot<T>(inputs: readonly Observable<T>[]): Observable<readonly T[]> {
  return new Observable((subscriber) => {
    const values = new Array<T>(inputs.length);
    let missing = inputs.length;
    let joined = 0;
    let lastSlot = false;
    inputs.forEach((input$, index) => {
      let given = 0;
      relay(input$, subscriber, {
        next(value) {
          values[index] = value;
          given++;
          if (--missing > 0) return;
          missing = values.length;
          joined++;
          subscriber.next(values);
          if (lastSlot) subscriber.complete();
        },
        complete() {
          if (given > joined) lastSlot = true;
          else subscriber.complete();
        },
      });
    });
  });
}
