import { expect, test } from 'vitest';
import { evaluate, policyNamed, threshold } from '../../src/index.js';
import { BUSY, expectClose } from '../support/runs.js';

// Both values are from SciPy's sparse LU.
test.each([
  ['threshold:2+cooldown:2', 0.4, 10.7764479],
  ['threshold:2', 0.49, 762.3628380630855],
])('%s at arrival %d is exact by default', (name, arrival, expected) => {
  const { cost, error } = evaluate({ ...BUSY, arrival, policy: policyNamed(name) });
  expectClose(cost, expected);
  expect(error).toBeLessThan(1e-9 * cost);
});

test('threshold:2 at load 0.99 is exact, and serves all that arrives', () => {
  const { cost, error, stations } = evaluate({ ...BUSY, arrival: 0.495, policy: threshold(2) });
  expect(error).toBeLessThan(1e-9 * cost);
  expectClose(stations[0].utilization, 0.99, 1e-10);
}, 300_000);

test.each(['threshold:2+budget:2:4', 'threshold:2+cooldown:4', 'hysteresis:4:1+cooldown:2'])(
  '%s at load 0.8 costs what a late slot does',
  (name) => {
    const scenario = { ...BUSY, policy: policyNamed(name) };
    const { costBySlot } = evaluate({ ...scenario, capacity: 40, horizon: 3500, maxStates: 3e6 });
    expectClose(evaluate({ ...scenario, capacity: 40 }).cost, costBySlot.at(-1));
    expectClose(evaluate(scenario).cost, costBySlot.at(-1), 1e-4);
  },
  300_000,
);

test.each([0.1, 0.3, 0.4, 0.45, 0.47])(
  'at arrival %d two cuts agree within their errors',
  (arrival) => {
    for (const name of ['signaling', 'threshold:2', 'threshold:6', 'hysteresis:4:1']) {
      const scenario = { ...BUSY, arrival, policy: policyNamed(name) };
      const { cost, error, distribution } = evaluate(scenario);
      // A start further out, which the long run forgets, moves the first cut there.
      const further = Math.ceil(0.7 * distribution.marginals[0].length);
      const wide = evaluate({ ...scenario, initial: further });
      expect(Math.abs(cost - wide.cost)).toBeLessThan(error + wide.error + 1e-13 * cost);
      expect(error).toBeLessThan(1e-9 * cost);
    }
  },
  300_000,
);

test('a queue that comes back very slowly is waited for', () => {
  // Station 1 gets and sends a job in every slot, so it falls by only 0.001 a slot.
  const scenario = { ...BUSY, arrival: [0.001, 1], service: [1, 0.002], policy: threshold(2) };
  const { cost } = evaluate({ ...scenario, initial: [20, 6] });
  expectClose(cost, evaluate({ ...scenario, capacity: 60, initial: 60 }).cost);
});
