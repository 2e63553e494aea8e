import {
  delay,
  filter,
  identity,
  map,
  range,
  take,
  tap,
  withLatestFrom,
  startWith,
  Observable,
} from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { relay } from '../../../src/operators/relay.js';
import { broadcast } from '../../../src/streams/broadcast.js';
import { feedback } from '../../../src/streams/feedback.js';
import { joinPerSlot } from '../../../src/streams/join-per-slot.js';
import { onTicks } from '../../../src/streams/on-ticks.js';
import { slotTimeout } from '../../../src/streams/slot-timeout.js';
import { timeSliced } from '../../../src/streams/time-sliced.js';
import { untilHorizon } from '../../../src/streams/until-horizon.js';
import { DIGITS, errorLike, marbleTest } from '../../support/marbles.js';
import { collect } from '../../support/runs.js';

describe('feedback', () => {
  const summing = (slot$, actions$) =>
    slot$.pipe(
      withLatestFrom(actions$.pipe(startWith(0))),
      map(([t, last]) => ({ sent: last + t })),
    );
  const sentOf = map(({ sent }) => sent);

  marbleTest("hands each slot's actions to the next", ({ expectObservable }) => {
    expectObservable(feedback(untilHorizon(4), summing).pipe(sentOf)).toBe('(0136|)', DIGITS);
  });

  marbleTest('opens a slot only when the one before has closed', ({ expectObservable }) => {
    const slow = (slot$, actions$) => summing(slot$, actions$).pipe(delay(3));
    expectObservable(feedback(untilHorizon(3), slow).pipe(sentOf)).toBe('---0--1--(3|)', DIGITS);
  });

  marbleTest('stops its pace on unsubscribe', ({ cold, expectObservable, expectSubscriptions }) => {
    const clock$ = cold('-x-x-x-x');
    expectObservable(feedback(onTicks(clock$), summing).pipe(sentOf), '^---!').toBe('-0-1', DIGITS);
    expectSubscriptions(clock$.subscriptions).toBe('^---!');
  });

  test('keeps the stack flat', () => {
    const depths = collect(
      feedback(
        identity,
        map(() => {
          const { stackTraceLimit } = Error;
          Error.stackTraceLimit = Infinity;
          const sent = new Error().stack.split('\n').length;
          Error.stackTraceLimit = stackTraceLimit;
          return { sent };
        }),
      ).pipe(take(30), sentOf),
    );
    expect(new Set(depths).size).toBe(1);
  });
});

marbleTest('untilHorizon ends in place of the first slot past it', ({ cold, expectObservable }) => {
  expectObservable(cold('0-1-2-3', DIGITS).pipe(untilHorizon(2))).toBe('0-1-|', DIGITS);
  expectObservable(cold('0-1-2-3', DIGITS).pipe(untilHorizon(0))).toBe('|');
  expectObservable(cold('0-1-2-3', DIGITS).pipe(untilHorizon(null))).toBe('0-1-2-3', DIGITS);
});

describe('onTicks', () => {
  marbleTest('holds a slot for its tick, and keeps early ticks', ({ cold, expectObservable }) => {
    const slot$ = cold('0------1-2-3', DIGITS);
    expectObservable(slot$.pipe(onTicks(cold('--xxx-|')))).toBe('--0----1-2-|', DIGITS);
  });

  marbleTest("passes the clock's error on", ({ cold, expectObservable }) => {
    expectObservable(cold('0', DIGITS).pipe(onTicks(cold('--#')))).toBe('--#');
  });
});

describe('timeSliced', () => {
  marbleTest('holds a slot for one turn when its slice is over', ({ cold, expectObservable }) => {
    let now = 0;
    const slot$ = cold('0-(12)', DIGITS).pipe(tap((t) => (now = [0, 10, 0][t])));
    expectObservable(
      slot$.pipe(
        take(2),
        timeSliced(50, () => now),
      ),
    ).toBe('0-(1|)', DIGITS);
  });

  marbleTest('starts the next slice after that turn', ({ expectObservable }) => {
    let now = 0;
    const order = [];
    const play = map((t) => ((now += 4), order.push(t), { sent: t }));
    const run$ = new Observable((subscriber) => {
      feedback(
        (slot$) =>
          slot$.pipe(
            untilHorizon(5),
            timeSliced(10, () => now),
          ),
        play,
      ).subscribe({
        complete: () => subscriber.next(order.join(' ')),
      });
      order.push('turn');
    });
    expectObservable(run$).toBe('a', { a: '0 1 2 turn 3 4' });
  });
});

describe('joinPerSlot', () => {
  const joined = (...inputs) => joinPerSlot(inputs).pipe(map((values) => values.join('')));
  const texts = { x: 'acf', y: 'bdg', p: 'ac' };

  marbleTest('emits when the last input has its value', ({ cold, expectObservable }) => {
    expectObservable(joined(cold('a-----b'), cold('--c-d'), cold('-f---g'))).toBe('--x---y', texts);
  });

  marbleTest('uses a last value before it ends', ({ cold, expectObservable }) => {
    expectObservable(joined(cold('a|'), cold('---c'))).toBe('---(p|)', texts);
  });

  marbleTest('ends at once where a value cannot come', ({ cold, expectObservable }) => {
    expectObservable(joined(cold('a---b'), cold('-c----|'))).toBe('-p----|', texts);
  });
});

describe('slotTimeout', () => {
  const places = [
    { station: 0, slot: 1, awaited: null },
    { station: 1, slot: 1, awaited: 'the controller' },
  ];

  marbleTest('counts from the opening of each slot', ({ hot, expectObservable }) => {
    const slot$ = hot('0---1', DIGITS);
    expectObservable(hot('--a').pipe(slotTimeout(3, slot$, places))).toBe(
      '--a----#',
      undefined,
      errorLike(/station 1, slot 1: the controller gave no answer within 3 ms.*answer false/),
    );
  });

  marbleTest(
    'without a limit, warns once and lets the run go on',
    ({ hot, expectObservable, flush }) => {
      const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      const slot$ = hot('0 9s 1 9s 2', DIGITS);
      const record$ = slot$.pipe(
        filter((t) => t < 2),
        delay(5000),
      );
      expectObservable(record$.pipe(slotTimeout(null, slot$, places))).toBe('5s 0 9s 1', DIGITS);
      flush();
      expect(warn.mock.calls).toEqual([
        [expect.stringMatching(/station 1.*debounceTime.*answer false/)],
      ]);
    },
  );
});

marbleTest('broadcast reaches each listener while it listens', ({ cold, expectObservable }) => {
  const { values$, emit } = broadcast();
  cold('-a-b-c').subscribe(emit);
  expectObservable(values$, '^---!').toBe('-a-b');
  expectObservable(values$, '--^').toBe('---b-c');
});

marbleTest(
  'relay ends with its destination, even an endless source',
  ({ cold, expectObservable }) => {
    const doubled = (source$) =>
      new Observable((out) => relay(source$, out, { next: (n) => out.next(2 * n) }));
    expectObservable(range(0, Infinity).pipe(doubled, take(3))).toBe('(024|)', DIGITS);
    expectObservable(cold('1-#', DIGITS).pipe(doubled)).toBe('2-#', DIGITS);
    expectObservable(cold('1-|', DIGITS).pipe(doubled)).toBe('2-|', DIGITS);
  },
);
