import {
  concatMap,
  delay,
  filter,
  map,
  mergeMap,
  NEVER,
  of,
  pipe,
  startWith,
  Subject,
  take,
  tap,
  timer,
} from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  never,
  replay,
  RunError,
  signaling,
  simulate,
  threshold,
  toController,
} from '../../src/index.js';
import { BUSY, recordsLater, recordsOf } from '../support/runs.js';

/** A controller that keeps, and writes down all that reaches it. */
function spy(log) {
  return ({ actions$, random, ...context }) => {
    log.push(JSON.stringify(context));
    actions$.subscribe((actions) => log.push({ actions }));
    return map((observation) => (log.push({ observation, draw: random() }), false));
  };
}

describe('a controller', () => {
  test("sees nothing of the other's hidden events", () => {
    const seenBeside = (arrivals, departures) => {
      const log = [];
      const sources = {
        arrivals: [undefined, replay(arrivals)],
        departures: [undefined, replay(departures)],
      };
      const records = recordsOf({ ...BUSY, policy: [spy(log), threshold(1)], sources });
      return { log, hidden: records.map(({ ready }) => ready[1]) };
    };
    const first = seenBeside([1, 0, 1, 0], [0, 0, 0, 0]);
    const second = seenBeside([1, 0, 1, 0], [1, 1, 1, 1]);
    expect(second.log).toEqual(first.log);

    const fromStart = (seed) => {
      const log = [];
      const sources = { arrivals: replay([1, 0, 1]), departures: [replay([0, 1, 0]), undefined] };
      const records = recordsOf({
        ...BUSY,
        initial: [0, { 10: 0.5, 30: 0.5 }],
        policy: [spy(log), threshold(1)],
        sources,
        seed,
      });
      return {
        seen: JSON.stringify(log, (key, value) => (key === 'draw' ? undefined : value)),
        hidden: records[0].queues[1],
      };
    };
    const all = [1, 2, 3, 4, 5, 6].map(fromStart);
    expect(new Set(all.map(({ hidden }) => hidden)).size).toBe(2);
    expect(new Set(all.map(({ seen }) => seen)).size).toBe(1);
  });

  test.each([0, 1])("at station %i hears the other's action only after its own", (station) => {
    const log = [];
    const policy = station === 0 ? [spy(log), threshold(1)] : [threshold(1), spy(log)];
    const records = recordsOf({ ...BUSY, initial: 5, policy, horizon: 3 });
    expect(log.slice(1).map((entry) => entry.actions ?? entry.observation.previous)).toEqual([
      null,
      records[0].sent,
      records[0].sent,
      records[1].sent,
      records[1].sent,
      records[2].sent,
    ]);
    expect(Object.keys(log[1].observation)).toEqual(['t', 'queue', 'arrival', 'ready', 'previous']);
  });

  test('cannot write to what both are handed', () => {
    const policy = ({ actions$ }) => {
      expect(actions$).not.toBeInstanceOf(Subject);
      return map(({ previous }) => previous !== null && !Object.isFrozen(previous));
    };
    expect(recordsOf({ ...BUSY, initial: 9, policy, horizon: 3 }).map(({ sent }) => sent)).toEqual(
      Array(3).fill([0, 0]),
    );
  });

  test('may answer later, and the run is the same', async () => {
    const options = { ...BUSY, initial: [0, 6], horizon: 25 };
    const late = (context) =>
      pipe(
        toController(signaling())(context),
        context.station ? delay(1) : concatMap(async (answer) => answer),
      );
    expect(await recordsLater({ ...options, policy: late })).toEqual(
      recordsOf({ ...options, policy: signaling() }),
    );
  });
});

describe('a broken controller ends the run with station, slot and cause', () => {
  const atSlot2 = (fault) => map(({ t }) => (t === 2 ? fault() : false));
  test.each([
    ['throws', atSlot2(() => JSON.parse('{')), /slot 2: the controller threw: .*JSON/],
    [
      'ends early',
      pipe(
        take(2),
        map(() => false),
      ),
      /slot 2: the controller ended early/,
    ],
    ['emits a number', atSlot2(() => 1), /slot 2: the controller emitted 1/],
    ['emits a promise', atSlot2(async () => false), /slot 2: the controller emitted a promise/],
    [
      'emits twice',
      mergeMap(({ t }) => (t === 2 ? of(false, false) : of(false))),
      /slot 2: the controller answered twice/,
    ],
    [
      'emits twice, later',
      mergeMap(() => timer(1).pipe(mergeMap(() => of(false, false)))),
      /slot 0: the controller answered twice/,
    ],
    [
      'emits unasked',
      pipe(
        map(() => false),
        startWith(false),
      ),
      /slot 0: .*before its first observation/,
    ],
    [
      'sends from an empty queue',
      atSlot2(() => true),
      /slot 2: the controller sent from an empty queue/,
    ],
    [
      'never answers',
      pipe(
        filter(({ t }) => t < 2),
        map(() => false),
      ),
      /slot 2: the controller gave no answer within 50 ms/,
    ],
    [
      'is no operator',
      5,
      /slot 0: the controller must be a function that returns an RxJS operator/,
    ],
  ])('when it %s', async (_, operator, message) => {
    const run = {
      arrival: 0,
      service: 0.5,
      policy: [never(), () => operator],
      horizon: 9,
      decisionTimeout: 50,
    };
    const error = await recordsLater(run).catch((caught) => caught);
    expect(error).toBeInstanceOf(RunError);
    expect(error.station).toBe(1);
    expect(error.message).toMatch(message);
  });

  test('and gives no record of that slot', () => {
    const [twice, seen] = [() => mergeMap(() => of(false, false)), []];
    const note = (value) => seen.push(value.message ?? value);
    simulate({ ...BUSY, policy: [never(), twice] }).subscribe({ next: note, error: note });
    expect(seen).toEqual([expect.stringMatching(/answered twice/)]);
  });

  test('and the other controller is torn down', async () => {
    let tornDown = false;
    const waiting = () =>
      pipe(
        mergeMap(() => NEVER),
        tap({ unsubscribe: () => (tornDown = true) }),
      );
    await expect(
      recordsLater({ ...BUSY, policy: [waiting, () => map(() => 'no')] }),
    ).rejects.toThrow(/emitted "no"/);
    expect(tornDown).toBe(true);
  });
});
