import { expect, test } from 'vitest';
import { centralized, evaluate, lowerBound, never } from '../../src/index.js';
import { horizonOptimum } from '../differential/optima.js';
import { systemOf } from '../differential/system.js';
import { BUSY, expectClose } from '../support/runs.js';
import { bracketed } from './value-iteration.js';

test.each([
  { arrival: 0.8, service: 0.5, capacity: 50 },
  { arrival: [1, 0.8], service: [0.6, 0], capacity: 50, cost: (x) => Math.min(x, 7), lossCost: 6 },
])('large buffers in overload lie where value iteration puts them: %j', (scenario) => {
  for (const end of bracketed(scenario)) expectClose(lowerBound(scenario).cost, end);
});

test('a cost that falls far from the start', () => {
  const scenario = { arrival: 0.8, service: 0.5, horizon: 160, cost: (x) => (x < 60 ? 1 : 0) };
  const { cost } = lowerBound(scenario);
  expect(cost).toBeLessThan(evaluate({ ...scenario, policy: never() }).cost);
  expectClose(cost, horizonOptimum(systemOf(scenario)));
});

test('heavy traffic with paid transfers lies between free ones and centralized', () => {
  const free = { arrival: 0.49, service: 0.5 };
  const { cost, error } = lowerBound({ ...free, transferCost: 1 });
  expect(cost).toBeGreaterThan(lowerBound(free).cost + 0.01);
  // Sending only to a server that would idle keeps both as busy as balancing does.
  const lazy = { decide: ([a, b]) => [Number(a > 1 && b === 0), Number(b > 1 && a === 0)] };
  expectClose(cost, evaluate({ ...free, transferCost: 1, policy: lazy }).cost);
  expect(error).toBeLessThan(1e-9 * cost);
});

test.each([{}, { horizon: 300 }, { discount: 0.99 }])(
  'Poisson arrivals under a convex cost are best balanced: %j',
  (rest) => {
    const scenario = { ...BUSY, arrival: { poisson: 0.35 }, ...rest };
    expectClose(lowerBound(scenario).cost, evaluate({ ...scenario, policy: centralized() }).cost);
  },
);

test('a rare, large burst is not cut off', () => {
  const calm = { ...BUSY, arrival: 0.3, cost: { polynomial: [0, 0, 0, 1] } };
  const scenario = { ...calm, arrival: [{ 0: 0.7, 1: 0.3 - 1e-10, 20: 1e-10 }, 0.3] };
  const { cost } = lowerBound(scenario);
  const balanced = evaluate({ ...scenario, policy: centralized() }).cost;
  expect(cost).toBeLessThan(balanced);
  expect(balanced - cost).toBeLessThan(0.05 * (balanced - lowerBound(calm).cost));
});

test('a cost that dips far out is followed there', () => {
  const scenario = { ...BUSY, cost: (x) => (x - 30) ** 2 };
  expectClose(
    lowerBound(scenario).cost,
    lowerBound({ ...scenario, capacity: 70, lossCost: 1e6 }).cost,
  );
});
