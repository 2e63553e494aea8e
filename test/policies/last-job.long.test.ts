// What the policy guide says of signaling+at-least:2.
import { expect, test } from 'vitest';
import { evaluate, policyNamed, signaling } from '../../src/index.js';
import { BUSY, expectClose, recordsOf } from '../support/runs.js';

const thrifty = policyNamed('signaling+at-least:2');
const COSTS = [
  'linear',
  'quadratic',
  { polynomial: [0, 1, 0, 0.5] },
  (length) => Math.max(0, length - 3),
];
const GRID = [0.1, 0.5, 0.9].flatMap((service) =>
  [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95].map((load) => ({ service, arrival: load * service })),
);

test.each(GRID)('it costs what signaling does, with fewer transfers, at %j', (rates) => {
  for (const cost of COSTS) {
    for (const more of [{}, { initial: [0, 6] }, { initial: 3, horizon: 40 }]) {
      const [own, other] = [thrifty, signaling()].map((policy) =>
        evaluate({ ...rates, cost, ...more, policy }),
      );
      expectClose(own.cost, other.cost);
      expect(own.transfers).toBeLessThan(other.transfers);
    }
  }
});

test('with unequal service it costs more', () => {
  const costs = [thrifty, signaling()].map(
    (policy) => evaluate({ ...BUSY, service: [0.7, 0.3], policy }).cost,
  );
  expect(costs.map((cost) => cost.toFixed(2))).toEqual(['7.40', '7.20']);
});

test('from an empty start one integer gives its very path', () => {
  const oneInteger = {
    start: () => 0,
    sends: (level, _station, ready) => ready >= Math.max(2, level + 1),
    next: (level, [a, b]) => (level === 0 ? Math.min(a + b, 1) : level + a + b - 1),
  };
  for (const arrival of [0.1, 0.4, 0.49, 0.8]) {
    const run = { ...BUSY, arrival, horizon: 20_000 };
    expect(recordsOf({ ...run, policy: oneInteger })).toEqual(
      recordsOf({ ...run, policy: thrifty }),
    );
  }
});
