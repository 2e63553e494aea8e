import { Observable } from 'rxjs';
import { relay } from '../operators/relay.js';

/**
 * `zip` for inputs that give one value a slot: emits the list of their values when the last has
 * come, and completes when an input has ended and its value is used. A slot opens only when the one
 * before has closed, so it holds one value an input and no buffer.
 */
export function joinPerSlot<T>(inputs: readonly Observable<T>[]): Observable<readonly T[]> {
  return new Observable((subscriber) => {
    let values = new Array<T>(inputs.length);
    let missing = inputs.length;
    let lastSlot = false;
    inputs.forEach((input$, index) =>
      relay(input$, subscriber, {
        next(value) {
          values[index] = value;
          if (--missing > 0) return;
          const joined = values;
          const ends = lastSlot;
          values = new Array<T>((missing = inputs.length));
          subscriber.next(joined);
          if (ends) subscriber.complete();
        },
        complete() {
          if (index in values) lastSlot = true;
          else subscriber.complete();
        },
      }),
    );
  });
}
