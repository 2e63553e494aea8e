import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, never, signaling, threshold } from '../../src/index.js';
import { policies, runs, scenarios } from '../support/arbitraries.js';
import { BUSY, expectClose } from '../support/runs.js';

const figuresOf = ({ cost, transfers, losses, stations }) => [
  cost,
  transfers,
  losses,
  ...stations.flatMap(Object.values),
];

// The smaller discount is pushed through the slots, and the larger solved directly.
test.each([0.5, 0.85])('a discount of %d gives the limit of ever longer horizons', (discount) => {
  const tracksNoBelief = policies.filter((policy) => !policy.key);
  fc.assert(
    fc.property(scenarios(0, 0), tracksNoBelief, (random, policy) => {
      const scenario = { ...random, capacity: [5, 6], weights: undefined, discount, policy };
      const all = evaluate({ ...scenario, horizon: undefined });
      const limit = figuresOf(evaluate({ ...scenario, horizon: 200 }));
      figuresOf(all).forEach((figure, i) => expectClose(figure, limit[i]));
      expect(all).toMatchObject({ meanWait: null, costBySlot: null });
    }),
    runs(15),
  );
});

test.each([0.3, 0.9, 0.995])('a queue that only fills has a closed form at %d', (discount) => {
  // Its length in slot t has mean 0.7 t.
  const { cost, stations, distribution } = evaluate({
    arrival: 0.7,
    service: 0,
    discount,
    policy: never(),
  });
  expectClose(cost, (2 * 0.7 * discount) / (1 - discount) ** 2);
  expectClose(stations[1].meanLength, (0.7 * discount) / (1 - discount));
  expectClose(distribution.marginals[0][0], (1 - discount) / (1 - 0.3 * discount));
});

test('a discount near 1 gives the long-run cost for each slot of its reach', () => {
  const { cost } = evaluate({ ...BUSY, discount: 1 - 1e-9, policy: signaling() });
  expectClose(cost * 1e-9, 8.0601916057, 1e-6);
});

test('a rule that counts the slots has a cost, though its states never repeat', () => {
  const counting = { start: () => 0, sends: (_, __, ready) => ready >= 2, next: (t) => t + 1 };
  const scenario = { ...BUSY, capacity: 3, discount: 0.85 };
  expectClose(
    evaluate({ ...scenario, policy: counting, maxStates: 20_000 }).cost,
    evaluate({ ...scenario, policy: threshold(2) }).cost,
  );
});

test('a cost that outgrows the discount is no number', () => {
  const scenario = { arrival: 1, service: 0, discount: 0.5, cost: (length) => 2 ** length };
  expect(evaluate({ ...scenario, policy: never() }).cost).toBeNull();
});
