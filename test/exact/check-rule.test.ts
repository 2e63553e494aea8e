import { expect, test } from 'vitest';
import {
  checkRule,
  cooldown,
  mean,
  modifier,
  never,
  policyNamed,
  privateRule,
  signaling,
  threshold,
} from '../../src/index.js';
import { BUSY } from '../support/runs.js';

const SHORT = { ...BUSY, horizon: 12 };

const counter = {
  start: () => ({ n: 0 }),
  sends: ({ n }, _, ready) => ready >= 1 + (n % 3),
  next: ({ n }) => ({ n: n + 1 }),
  key: ({ n }) => n % 3,
};

test.each(
  Object.entries({
    signaling: signaling(),
    mean: mean(),
    never: never(),
    threshold: threshold(2),
    counter,
  }),
)('%s has no problem', (_, rule) => {
  expect(checkRule(rule, { ...BUSY, initial: [0, 4], horizon: 12 })).toEqual([]);
});

let calls = 0;
test.each([
  ['impure', 'an outside variable', { sends: (_, __, ready) => ready >= 1 && calls++ % 5 === 0 }],
  ['impure', 'a state changed in place', { next: (state) => (state.n++, state) }],
  ['key', 'a key that merges different states', { key: ({ n }) => n % 2 }],
  ['empty-send', 'a send from an empty queue', { sends: () => true }],
  ['error', 'an answer that is no boolean', { sends: () => 1 }],
])('%s is found for %s', (kind, _, change) => {
  expect(checkRule({ ...counter, ...change }, SHORT).map((problem) => problem.kind)).toContain(
    kind,
  );
});

test.each([
  ['signaling+at-least:2+cooldown:3', {}],
  ['hysteresis:3:1+chance:0.5', { stations: 3 }],
  ['signaling+budget:2:4', { stations: 5 }],
  ['bracket', { stations: 40, arrival: { poisson: 0.4 } }],
  ['probe:2', { stations: 4 }],
])('%s has no problem with %j', (name, scenario) => {
  expect(checkRule(policyNamed(name), { ...SHORT, ...scenario })).toEqual([]);
});

const parity = {
  start: () => ({ n: 0 }),
  observe: ({ n }, { arrival }) => ({ n: (n + arrival) % 3 }),
  chance: ({ n }) => n / 2,
};
const everyThird = { start: () => 0, allows: (t) => t % 3 === 0, next: (t) => t + 1 };

test.each([
  ['key', 'one of a pair', [never(), { ...counter, key: ({ n }) => n % 2 }], 2],
  ['empty-send', 'one of a pair', [never(), { ...counter, sends: () => true }], 2],
  ['key', 'a rule inside a modifier', cooldown(1)({ ...counter, key: ({ n }) => n % 2 }), 2],
  ['key', 'a modifier', modifier({ ...everyThird, key: (t) => t % 2 })(threshold(1)), 3],
  ['key', 'a private rule', privateRule({ ...parity, key: ({ n }) => n % 2 }), 3],
  ['impure', 'a private rule', privateRule({ ...parity, observe: (m) => ((m.n = 1 - m.n), m) }), 3],
  ['impure', 'a rare coin', privateRule({ ...parity, chance: () => Math.random() < 1e-9 }), 2],
  ['error', 'a chance above 1', privateRule({ ...parity, chance: () => 2 }), 4],
])('%s is found for %s', (kind, _, policy, stations) => {
  expect(checkRule(policy, { ...SHORT, stations }).map((problem) => problem.kind)).toContain(kind);
});
