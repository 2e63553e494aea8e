import { Observable, of } from 'rxjs';
import type { Setup } from './setup/setup.js';
import type { Answers, Reply, Request } from './worker/main.js';

/** Does a job in a worker of its own, once for each of `slots$`. Unsubscribing stops the work. */
export function inWorker<Job extends keyof Answers>(
  job: Job,
  setup: Setup,
  slots$: Observable<number> = of(0),
): Observable<Answers[Job]> {
  return new Observable((subscriber) => {
    const worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
    subscriber.add(() => worker.terminate());
    worker.onmessage = ({ data }: MessageEvent<Reply<Answers[Job]>>) => {
      if ('answer' in data) subscriber.next(data.answer);
      else if ('failure' in data) subscriber.error(new Error(data.failure));
      else subscriber.complete();
    };
    worker.onerror = () => subscriber.error(new Error('its worker failed. Reload the page.'));
    return slots$.subscribe((slot) => worker.postMessage({ job, setup, slot } satisfies Request));
  });
}
