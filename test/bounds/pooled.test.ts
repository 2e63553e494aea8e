import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lowerBound } from '../../src/index.js';
import { product, sum, upTo } from '../differential/system.js';
import { BUSY, expectClose } from '../support/runs.js';

const { stationsSimulated } = JSON.parse(
  readFileSync(new URL('../extensions.json', import.meta.url), 'utf8'),
);

const boundOf = (scenario) => lowerBound(scenario).cost;

test.each(stationsSimulated)('meets the reference value $lowerBound', (expected) => {
  expectClose(boundOf(expected.scenario), expected.lowerBound);
});

test('over a horizon it is the cost of spreading the jobs after every slot', () => {
  const [arrival, service, weights] = [[0.9, 0.2, { 0: 0.5, 2: 0.5 }], 0.6, [1, 0, 2, 3]];
  const cost = (x, t) => (t + 1) * x * x;
  const laws = arrival.map((law) => Object.entries(law > 0 ? { 0: 1 - law, 1: law } : law));
  const from = (t, total) => {
    const queues = upTo(3).map((i) => Math.floor((total + i) / 3));
    const here = weights[t] * 0.9 ** t * sum(queues.map((x) => cost(x, t)));
    if (t === 3) return here;
    const leaving = queues.filter(Boolean).map(() => [
      [-1, service],
      [0, 1 - service],
    ]);
    const next = new Map();
    for (const [changes, chance] of product([...laws, ...leaving])) {
      const later = total + sum(changes.map(Number));
      next.set(later, (next.get(later) ?? 0) + chance);
    }
    return here + sum([...next].map(([later, chance]) => chance * from(t + 1, later)));
  };
  const initial = [{ 0: 0.25, 4: 0.75 }, 1, 0];
  expectClose(
    boundOf({ stations: 3, arrival, service, cost, weights, initial, horizon: 4, discount: 0.9 }),
    0.25 * from(0, 1) + 0.75 * from(0, 5),
  );
});

test('a long horizon adds the long-run cost in each slot', () => {
  const scenario = { ...BUSY, stations: 8 };
  const [first, second] = [1e6, 2e6].map((horizon) => boundOf({ ...scenario, horizon }));
  expectClose((second - first) / 1e6, boundOf(scenario));
});

test.each([0.3, 0.8])(
  'a discounted sum is the limit of long horizons, at arrival %d',
  (arrival) => {
    const scenario = { ...BUSY, stations: 5, arrival, initial: [9, 0, 0, 0, 1] };
    for (const [discount, horizon] of [
      [0.8, 200],
      [0.98, 1600],
    ])
      expectClose(boundOf({ ...scenario, discount }), boundOf({ ...scenario, discount, horizon }));
  },
);

test('at 1,024 stations hardly a job waits, and Little’s law gives the cost', () => {
  expectClose(boundOf({ ...BUSY, stations: 1024 }), (1024 * 0.4) / 0.5);
});

test.each([
  [{ arrival: 1, service: 1, initial: [0, 0, 1] }, 3],
  [{ arrival: 1, service: 1, initial: [0, 0, 7] }, 17],
  [{ arrival: 0, service: 0, initial: [0, 0, 7] }, 17],
  [{ arrival: 0, service: 0.5, initial: 9 }, 0],
  [{ arrival: [1, 1, 0], service: 1 }, 2],
])('certain events: %j', (scenario, cost) => {
  expectClose(boundOf({ ...BUSY, stations: 3, ...scenario }), cost);
});

test.each([
  [{ service: [0.5, 0.5, 0.6] }, /equal service/],
  [{ events: 'exclusive' }, /independent events/],
  [{ capacity: [null, null, 900] }, /unlimited capacity/],
  [{ cost: (x) => Math.min(x, 3000) }, /convex/],
  [{ cost: { polynomial: [0, 1, -1e-9] } }, /convex/],
  [{ cost: (x, t) => (t === 7 ? -x : x), horizon: 20 }, /convex/],
  [{ cost: (x) => Math.exp((x * x) / 100) }, /no finite number|grows faster/],
])('there is none for %j', (rest, advice) => {
  expect(lowerBound({ ...BUSY, stations: 3, ...rest })).toEqual({
    cost: null,
    undetermined: true,
    advice: expect.stringMatching(advice),
  });
});

test('overload is unstable', () => {
  expect(lowerBound({ ...BUSY, stations: 3, arrival: [0.9, 0.4, 0.2] }).unstable).toBe(true);
});
