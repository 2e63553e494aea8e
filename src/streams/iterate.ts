import { Subject } from 'rxjs';
import type { SlotRecord } from '../model/types.js';
import { parseRun, type Run, type SimulateOptions } from './run-options.js';
import { recordsOf } from './simulate.js';

const DEFAULT_TIME_SLICE = 25;

async function* pull(run: Run): AsyncGenerator<SlotRecord<number>, void, void> {
  const demand$ = new Subject<void>();
  const { clocks, timeSlice } = run.pacing;
  const pacing = {
    ...run.pacing,
    clocks: [demand$, ...clocks],
    timeSlice: timeSlice ?? DEFAULT_TIME_SLICE,
  };
  let record: SlotRecord<number> | undefined;
  let end: { failed: boolean; error?: unknown } | undefined;
  let wake: (() => void) | undefined;
  const subscription = recordsOf({ ...run, pacing }).subscribe({
    next: (value) => {
      record = value;
      wake?.();
    },
    error: (error: unknown) => {
      end = { failed: true, error };
      wake?.();
    },
    complete: () => {
      end = { failed: false };
      wake?.();
    },
  });
  try {
    for (;;) {
      demand$.next();
      if (!record && !end) await new Promise<void>((resolve) => (wake = resolve));
      const next = record;
      record = wake = undefined;
      if (next) yield next;
      else if (end?.failed) throw end.error;
      else return;
    }
  } finally {
    subscription.unsubscribe();
  }
}

/**
 * `simulate` for `for await`. A slot is played only when the loop asks for it, so a slow consumer
 * holds the run back and nothing is buffered. Leaving the loop ends the run. The event loop gets
 * a turn every `timeSlice` milliseconds, 25 by default.
 *
 * @example
 * for await (const record of iterate({ arrival: 0.4, service: 0.5, policy: signaling() })) {
 *   await save(record);
 * }
 */
export function iterate(options: SimulateOptions): AsyncIterable<SlotRecord>;
export function iterate(options: SimulateOptions<number>): AsyncIterable<SlotRecord<number>>;
export function iterate(options: SimulateOptions): AsyncIterable<SlotRecord>;
export function iterate(options: SimulateOptions<number>): AsyncIterable<SlotRecord<number>> {
  const run = parseRun(options);
  return { [Symbol.asyncIterator]: () => pull(run) };
}
