import { describe, expect, test } from 'vitest';
import { cooldown, evaluate, modifier, privateRule, RunError, threshold } from '../../src/index.js';
import { BUSY, expectClose } from '../support/runs.js';

const cooling = {
  start: () => [0, 0],
  sends: (waits, station, ready) => ready >= 2 && waits[station] === 0,
  next: (waits, sent) => waits.map((wait, at) => (sent[at] ? 2 : Math.max(wait - 1, 0))),
  key: (waits) => waits.join(),
};
const inPlace = (waits, sent) => Object.assign(waits, cooling.next(waits, sent));

function inClosure(reset) {
  let waits = [0, 0];
  return {
    start: () => (reset && (waits = [0, 0]), 0),
    sends: (_, station, ready) => cooling.sends(waits, station, ready),
    next: (_, sent) => ((waits = cooling.next(waits, sent)), 0),
  };
}

const { random } = Math;
let calls = 0;
const stateless = (sends) => ({
  start: () => 0,
  sends: (_, __, ready) => sends(ready),
  next: () => 0,
});

describe.each([{}, { horizon: 12 }, { discount: 0.9 }])('with %j', (criterion) => {
  test.each([
    ['a coin', stateless(() => Math.random() < 0.5)],
    ['a coin that hardly ever falls', stateless((ready) => ready >= 2 || Math.random() < 1e-9)],
    ['a coin that was put aside', stateless(() => random() < 0.5)],
    ['a counter of calls', stateless(() => calls++ % 7 === 0)],
    ['a state changed in place', { ...cooling, next: inPlace }],
    ['the same without a key', { ...cooling, next: inPlace, key: undefined }],
    ['a closure', inClosure(false)],
    ['a closure that start sets back', inClosure(true)],
    ['one station of a pair', [threshold(2), { ...cooling, next: inPlace }]],
    ['a rule inside a modifier', cooldown(1)(inClosure(true))],
    [
      'a modifier that changes its state',
      modifier({
        start: () => ({ sent: 0 }),
        allows: ({ sent }) => sent % 2 === 0,
        next: (state, { received }) => ((state.sent += received), state),
      })(threshold(1)),
    ],
    [
      'a private memory changed in place',
      privateRule({
        start: () => ({ last: 0 }),
        observe: (memory, { arrival }) => ((memory.last = (memory.last + arrival) % 2), memory),
        chance: ({ last }) => last,
      }),
    ],
    ['a yardstick', { decide: ([first]) => [+(first > 0 && Math.random() < 0.5), 0] }],
  ])('%s is refused, with what to write instead', (_, policy) => {
    const attempt = () => evaluate({ ...BUSY, ...criterion, policy });
    expect(attempt).toThrow(RunError);
    expect(attempt).toThrow(/not pure.*chance\(p\).*privateRule.*modifier/);
    expect(Math.random).toBe(random);
  });
});

test('a rule may fill a cache, in its state or outside', () => {
  const cache = new Map();
  const policy = {
    ...cooling,
    sends(waits, station, ready) {
      waits.asked = true;
      const key = `${waits[station]}/${ready}`;
      if (!cache.has(key)) cache.set(key, cooling.sends(waits, station, ready));
      return cache.get(key);
    },
  };
  expectClose(evaluate({ ...BUSY, arrival: 0.25, policy }).cost, 1.6897960563);
});

test('fresh objects without a key are pure', () => {
  const scenario = { ...BUSY, horizon: 5 };
  const keyless = { ...cooling, key: undefined };
  expectClose(
    evaluate({ ...scenario, policy: [keyless, cooldown(0)(keyless)] }).cost,
    evaluate({ ...scenario, policy: cooldown(2)(threshold(2)) }).cost,
  );
});
