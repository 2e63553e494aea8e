import { Subscriber, type Observable, type Observer } from 'rxjs';

/**
 * Subscribes to `source$` on behalf of `destination`, as an operator does. The subscription ends
 * with the destination's, even in the middle of a synchronous source, and errors and completion
 * pass on unless `observer` handles them.
 *
 * `next` is called directly, without RxJS's wrappers, which would take most of a slot's time. So
 * it must catch what a user's function throws.
 */
export function relay<T>(
  source$: Observable<T>,
  destination: Subscriber<never>,
  { next, error, complete }: Pick<Observer<T>, 'next'> & Partial<Observer<T>>,
): void {
  if (destination.closed) return;
  const subscriber = new Subscriber<T>({
    next,
    error: error ?? ((cause: unknown) => destination.error(cause)),
    complete: complete ?? (() => destination.complete()),
  });
  subscriber.next = next;
  destination.add(subscriber);
  source$.subscribe(subscriber);
}
