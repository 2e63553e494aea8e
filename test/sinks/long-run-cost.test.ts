import { take } from 'rxjs';
import { expect, test } from 'vitest';
import {
  averageCost,
  evaluate,
  longRunCost,
  never,
  signaling,
  simulate,
  threshold,
  totalCost,
} from '../../src/index.js';
import { estimateMean } from '../../src/sinks/statistics.js';
import { BUSY, collect, expectCovers } from '../support/runs.js';

const estimate = (run, slots) => collect(simulate(run).pipe(take(slots), longRunCost(run)))[0];

test("an interval uses Student's t", () => {
  // The standard error of 1, 2, 3 is 1 / sqrt(3), and tables give t = 4.3027 for 2 degrees of freedom.
  expect(estimateMean([1, 2, 3]).interval[1]).toBeCloseTo(2 + 4.3027 / Math.sqrt(3), 3);
});

test('the warm-up is dropped', () => {
  const { mean, interval, warmUp } = estimate(
    { ...BUSY, initial: 500, policy: signaling() },
    300_000,
  );
  expect(warmUp).toBeGreaterThan(4000);
  expectCovers({ cost: mean, interval }, 8.0601916057);
  expect(interval[1] - interval[0]).toBeLessThan(3);
});

test.each([
  ['drifts', { arrival: 0.55, service: 0.5 }, 20_000],
  ['drifts under a flat cost', { arrival: 0.55, service: 0.5, cost: { polynomial: [1] } }, 20_000],
  ['is too short', BUSY, 50],
  ['is too short for its load', { ...BUSY, arrival: 0.48 }, 40_000],
  [
    'cannot bound its cost',
    { ...BUSY, arrival: 0.3, cost: (x) => Math.exp((x * x) / 500) },
    20_000,
  ],
])('a run that %s gives no number', (_, scenario, slots) => {
  expect(estimate({ ...scenario, policy: never() }, slots)).toEqual({
    settled: false,
    mean: null,
    interval: null,
    slots,
  });
});

test.each([
  ['its whole scenario', (run) => run],
  ['only its cost keys', ({ cost, lossCost }) => ({ cost, lossCost })],
])('what a run never met stays in the interval, given %s', (_, keysOf) => {
  const light = { arrival: 0.25, service: 0.5, policy: never() };
  for (const costly of [
    { capacity: 13, lossCost: 1e8 },
    { cost: (x) => x + (x > 30 ? 1e18 : 0) },
  ]) {
    const run = { ...light, ...costly };
    const [{ mean, interval }] = collect(
      simulate(run).pipe(take(12_000), longRunCost(keysOf(run))),
    );
    const { cost } = evaluate(run);
    expect(cost).toBeGreaterThan(5 * mean);
    expect(interval[1]).toBeGreaterThan(cost);
  }
});

test('a station that never serves spoils the estimate only if a job could reach it', () => {
  const single = { arrival: [0.25, 0], service: [0.5, 0] };
  const { mean, interval } = estimate({ ...single, policy: never() }, 12_000);
  expectCovers({ cost: mean, interval }, 0.75);
  expect(estimate({ ...single, policy: threshold(25) }, 12_000).settled).toBe(false);
});

test('many stations with bursts', () => {
  // An unrouted server is busy for a share arrival / service of the slots, whatever the law.
  const run = { stations: 5, arrival: { 0: 0.9, 2: 0.1 }, service: 0.5, policy: never() };
  const { mean, interval } = estimate({ ...run, cost: (x) => +(x > 0) }, 12_000);
  expectCovers({ cost: mean, interval }, 5 * 0.4);
});

test('a huge cost scales like any other, and one that overflows is refused', () => {
  const run = { arrival: 0.2, service: 0.5, policy: never() };
  const [plain, huge] = [1, 1e250].map((unit) => estimate({ ...run, cost: (x) => unit * x }, 8000));
  expect(huge.interval[1] / 1e250).toBeCloseTo(plain.interval[1], 9);
  const overflowing = { ...run, initial: 1, cost: () => 1e308 };
  for (const sink of [longRunCost, totalCost, averageCost]) {
    expect(() => collect(simulate(overflowing).pipe(take(5), sink(overflowing)))).toThrow(
      /cost: the total passes the largest number/,
    );
  }
});

test('a discounted cost is a total', () => {
  expect(() => longRunCost({ discount: 0.9 })).toThrow(/Use totalCost/);
});
