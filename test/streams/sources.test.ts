import { filter, interval, lastValueFrom, map, of, Subject, take, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { bernoulli, live, never, replay, simulate } from '../../src/index.js';
import { BUSY, collect, recordsOf } from '../support/runs.js';

const run = (arrivals, more) =>
  simulate({ ...BUSY, policy: never(), sources: { arrivals: [arrivals, undefined] }, ...more });
const arrivalsOf = (run$) => collect(run$).map(({ arrivals }) => arrivals[0]);

describe('replay', () => {
  test('ends the run when its values end', () => {
    expect(arrivalsOf(run(replay([1, 0, 1])))).toEqual([1, 0, 1]);
    expect(arrivalsOf(run(replay([])))).toEqual([]);
  });

  test('pulls an endless generator as slots come, and closes it', () => {
    let [pulled, closed] = [0, false];
    const run$ = run(
      replay(function* () {
        try {
          for (;;) yield pulled++ % 2;
        } finally {
          closed = true;
        }
      }),
    );
    expect(arrivalsOf(run$.pipe(take(4)))).toEqual([0, 1, 0, 1]);
    expect([pulled, closed]).toEqual([4, true]);
  });

  test('refuses a spent iterator', () => {
    const run$ = run(replay([1, 1].values()));
    collect(run$);
    expect(() => collect(run$)).toThrow(/iterator that is spent/);
  });
});

test('live plays a burst one a slot, drops nothing, and ends after the last', () => {
  const [clicks, clock, seen] = [new Subject(), new Subject(), []];
  run(live(clicks), { clock }).subscribe({
    next: ({ arrivals }) => seen.push(arrivals[0]),
    complete: () => seen.push('end'),
  });
  for (const step of 'tccctttt ccx tttt') {
    if (step === 't') clock.next();
    if (step === 'c') clicks.next();
    if (step === 'x') clicks.complete();
  }
  expect(seen).toEqual([0, 1, 1, 1, 0, 1, 1, 'end']);
});

test('a source is held to one bit a tick', () => {
  expect(() => collect(run(replay([0, 2])))).toThrow(
    /station 0, slot 1: the source of arrivals gave 2/,
  );
  expect(() => collect(run(() => () => of(1, 1)))).toThrow(/more than one value a tick/);
  expect(() => run([1, 0])).toThrow(/Wrap a list in replay/);
});

test('supplied sources that break exclusive events are an error', () => {
  const always = () => map(() => 1);
  expect(() =>
    recordsOf({
      ...BUSY,
      events: 'exclusive',
      policy: never(),
      sources: { arrivals: always, departures: always },
    }),
  ).toThrow(/events are exclusive/);
});

test('requests enter one a slot, in order', () => {
  const records = recordsOf({ service: 0.5, requests: [[0, 0, 0, 5], [1]], policy: never() });
  expect(records.map(({ arrivals }) => arrivals.join(''))).toEqual([
    '10',
    '11',
    '10',
    '00',
    '00',
    '10',
  ]);
});

test.each([
  ['as it is', (source) => source],
  ['inside a source of the user', (source) => (context) => source(context)],
])('live with no clock lets timers fire, %s', async (_, wrap) => {
  const arrived$ = run(wrap(live(interval(1).pipe(take(3))))).pipe(
    filter(({ arrivals }) => arrivals[0]),
  );
  expect(await lastValueFrom(arrived$.pipe(toArray()))).toHaveLength(3);
});

test('live over events that have all come keeps a run synchronous', () => {
  expect(arrivalsOf(run(live(of('a', 'b'))))).toEqual([1, 1]);
});

describe('bernoulli with a function', () => {
  test('has the chance of each slot, and the draws of a fixed chance', () => {
    const more = { horizon: 60 };
    const spike = arrivalsOf(
      run(
        bernoulli((t) => (t < 40 ? 0.4 : t % 2)),
        more,
      ),
    );
    expect(spike.slice(0, 40)).toEqual(arrivalsOf(run(undefined, more)).slice(0, 40));
    expect(spike.slice(40).join('')).toBe('01'.repeat(10));
  });

  test('stops at a value that is no probability', () => {
    expect(() => collect(run(bernoulli((t) => t / 2)))).toThrow(
      /station 0, slot 3: bernoulli's function gave 1\.5/,
    );
  });
});
