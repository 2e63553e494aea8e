// A tail that thins out says nothing of what lies further on.
import { describe, expect, test } from 'vitest';
import { evaluate, LimitError, never, signaling, threshold } from '../../src/index.js';
import { expectClose } from '../support/runs.js';

const sendsAt = (sends) => ({
  start: () => 0,
  sends: (_, station, ready) => sends(ready, station),
  next: () => 0,
});

/** The long-run cost of one queue on its own, from its geometric law. */
function costAlone(arrival, service, cost) {
  const ratio = (arrival * (1 - service)) / (service * (1 - arrival));
  let sum = (1 - arrival / service) * cost(0);
  let chance = (arrival / service) * (1 - ratio);
  for (let length = 1; chance > 1e-300; length++, chance *= ratio) sum += chance * cost(length);
  return sum;
}

/** The law of one queue on its own in each slot, with no length left out. */
function* lawsAlone(arrival, service, initial, horizon) {
  let law = Array.from({ length: initial + horizon + 1 }, (_, length) => +(length === initial));
  for (let t = 0; t < horizon; t++) {
    yield law;
    const served = law.map((p, x) => p * (x > 0 ? 1 - service : 1) + (law[x + 1] ?? 0) * service);
    law = served.map((p, x) => p * (1 - arrival) + (served[x - 1] ?? 0) * arrival);
  }
}

const RARE = { cost: null, undetermined: true, rare: true };

describe('what can be reached across the cut', () => {
  const noServer = { arrival: [0.2, 0], service: [0.5, 0] };

  test.each([25, 70])('a station that never serves fills up to threshold %d', (k) => {
    expectClose(evaluate({ ...noServer, policy: threshold(k) }).cost, k - 1 + 8 / 15);
  });

  test.each([25, 3000])('one that also never sends has no cost, under threshold %d', (k) => {
    const policy = [threshold(k), never()];
    expect(evaluate({ ...noServer, policy, maxStates: 50_000 })).toMatchObject(RARE);
  });

  const lopsided = { arrival: [0.6, 0.1], service: 0.5 };

  test.each([60, 1000, 5000])('a rule that gives up at length %d has no cost', (last) => {
    const policy = sendsAt((ready) => ready >= 2 && ready < last);
    expect(evaluate({ ...lopsided, policy })).toMatchObject(RARE);
  });

  test('a rule that pauses far out costs what it does with a buffer beyond that', () => {
    const policy = sendsAt((ready, at) => (at === 0 ? ready < 45 || ready > 260 : ready >= 2));
    const scenario = { ...lopsided, capacity: [null, 3], policy };
    const { cost } = evaluate(scenario);
    expect(cost).toBeGreaterThan(200);
    // A start at the top leaves nothing beyond the first cut.
    expectClose(cost, evaluate({ ...scenario, capacity: [400, 3], initial: [400, 0] }).cost);
  });

  test('a rule that changes for good at a far length costs what it then does', () => {
    const policy = {
      start: () => false,
      sends: (alarmed, _, ready) => ready >= (alarmed ? 2 : 70),
      next: (alarmed, sent) => alarmed || sent[0] + sent[1] > 0,
    };
    const scenario = { arrival: 0.2, service: 0.5 };
    expectClose(evaluate({ ...scenario, policy }).cost, 0.8725073658);
  });

  test('two ends, each of them far off, are weighed by their chances', () => {
    // The first station to reach 20 stays the only one to send. By symmetry each is as likely.
    const policy = {
      start: () => -1,
      sends: (sender, station, ready) => (sender < 0 ? ready >= 20 : sender === station),
      next: (sender, sent) => (sender < 0 && sent[0] !== sent[1] ? sent[1] : sender),
    };
    const scenario = { arrival: 0.1, service: 0.5, capacity: [25, 26] };
    const one = evaluate({ ...scenario, policy: [threshold(1), never()] });
    const { cost, stations } = evaluate({ ...scenario, policy });
    expectClose(cost, one.cost);
    expectClose(stations[0].meanLength, one.cost / 2);
  });

  test.each([
    ['a far threshold', { arrival: 0.3, service: 0.5 }, threshold(2000), 2 * 1.05],
    ['slow stations', { arrival: 1e-6, service: 2e-6 }, threshold(100), 2 * (1 - 1e-6)],
  ])('%s raises no false alarm', (_, scenario, policy, cost) => {
    expectClose(evaluate({ ...scenario, policy }).cost, cost);
  });

  test('a length at which the rule holds a station is not taken for a tail', () => {
    const { cost, states } = evaluate({
      arrival: [0.499, 0.1],
      service: 0.5,
      policy: threshold(60),
    });
    expect(states).toBeLessThan(4000);
    expectClose(
      cost,
      evaluate({ arrival: [0.499, 0.1], service: 0.5, capacity: 70, policy: threshold(60) }).cost,
    );
  });

  test('a rare burst that leaps over the first cut counts', () => {
    // With bursts A the mean length is (E[A^2] + E[A] - 2 E[A]^2) / (2 (service - E[A])).
    const [size, chance] = [60, 1e-4];
    const [mean, square] = [size * chance, size ** 2 * chance];
    const arrival = [{ 0: 1 - chance, [size]: chance }, 0];
    expectClose(
      evaluate({ arrival, service: 0.5, policy: never() }).cost,
      (square + mean - 2 * mean ** 2) / (2 * (0.5 - mean)),
    );
  });
});

describe('the price of the tail', () => {
  const busy = { arrival: 0.4, service: 0.5 };

  test.each([
    ['a step of twenty orders', (x) => x + (x > 100 ? 1e20 : 0)],
    ['a spike', (x) => x + (x === 700 ? 1e125 : 0)],
    ['a cost that is 0 for long', (x) => Math.max(0, x - 300)],
    ['a falling step', (x) => (x > 150 ? -1e26 : 1)],
    ['a steep cost', (x) => 1.4 ** x],
  ])('%s meets the closed form', (_, cost) => {
    const expected = 2 * costAlone(0.4, 0.5, cost);
    expectClose(evaluate({ ...busy, cost, policy: never() }).cost / expected, 1);
  });

  test('a step counts under a rule that sends, too', () => {
    const scenario = { ...busy, cost: (x) => x + (x > 60 ? 1e24 : 0), policy: signaling() };
    const { cost } = evaluate(scenario);
    expect(cost).toBeGreaterThan(100);
    expectClose(cost, evaluate({ ...scenario, capacity: 120 }).cost);
  });

  test('a costly loss at a far capacity counts', () => {
    const scenario = { ...busy, capacity: 200, policy: never() };
    // A full queue loses an arrival unless it serves in that slot.
    const losses = 2 * 0.2 * costAlone(0.4, 0.5, (x) => +(x === 200));
    expectClose(evaluate({ ...scenario, lossCost: 1e36 }).cost, 4.8 + 1e36 * losses);
  });

  test.each([
    ['exp(x^2 / 1000)', (x) => Math.exp(x ** 2 / 1000)],
    ['a small multiple of 1.55^x', (x) => x + Math.exp(x * Math.log(1.55) - 60)],
  ])('%s has no finite mean, and so no number', (_, cost) => {
    expect(evaluate({ ...busy, cost, policy: never() })).toMatchObject(RARE);
  });

  test.each([
    ['above', 0, (x) => x + (x > 90 ? 1e36 : 0)],
    ['below', 170, (x) => 1 + (x < 30 ? 1e45 : 0)],
    ['above, in one slot', 0, (x, t) => x + (x > 90 && t === 170 ? 1e42 : 0)],
  ])('over a horizon, a step far %s counts', (_, initial, cost) => {
    const expected = [...lawsAlone(0.4, 0.5, initial, 200)]
      .flatMap((law, t) => law.map((chance, length) => 2 * chance * cost(length, t)))
      .reduce((sum, term) => sum + term);
    expect(expected).toBeGreaterThan(2000);
    const scenario = { ...busy, initial, cost, horizon: 200 };
    expectClose(evaluate({ ...scenario, policy: never() }).cost, expected);
  });

  test('a cost that rests on bursts past those listed is no number', () => {
    const scenario = { arrival: { poisson: 0.4 }, service: 0.5, horizon: 2, policy: never() };
    expect(() => evaluate({ ...scenario, cost: (x) => x + (x > 24 ? 1e36 : 0) })).toThrow(
      /too unlikely/,
    );
  });
});

test('a cost that overflows is no number', () => {
  const huge = { arrival: 0.4, service: 0.5, cost: () => 1e308, policy: threshold(2) };
  expect(evaluate(huge)).toMatchObject({ cost: null, advice: expect.stringMatching(/too large/) });
  expect(evaluate({ ...huge, cost: () => 1e307, discount: 0.99 }).cost).toBeNull();
  expect(() => evaluate({ ...huge, cost: () => 1e307, horizon: 50 })).toThrow(LimitError);
  const weighted = { ...huge, cost: () => 1e250, horizon: 1, weights: [1e100] };
  expect(() => evaluate(weighted)).toThrow(/too large/);
});
