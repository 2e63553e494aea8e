import fc from 'fast-check';
import { delay, map, pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  atLeast,
  budget,
  centralized,
  chance,
  cooldown,
  evaluate,
  hysteresis,
  modifier,
  periodic,
  policyNamed,
  privateRule,
  signaling,
  simulate,
  threshold,
  toController,
  withCommonKnowledge,
} from '../../src/index.js';
import { underModifiers } from '../../src/operators/policy-names.js';
import { rules, runs } from '../support/arbitraries.js';
import { chains, networks } from '../support/many.js';
import { BUSY, collect, expectClose, recordsLater, recordsOf } from '../support/runs.js';

const eager = () => map(({ ready }) => ready >= 1);
const bases = fc.constantFrom(
  ...['signaling', 'bracket', 'threshold:1', 'hysteresis:2:0'].map(policyNamed),
);
const holds = ({ runs: spans }, length) =>
  spans.some(([from, to]) => length >= from && length <= to);

/** Whether a send in slot `t` keeps to `term`, by the definition, given the slots of earlier sends. */
function keepsTo(term, t, ready, earlier) {
  const [name, first, second] = term.split(':').map((part, at) => (at ? Number(part) : part));
  const within = (slots) => earlier.filter((slot) => slot >= t - slots).length;
  return {
    'at-least': ready >= first,
    cooldown: within(first) === 0,
    budget: within(second - 1) < first,
    periodic: t % first === 0,
    chance: first > 0,
  }[name];
}

describe('a chain of modifiers', () => {
  test('breaks no limit on any path, and holds back nothing else', () => {
    fc.assert(
      fc.property(
        networks(2, 4),
        fc.oneof(bases, fc.constant(eager)),
        chains,
        (run, base, chain) => {
          const certain = base === eager && !chain.some((term) => term.startsWith('chance:0.'));
          const sends = run.service.map(() => []);
          const wrong = recordsOf({ ...run, policy: underModifiers(base, chain) }).filter(
            ({ t, ready, sent }) =>
              sent.some((bit, at) => {
                const allowed =
                  ready[at] > 0 && chain.every((term) => keepsTo(term, t, ready[at], sends[at]));
                if (bit) sends[at].push(t);
                return bit ? !allowed : allowed && certain;
              }),
          );
          expect(wrong).toEqual([]);
        },
      ),
      runs(150),
    );
  });

  test('gives the same run in any order', () => {
    fc.assert(
      fc.property(networks(2, 4), bases, chains, (run, base, chain) => {
        const under = (terms) => recordsOf({ ...run, policy: underModifiers(base, terms) });
        expect(under([...chain.slice(1), chain[0]].reverse())).toEqual(under(chain));
        expect(under(chain.toReversed())).toEqual(under(chain));
      }),
      runs(50),
    );
  });

  test('keeps the true lengths inside the supports', () => {
    fc.assert(
      fc.property(
        networks(2, 2, 20),
        fc.oneof(rules, fc.constant(signaling())),
        chains,
        (scenario, rule, chain) => {
          const run = { ...scenario, policy: underModifiers(rule, chain) };
          const wrong = collect(simulate(run).pipe(withCommonKnowledge(run))).filter((slot) =>
            [0, 1].some(
              (at) =>
                !holds(slot.supports[at], slot.ready[at]) ||
                !holds(slot.queueSupports[at], slot.queues[at]) ||
                Math.abs(slot.beliefs[at].probabilities.reduce((sum, p) => sum + p) - 1) > 1e-9,
            ),
          );
          expect(wrong).toEqual([]);
        },
      ),
      runs(120),
    );
  });

  test('is the same on a rule, a pair, and a controller that answers late', async () => {
    const careful = pipe(atLeast(2), budget(2, 5), chance(0.7), periodic(2), cooldown(1));
    const run = { ...BUSY, initial: [0, 6], horizon: 30 };
    const records = recordsOf({ ...run, policy: careful(threshold(1)) });
    expect(records.some(({ sent }) => sent[1])).toBe(true);
    expect(recordsOf({ ...run, policy: careful([eager, threshold(1)]) })).toEqual(records);
    const late = () => pipe(eager(), delay(0));
    expect(await recordsLater({ ...run, policy: careful(late) })).toEqual(records);
  });
});

test('the belief under a coin is the frequency of the lengths', () => {
  const run = {
    arrival: 0,
    service: 0,
    initial: [{ 1: 0.5, 3: 0.5 }, 0],
    horizon: 2,
    policy: chance(0.75)(threshold(2)),
  };
  const kept = [1, 2, 3, 4, 5, 6]
    .map((seed) => collect(simulate({ ...run, seed }).pipe(withCommonKnowledge(run))))
    .find(([first]) => !first.sent[0]);
  // Keeping has the chance 1 at length 1, and 1/4 at length 3.
  expect(kept[1].beliefs[0]).toMatchObject({ lengths: [1, 3], probabilities: [0.8, 0.2] });
});

describe('modifier', () => {
  test("makes a user's own, with the cost of the same rule written by hand", () => {
    const noBounce = modifier({
      start: () => false,
      allows: (got) => !got,
      next: (_, { received }) => received > 0,
    });
    const byHand = {
      start: () => [0, 0],
      sends: (last, station, ready) => ready >= 2 && last[1 - station] === 0,
      next: (_, sent) => sent,
      key: (last) => last.join(),
    };
    const costOf = (policy) => evaluate({ ...BUSY, capacity: 5, policy }).cost;
    expectClose(costOf(noBounce(threshold(2))), costOf(byHand));
  });

  test.each([2, 5])('may forbid long queues to send, at %i stations', (stations) => {
    const odd = modifier({ allows: (_, ready) => ready % 2 === 1 && ready < 12 });
    const records = recordsOf({
      ...BUSY,
      stations,
      initial: [9, 0, 11, 0, 13].slice(0, stations),
      horizon: 300,
      policy: odd(signaling()),
    });
    const sending = new Set(
      records.flatMap(({ ready, sent }) => ready.filter((_, at) => sent[at])),
    );
    expect([...sending].filter((ready) => ready % 2 === 0 || ready > 11)).toEqual([]);
    expect(sending.size).toBeGreaterThan(0);
  });

  test.each([
    [() => cooldown(1)(centralized()), /yardstick .* takes no modifiers/],
    [() => cooldown(1)('signaling'), /"signaling" is not a policy/],
    [() => cooldown(-1), /cooldown: -1 .* whole number/],
    [() => periodic(0), /periodic: 0 .* from 1/],
    [() => chance(50), /write 0\.5/],
    [() => budget(2), /budget slots: undefined/],
    [() => modifier({ allow: () => true }), /Did you mean "allows"/],
    [() => modifier({ start: 0 }), /start is 0. Give a function, such as \(\) => 0/],
    [
      () => recordsOf({ ...BUSY, initial: 3, policy: modifier({ allows: () => 1 })(eager) }),
      /station 0, slot 0: .*allows gave 1/,
    ],
    [
      () => recordsOf({ ...BUSY, initial: 3, policy: modifier({ chance: () => 2 })(threshold(1)) }),
      /station 0, slot 0: .*2 as its chance/,
    ],
    [
      () =>
        evaluate({
          ...BUSY,
          horizon: 3,
          policy: modifier({ start: () => new Set(), next: (set) => set })(threshold(1)),
        }),
      /needs a key/,
    ],
    [
      () =>
        recordsOf({
          ...BUSY,
          initial: [0, 20],
          horizon: 500,
          policy: cooldown(3)(toController(signaling())),
        }),
      /impossible under the common belief.*use a modifier/,
    ],
  ])('refuses what is wrong (%#)', (attempt, message) => {
    expect(attempt).toThrow(message);
  });
});

describe('a private rule', () => {
  test('sees its own queue and all actions, and nothing else', () => {
    const seen = [[], []];
    const policy = privateRule({
      start: (_, station) => station,
      observe: (station, own) => (seen[station].push(own), station),
      chance: (_, ready) => ready >= 2,
      next: (station, { sent, received }) => (seen[station].push({ sent, received }), station),
    });
    const records = recordsOf({ ...BUSY, initial: [4, 0], horizon: 9, policy });
    expect(seen).toEqual(
      [0, 1].map((at) =>
        records
          .flatMap(({ queues, arrivals, ready, sent }) => [
            { queue: queues[at], arrival: arrivals[at], ready: ready[at] },
            { sent: sent[at] === 1, received: sent[1 - at] },
          ])
          .slice(0, -1),
      ),
    );
  });

  test('hysteresis turns on and off whether or not a modifier holds the job back', () => {
    const records = recordsOf({
      arrival: 0,
      service: 1,
      initial: [5, 0],
      horizon: 5,
      policy: pipe(modifier({ start: () => 0, allows: (t) => t > 0, next: (t) => t + 1 }))(
        hysteresis(4, 1),
      ),
    });
    expect(records.map(({ ready, sent }) => `${ready[0]}:${sent[0]}`).slice(0, 3)).toEqual([
      '4:0',
      '3:1',
      '1:0',
    ]);
  });

  test.each([
    [() => hysteresis(2, 2), /low mark, 2, must lie below/],
    [() => privateRule({ start: () => 0, sends: () => true }), /Give start and chance/],
    [() => withCommonKnowledge({ ...BUSY, policy: hysteresis(4, 1) }), /no private memory/],
    [
      () =>
        recordsOf({
          ...BUSY,
          initial: 2,
          policy: privateRule({ start: () => 0, chance: () => NaN }),
        }),
      /slot 0: .*NaN as its chance/,
    ],
  ])('refuses what is wrong (%#)', (attempt, message) => {
    expect(attempt).toThrow(message);
  });
});

test.each([
  ['signaling+cooldwn:2', /not a modifier. Did you mean "cooldown:3"/],
  ['signaling+cooldown', /as in cooldown:3/],
  ['signaling+cooldown:1.5', /whole number of slots, as in cooldown:3/],
  ['signaling+atLeast:2', /Did you mean "at-least:2"/],
  ['signaling+budget:2', /as in budget:2:10/],
  ['signaling+chance:2', /a probability, as in chance:0\.5/],
  ['signaling+periodic:0', /as in periodic:3/],
  ['signaling+', /"" is not a modifier/],
  ['signaling:2', /Write signaling, with no number/],
  ['cooldown:2', /as in signaling\+cooldown:2/],
  ['hysteresis:1:4', /a high mark and a lower one.*hysteresis:4:1/],
  ['threshold:-1', /as in threshold:2/],
  ['probe', /as in probe:2/],
  ['probe:2+cooldown:1', /takes no modifiers/],
])('the name %s shows the right form', (name, message) => {
  expect(() => policyNamed(name)).toThrow(message);
});
