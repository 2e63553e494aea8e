import { delay, map, mergeMap, NEVER, of, take } from 'rxjs';
import { describe } from 'vitest';
import { toModel } from '../../../src/index.js';
import { actionsOf, KEEP } from '../../../src/model/actions.js';
import { decide } from '../../../src/streams/decide.js';
import { eventsFrom } from '../../../src/streams/events-from.js';
import { exclusiveEvents } from '../../../src/streams/exclusive-events.js';
import { overExchange } from '../../../src/streams/over-exchange.js';
import { placeOf } from '../../../src/streams/place.js';
import { queue } from '../../../src/streams/queue.js';
import { toRecord } from '../../../src/streams/records.js';
import { remoteStation } from '../../../src/streams/remote-station.js';
import { splitByStation } from '../../../src/streams/split-by-station.js';
import { usersOperator } from '../../../src/streams/users-operator.js';
import { DIGITS, errorLike, marbleTest } from '../../support/marbles.js';

const THREE = toModel({ stations: 3, arrival: 0.4, service: 0.5, capacity: 2 });

marbleTest("usersOperator says where a user's operator failed", ({ cold, expectObservable }) => {
  const place = { ...placeOf(1), slot: 7 };
  const failing = usersOperator('the controller', place, () => map((text) => JSON.parse(text)));
  expectObservable(cold('1-x').pipe(failing)).toBe(
    '1-#',
    DIGITS,
    errorLike(/^station 1, slot 7: the controller threw/),
  );
  expectObservable(cold('1').pipe(usersOperator('it', place, () => 5))).toBe(
    '#',
    {},
    errorLike(/must be a function/),
  );
});

describe('eventsFrom', () => {
  const events = (operator, most = 1) => eventsFrom('arrivals', () => operator, most, placeOf(0));

  marbleTest('lets a source answer later', ({ hot, expectObservable }) => {
    expectObservable(hot('0---1', DIGITS).pipe(events(delay(2)))).toBe('--0---1', DIGITS);
  });

  marbleTest('takes counts only up to its limit', ({ hot, expectObservable }) => {
    expectObservable(
      hot('0-1-2-3', DIGITS).pipe(
        events(
          map((t) => t),
          2,
        ),
      ),
    ).toBe('0-1-2-#', DIGITS, errorLike(/slot 3: .* gave 3/));
    expectObservable(
      hot('0-1', DIGITS).pipe(
        events(
          map((t) => t / 2),
          2,
        ),
      ),
    ).toBe('0-#', DIGITS, errorLike(/gave 0\.5/));
  });

  marbleTest('refuses a second value', ({ hot, expectObservable }) => {
    expectObservable(hot('-0', DIGITS).pipe(events(mergeMap(() => of(1, 1))))).toBe(
      '-(1#)',
      DIGITS,
      errorLike(/more than one/),
    );
  });
});

marbleTest(
  'exclusiveEvents drops a drawn departure, and refuses a given one',
  ({ cold, expectObservable }) => {
    const events = { a: [1, 0], d: [0, 1], b: [1, 1] };
    expectObservable(cold('adb', events).pipe(exclusiveEvents(false, placeOf(0)))).toBe(
      'ada',
      events,
    );
    expectObservable(cold('adb', events).pipe(exclusiveEvents(true, placeOf(0)))).toBe(
      'ad#',
      events,
      errorLike(/exclusive/),
    );
  },
);

marbleTest(
  'queue moves by its events, and by the actions between them',
  ({ hot, expectObservable }) => {
    const events$ = hot('b-d-d-d', { b: [5, 0], d: [0, 1] });
    const actions$ = hot('-s-r-s', { s: actionsOf([1, KEEP, KEEP]), r: actionsOf([KEEP, 0, 0]) });
    const seen$ = events$.pipe(
      queue(0, 1, 2, actions$),
      map(({ observation: { t, queue, ready }, departure, refused }) => [
        t,
        queue,
        ready,
        departure,
        refused,
      ]),
    );
    expectObservable(seen$).toBe('a-b-c-d', {
      a: [0, 1, 2, 0, 4],
      b: [1, 1, 0, 1, 0],
      c: [2, 2, 1, 1, 0],
      d: [3, 0, 0, 0, 0],
    });
  },
);

describe('decide', () => {
  const states = Object.fromEntries(
    [0, 1, 2].map((ready) => [ready, { observation: { t: 0, ready } }]),
  );
  const targets = { ...DIGITS, k: KEEP };
  const decided = (state$, operator) =>
    state$.pipe(
      decide(() => operator, { station: 1, model: THREE, random: () => 0.9 }, placeOf(1)),
      map(({ to }) => to),
    );

  marbleTest('turns each kind of answer into a target', ({ cold, expectObservable }) => {
    const answers = map(({ ready }) => [false, true, { to: 0 }][ready]);
    expectObservable(decided(cold('0-1-2|', states), answers)).toBe('k-2-0|', targets);
  });

  marbleTest('waits for a late answer before it ends', ({ cold, expectObservable }) => {
    const late = (observation$) =>
      observation$.pipe(
        map(() => false),
        delay(3),
      );
    expectObservable(decided(cold('1|', states), late)).toBe('---(k|)', targets);
  });

  marbleTest(
    'faults a controller that has ended, at its next observation',
    ({ cold, expectObservable }) => {
      const once = (observation$) =>
        observation$.pipe(
          map(() => false),
          take(1),
        );
      expectObservable(decided(cold('1--1', states), once)).toBe(
        'k--#',
        targets,
        errorLike(/ended early/),
      );
    },
  );
});

marbleTest('toRecord counts what found a station full', ({ cold, expectObservable }) => {
  const at = (ready, to, refused = 0) => ({
    t: 4,
    queue: 1,
    arrival: 1,
    departure: 0,
    ready,
    refused,
    to,
  });
  const record$ = cold('-a', { a: [at(2, KEEP, 1), at(2, 0), at(1, 0)] }).pipe(toRecord(THREE));
  expectObservable(record$.pipe(map(({ t, sent, to, lost }) => ({ t, sent, to, lost })))).toBe(
    '-r',
    {
      r: { t: 4, sent: [0, 1, 1], to: [null, 0, 0], lost: [3, 0, 0] },
    },
  );
});

describe('remoteStation', () => {
  marbleTest('gives each slot one action, early or late', ({ cold, expectObservable }) => {
    const remote = remoteStation(cold('ab------c-|'), false, placeOf(1));
    expectObservable(cold('--0-1-2-----3', DIGITS).pipe(remote)).toBe('--a-b---c---|');
  });

  marbleTest('must last to a horizon', ({ cold, expectObservable }) => {
    const remote = remoteStation(cold('a|'), true, placeOf(1));
    expectObservable(cold('--0-1', DIGITS).pipe(remote)).toBe(
      '--a-#',
      undefined,
      errorLike(/station 1, slot 1: .*before the horizon/),
    );
  });
});

marbleTest(
  'splitByStation waits for all listeners, and subscribes once',
  ({ cold, expectObservable, expectSubscriptions }) => {
    const messages = { a: { station: 0 }, b: { station: 2 }, c: { station: 1 } };
    const source$ = cold('abca|', messages);
    const shareOf = splitByStation(source$, 2);
    expectObservable(shareOf(0)).toBe('--a--a|', messages);
    expectObservable(shareOf(2), '--^').toBe('---b--|', messages);
    expectSubscriptions(source$.subscriptions).toBe('--^---!');
  },
);

describe('overExchange', () => {
  const actions = { s: { to: 0 }, k: { to: KEEP } };

  marbleTest('swaps bits between two stations', ({ cold, expectObservable }) => {
    expectObservable(cold('s-k', actions).pipe(overExchange(delay(1), placeOf(1), 2))).toBe(
      '-a-b',
      {
        a: { station: 0, to: 1 },
        b: { station: 0, to: KEEP },
      },
    );
  });

  marbleTest('checks the announcements of more', ({ cold, expectObservable }) => {
    const exchange = () => cold('a-b', { a: { station: 2, to: null }, b: { station: 2, to: 2 } });
    expectObservable(NEVER.pipe(overExchange(exchange, placeOf(1), 3))).toBe(
      'a-#',
      { a: { station: 2, to: KEEP } },
      errorLike(/It must give \{ station, to \}/),
    );
  });
});
