import fc from 'fast-check';
import { lastValueFrom, map, observeOn, asapScheduler, ReplaySubject, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  bracket,
  centralized,
  InputError,
  mean,
  never,
  policyNamed,
  probe,
  rangeRule,
  replay,
  signaling,
  simulate,
  station,
  supportRule,
  threshold,
  toModel,
  withCommonKnowledge,
  withCoupling,
} from '../../src/index.js';
import { bind } from '../../src/policies/bound.js';
import extensions from '../extensions.json';
import { runs } from '../support/arbitraries.js';
import { chains, networks, targetsOf } from '../support/many.js';
import { BUSY, collect, recordsOf } from '../support/runs.js';

const RULES = ['signaling', 'bracket', 'threshold:2', 'hysteresis:3:1'];
const names = fc.oneof(
  fc.constantFrom(...RULES, 'centralized', 'probe:1', 'probe:2'),
  fc.tuple(fc.constantFrom(...RULES), chains).map((parts) => parts.flat().join('+')),
);
const FOUR = { ...BUSY, stations: 4, initial: 3, horizon: 5 };

test.each(extensions.paths)('$policy follows its reference path', (path) => {
  const records = recordsOf({
    ...path.scenario,
    policy: policyNamed(path.policy),
    sources: { arrivals: path.arrivals.map(replay), departures: path.departures.map(replay) },
  });
  expect(records.map(({ queues, to }) => ({ queues, to }))).toEqual(path.records);
});

test('jobs are conserved, and a policy without streams takes the same path', () => {
  fc.assert(
    fc.property(networks(2, 7), names, (run, name) => {
      const policy = policyNamed(name);
      const records = recordsOf({ ...run, policy });
      const player = bind(policy, toModel(run)).player(run.seed);
      const to = new Int32Array(run.stations);
      const [played, next] = [[], []];
      for (const record of records) {
        const { queues, arrivals, departures, ready, sent, lost } = record;
        player.decide(queues, arrivals, ready, to);
        played.push([...to].map((target) => (target < 0 ? null : target)));
        player.learn(to);
        const got = (at) => targetsOf(record).filter((target) => target === at).length;
        next.push(
          queues.map(
            (queue, at) => queue + arrivals[at] - departures[at] - sent[at] + got(at) - lost[at],
          ),
        );
      }
      expect(played).toEqual(records.map(targetsOf));
      expect(next.slice(0, -1)).toEqual(records.slice(1).map(({ queues }) => queues));
    }),
    runs(120),
  );
});

test("true lengths stay inside signaling's ranges, also under modifiers", () => {
  fc.assert(
    fc.property(networks(3, 7, 20), fc.oneof(fc.constant([]), chains), (scenario, chain) => {
      const run = { ...scenario, policy: policyNamed(['signaling', ...chain].join('+')) };
      const outside = collect(simulate(run).pipe(withCommonKnowledge(run))).filter(
        ({ ranges, supports }) =>
          ranges.some(
            ({ lowest, highest }, at) =>
              supports[at].lowest < lowest || supports[at].highest > highest,
          ),
      );
      expect(outside).toEqual([]);
    }),
    runs(60),
  );
});

test('no events break bracket, and it never sends a last job', () => {
  const wild = replay(Array.from({ length: 200 }, (_, t) => (t % 17 === 3 ? 40 : 0)));
  const sources = { arrivals: [wild, undefined, undefined] };
  const records = recordsOf({
    stations: 3,
    arrival: { poisson: 0.1 },
    service: 1,
    policy: bracket(),
    sources,
  });
  const sending = records.flatMap(({ ready, sent }) => ready.filter((_, at) => sent[at]));
  expect([records.length, Math.min(...sending)]).toEqual([200, 2]);
});

describe('yardsticks', () => {
  const lengths = fc.array(fc.oneof(fc.nat(5), fc.nat(900)), { minLength: 3, maxLength: 6 });
  const choicesOf = (policy, ready) =>
    bind(policy, toModel({ ...BUSY, stations: ready.length })).choices(null, ready);

  test('centralized follows its definition', () => {
    fc.assert(
      fc.property(lengths, (ready) => {
        const [now, to] = [[...ready], ready.map(() => -1)];
        for (const from of [...ready.keys()].sort((a, b) => ready[b] - ready[a] || a - b)) {
          const shortest = now.indexOf(Math.min(...now));
          if (now[from] - now[shortest] < 2) continue;
          [to[from], now[from], now[shortest]] = [shortest, now[from] - 1, now[shortest] + 1];
        }
        expect(choicesOf(centralized(), ready).map(([choice]) => choice.to)).toEqual(to);
      }),
      runs(200),
    );
  });

  const subsets = (items, size) =>
    size === 0
      ? [[]]
      : items.flatMap((item, at) =>
          subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]),
        );

  /** Station 0's chance of each target, from every set of stations that it could read. */
  function enumerated(ready, reads) {
    const sets = subsets([...ready.keys()].slice(1), Math.min(reads, ready.length - 1));
    const chances = ready.map(() => 0);
    for (const set of sets) {
      const shortest = set.filter(
        (at) => ready[at] === Math.min(...set.map((other) => ready[other])),
      );
      for (const at of shortest)
        chances[ready[0] - ready[at] >= 2 ? at : 0] += 1 / sets.length / shortest.length;
    }
    return chances;
  }

  test('probe has the chances of reading every set of stations', () => {
    fc.assert(
      fc.property(lengths, fc.integer({ min: 1, max: 6 }), (ready, reads) => {
        const [choices] = choicesOf(probe(reads), ready);
        enumerated(ready, reads).forEach((chance, at) =>
          expect(choices.find(({ to }) => Math.max(to, 0) === at)?.chance ?? 0).toBeCloseTo(
            chance,
            12,
          ),
        );
      }),
      runs(100),
    );
  });

  test('probe draws by those chances', () => {
    const ready = [4, 0, 2, 0, 3, 9];
    const player = bind(probe(2), toModel({ ...BUSY, stations: 6 })).player(1);
    const [to, shares] = [new Int32Array(6), ready.map(() => 0)];
    for (let i = 0; i < 20_000; i++) {
      player.decide(ready, ready, ready, to);
      shares[Math.max(to[0], 0)] += 1 / 20_000;
    }
    enumerated(ready, 2).forEach((chance, at) =>
      expect(Math.abs(shares[at] - chance)).toBeLessThan(0.012),
    );
  });
});

describe('a controller among many', () => {
  test('that answers true sends evenly to the others, and all hear where', () => {
    const heard = [];
    const eager = () => map(({ previous }) => (previous && heard.push(previous.to[1]), true));
    const records = recordsOf({
      ...FOUR,
      initial: 9000,
      horizon: 3000,
      policy: [never(), eager, never(), never()],
    });
    expect(heard).toEqual(records.slice(0, -1).map(({ to }) => to[1]));
    const counts = [0, 1, 2, 3].map((target) => heard.filter((to) => to === target).length);
    expect(counts.map((count) => Math.round(count / 200))).toEqual([5, 0, 5, 5]);
  });

  test.each([
    [{ to: 0 }, /station 0, slot 0: the controller sent to itself/],
    [{ to: 4 }, /sent to 4, which is no station.*0 to 3/],
    [{ to: -1 }, /sent to -1, which is no station/],
    [{ to: '1' }, /sent to "1", which is no station/],
    [{ target: 1 }, /emitted .* or \{ to: station \}/],
  ])('may not answer %j', (answer, message) => {
    expect(() => recordsOf({ ...FOUR, policy: () => map(() => answer) })).toThrow(message);
  });
});

describe('rangeRule', () => {
  test('sends where and when its function says', () => {
    const ring = rangeRule((ranges) => ranges.map((_, at) => ({ threshold: 3, to: (at + 1) % 4 })));
    const byHand = ({ station }) => map(({ ready }) => ready >= 3 && { to: (station + 1) % 4 });
    expect(recordsOf({ ...FOUR, horizon: 60, policy: ring })).toEqual(
      recordsOf({ ...FOUR, horizon: 60, policy: byHand }),
    );
    expect(recordsOf({ ...FOUR, horizon: 60, policy: rangeRule(() => 2) })).toEqual(
      recordsOf({ ...FOUR, horizon: 60, policy: threshold(2) }),
    );
  });

  test.each([
    [() => [1, 2], /gave \[1,2\] as its threshold/],
    [(ranges) => ranges.map(() => ({ threshold: 1, to: 0 })), /station 0.*gave 0 as its target/],
  ])('refuses a wrong answer (%#)', (choose, message) => {
    expect(() => recordsOf({ ...FOUR, policy: rangeRule(choose) })).toThrow(message);
  });
});

test.each([
  [{ policy: mean() }, /mean takes two stations, not 4/],
  [{ policy: policyNamed('mean+cooldown:1') }, /mean takes two stations/],
  [{ policy: supportRule(() => 2) }, /this rule takes two stations, not 4.*rangeRule/],
  [{ policy: { ...threshold(2), sends: () => false } }, /this rule takes two stations/],
  [{ policy: { decide: () => [0, 0] } }, /yardstick .* takes two stations/],
  [{ policy: [never(), never()] }, /2 policies, but there are 4 stations/],
  [{ policy: signaling(), arrival: { poisson: 0.3 } }, /no highest length.*Use bracket/],
  [{ policy: signaling(), arrival: { poisson: 0.3 }, stations: 2 }, /Use bracket/],
  [
    { policy: never(), sources: { arrivals: [undefined, undefined] } },
    /has 2 values, but there are 4/,
  ],
])('what cannot serve is refused at once (%#)', (change, message) => {
  expect(() => simulate({ ...FOUR, ...change })).toThrow(InputError);
  expect(() => simulate({ ...FOUR, ...change })).toThrow(message);
});

test('the coupling refuses more stations by name', () => {
  expect(() => withCoupling(FOUR)).toThrow(/the coupling takes two stations, not 4/);
});

test('logs without a door enter at once', () => {
  const records = recordsOf({
    service: 0.5,
    requests: [[0, 0, 0, 2], [1]],
    door: false,
    policy: signaling(),
  });
  expect(records.map(({ arrivals }) => arrivals.join(''))).toEqual(['30', '01', '10']);
});

test.each(['signaling+cooldown:1', 'hysteresis:3:1+chance:0.5'])(
  'five lone stations on one bus reproduce simulate under %s',
  async (name) => {
    const run = {
      stations: 5,
      arrival: { 0: 0.8, 2: 0.2 },
      service: 0.5,
      capacity: 4,
      horizon: 40,
      policy: policyNamed(name),
    };
    const bus = new ReplaySubject();
    const exchange = (own$) => (
      own$.subscribe((message) => bus.next(message)),
      bus.pipe(observeOn(asapScheduler))
    );
    const shares = await Promise.all(
      [0, 1, 2, 3, 4].map((own) =>
        lastValueFrom(station({ ...run, station: own, exchange }).pipe(toArray())),
      ),
    );
    expect(shares).toEqual(
      shares.map((_, i) =>
        recordsOf(run).map(({ t, queues, arrivals, departures, ready, sent, lost, to }) => ({
          t,
          queue: queues[i],
          arrival: arrivals[i],
          departure: departures[i],
          ready: ready[i],
          sent,
          lost: lost[i],
          to,
        })),
      ),
    );
  },
);

test('a lone station names the one that is silent', async () => {
  const exchange = map(() => ({ station: 1, to: null }));
  const run$ = station({
    ...BUSY,
    stations: 3,
    station: 0,
    policy: never(),
    exchange,
    decisionTimeout: 5,
  });
  await expect(lastValueFrom(run$)).rejects.toThrow(
    /station 2, slot 0: the exchange gave no answer/,
  );
});
