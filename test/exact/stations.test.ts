import { describe, expect, test } from 'vitest';
import {
  balancingTime,
  bracket,
  centralized,
  evaluate,
  never,
  policyNamed,
  signaling,
  threshold,
} from '../../src/index.js';
import { BUSY, expectClose } from '../support/runs.js';

describe('each station', () => {
  test('has the figures of a queue on its own under never, however many there are', () => {
    const arrival = Array.from({ length: 300 }, (_, station) => 0.1 * (1 + (station % 4)));
    const { cost, stations, distribution } = evaluate({
      stations: 300,
      arrival,
      service: 0.5,
      policy: never(),
    });
    const means = arrival.map((rate) => (rate * (1 - rate)) / (0.5 - rate));
    expectClose(cost, 75 * (means[0] + means[1] + means[2] + means[3]));
    stations.forEach(({ utilization, meanLength, losses }, station) => {
      expectClose(utilization, arrival[station] / 0.5);
      expectClose(meanLength, means[station]);
      expect(losses).toBe(0);
    });
    expectClose(distribution.probability(0, 0, 0), 0.8 * 0.6 * 0.4);
  });

  test.each([
    [{ stations: 3, arrival: [0.7, 0.1, 0.3], capacity: [3, 1, 2] }, 'threshold:2+chance:0.5'],
    [{ arrival: { 0: 0.8, 3: 0.2 }, capacity: 4 }, 'hysteresis:3:1'],
  ])('serves or loses its share of all that arrives in %j', (scenario, name) => {
    const { stations, losses, distribution } = evaluate({
      ...scenario,
      service: 0.5,
      policy: policyNamed(name),
    });
    const sum = (pick) => stations.reduce((total, station) => total + pick(station), 0);
    expectClose(
      sum((station) => 0.5 * station.utilization + station.losses),
      scenario.stations ? 1.1 : 1.2,
    );
    expectClose(
      losses,
      sum((station) => station.losses),
    );
    stations.forEach(({ utilization }, at) =>
      expectClose(1 - distribution.marginals[at][0], utilization),
    );
  });

  test('loses what is sent to it when full', () => {
    const scenario = { arrival: [1, 0], service: 0, capacity: [1, 0], horizon: 4 };
    const { stations } = evaluate({ ...scenario, policy: threshold(1) });
    expect(stations.map(({ losses }) => losses)).toEqual([0, 1]);
  });
});

describe('equal stations', () => {
  // A capacity that is never reached makes the stations differ, so that the whole chain is built.
  const sameAsWhole = (scenario) => {
    const [half, whole] = [900, [900, 901]].map((capacity) => evaluate({ ...scenario, capacity }));
    expectClose(half.cost, whole.cost);
    expectClose(half.transfers, whole.transfers);
    for (const station of [0, 1])
      expectClose(half.stations[station].meanLength, whole.stations[station].meanLength);
    expectClose(half.distribution.probability(1, 2), whole.distribution.probability(1, 2));
    expectClose(half.distribution.probability(1, 1), whole.distribution.probability(1, 1));
    return half.states / whole.states;
  };

  test.each(['signaling', 'threshold:2+cooldown:1', 'hysteresis:3:1+chance:0.5', 'centralized'])(
    'halve the chain of %s',
    (name) => {
      const scenario = { ...BUSY, arrival: 0.15, policy: policyNamed(name) };
      expect(sameAsWhole(scenario)).toBeLessThan(0.75);
      expect(sameAsWhole({ ...scenario, horizon: 6, initial: { 0: 0.5, 2: 0.5 } })).toBeLessThan(
        0.75,
      );
    },
  );

  test.each([
    ['its answers', { start: () => 0, sends: (_, at, ready) => ready >= 3 + at, next: () => 0 }],
    [
      'its memory',
      {
        start: () => 0,
        sends: (last, _, ready) => ready >= 2 + last,
        next: (_, sent) => sent[0],
      },
    ],
  ])('do not halve that of a rule that tells them apart by %s', (_, policy) => {
    expect(sameAsWhole({ ...BUSY, arrival: 0.15, policy })).toBe(1);
  });
});

test('Poisson arrivals meet the closed form, with an error for the cut', () => {
  const { cost, error } = evaluate({ arrival: { poisson: 0.4 }, service: 0.5, policy: never() });
  const expected = (2 * (2 * 0.4 - 0.4 ** 2)) / (2 * (0.5 - 0.4));
  expect(Math.abs(cost - expected)).toBeLessThan(error);
  expect(error).toBeLessThan(1e-9 * cost);
});

test('without a door, the requests of a slot enter at once', () => {
  const scenario = { service: 1, requests: [[0, 0, 0], [], [1]], stations: 3, horizon: 4 };
  const costs = (more) => [...evaluate({ ...scenario, ...more }).costBySlot];
  expect(costs({ policy: never() })).toEqual([0, 1, 2, 1]);
  expect(costs({ policy: never(), door: false })).toEqual([0, 3, 3, 1]);
  expect(costs({ policy: centralized(), door: false })).toEqual([0, 3, 2, 0]);
});

describe('unstable', () => {
  const verdict = (arrival, policy) =>
    evaluate({ stations: arrival.length, arrival, service: 0.5, policy, maxStates: 300 });

  test.each([
    [[{ poisson: 1.6 }, 0, 0, 0], 'bracket', /station 0 gets 1.6 .* send at most 1\./],
    [[0, { 1: 0.5, 2: 0.5 }, 0, 0], 'centralized', /station 1 gets 1.5 /],
    [[0.8, 0], 'threshold:1+cooldown:3', /send at most 0.25/],
    [[0.8, 0], 'signaling+periodic:4', /send at most 0.25/],
    [[0.8, 0], 'threshold:1+budget:1:5+chance:0.5', /send at most 0.2\./],
    [[0.6, 0.6, 0.3], 'threshold:2', /the system gets 1.5/],
  ])('is proved for %j under %s', (arrival, name, why) => {
    expect(verdict(arrival, policyNamed(name))).toMatchObject({
      unstable: true,
      advice: expect.stringMatching(why),
    });
  });

  test('is proved for the one of a pair that never sends', () => {
    expect(verdict([0.6, 0.1], [never(), threshold(2)]).advice).toMatch(/station 0 .* sends none/);
  });

  test('is not said where a station can pass on enough', () => {
    expect(verdict([{ poisson: 1.4 }, 0, 0, 0], bracket()).unstable).toBeUndefined();
    expect(verdict([0.7, 0], policyNamed('threshold:1+cooldown:3')).unstable).toBeUndefined();
    expect(verdict([0.1, 0.6], [never(), threshold(2)]).unstable).toBeUndefined();
  });
});

test.each([10, 64])('a chain of %d stations is refused, with the reason', (stations) => {
  const scenario = { ...BUSY, stations, policy: threshold(2) };
  expect(evaluate(scenario).advice).toMatch(/^No exact cost: (following )?the chain .*Simulate/);
  expect(() => evaluate({ ...scenario, horizon: 50 })).toThrow(/the chain .*Simulate/);
});

test('huge bursts have a cost for a few slots, and are then refused', () => {
  const scenario = { arrival: { 0: 0.5, 400_000: 0.5 }, service: 0, policy: never() };
  expectClose(evaluate({ ...scenario, horizon: 3, distributionAt: 0 }).cost, 2 * 200_000 * (1 + 2));
  expect(() => evaluate({ ...scenario, horizon: 200 })).toThrow(/a queue would pass 4,000,000/);
});

test('the balancing time refuses more stations, by name', () => {
  expect(() => balancingTime({ ...BUSY, stations: 3, policy: signaling() })).toThrow(
    /balancingTime takes two stations, not 3/,
  );
});
