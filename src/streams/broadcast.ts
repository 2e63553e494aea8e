import { Observable, type Subscriber } from 'rxjs';

export interface Broadcast<T> {
  readonly values$: Observable<T>;
  emit(value: T): void;
}

/**
 * A subject in two halves. Whoever holds only `values$` can neither emit on it nor reach the other
 * listeners, so it is safe to hand to a controller.
 */
export function broadcast<T>(): Broadcast<T> {
  let listeners: Subscriber<T>[] = [];
  let someLeft = false;
  return {
    values$: new Observable<T>((listener) => {
      listeners.push(listener);
      return () => (someLeft = true);
    }),
    emit(value) {
      if (someLeft) [listeners, someLeft] = [listeners.filter(({ closed }) => !closed), false];
      const current = listeners;
      for (let i = 0, end = current.length; i < end; i++) {
        if (!current[i].closed) current[i].next(value);
      }
    },
  };
}
