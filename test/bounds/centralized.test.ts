import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/exact/budget.js';
import { centralizedOptimum } from '../../src/exact/centralized/optimum.js';
import { centralized, evaluate, lowerBound, never, toModel } from '../../src/index.js';
import { BUSY, expectClose } from '../support/runs.js';
import { bracketed } from './value-iteration.js';

const boundOf = (scenario) => lowerBound(scenario).cost;
const costOf = (scenario, policy = centralized()) => evaluate({ ...scenario, policy }).cost;
const UNDETERMINED = { cost: null, undetermined: true };

describe('over a horizon', () => {
  test('losses at a buffer far from the start', () => {
    const scenario = { arrival: 0.6, service: 0.5, capacity: 100, horizon: 1000 };
    expectClose(boundOf({ ...scenario, cost: { polynomial: [0] }, lossCost: 1 }), 15.2360167);
  });

  test('a cost that starts far from the start', () => {
    const cost = (x) => Math.max(0, x - 60);
    expectClose(boundOf({ arrival: 0.8, service: 0.5, horizon: 300, cost }), 3245.23957);
  });

  test('a cost that starts late in time', () => {
    const scenario = { ...BUSY, horizon: 200, cost: (x, t) => (t === 150 ? 2 ** x : 0) };
    expectClose(boundOf(scenario), costOf(scenario));
  });

  test('a cost is not asked for lengths that cannot occur', () => {
    const cost = (x) => [0, 1, 4, 9, 16][x];
    expect(boundOf({ ...BUSY, horizon: 3, cost })).toBe(boundOf({ ...BUSY, horizon: 3 }));
    expect(() => boundOf({ ...BUSY, horizon: 9, cost })).toThrow(
      /^cost: gave undefined at length 5/,
    );
  });

  test('no slots cost nothing', () => {
    expect(lowerBound({ ...BUSY, initial: 3, horizon: 0 })).toEqual({ cost: 0, error: 0 });
  });
});

describe('in the long run', () => {
  test.each([
    { arrival: 0.4, service: [0.7, 0.3], cost: 'quadratic', capacity: 14, transferCost: 1 },
    { arrival: 0.8, service: 0.5, capacity: 12 },
    { arrival: [1, 0.8], service: [0.6, 0], capacity: 9, cost: (x) => Math.min(x, 4), lossCost: 6 },
  ])('lies where value iteration puts it: %j', (scenario) => {
    const [low, high] = bracketed(scenario);
    expectClose(boundOf(scenario), low);
    expectClose(boundOf(scenario), high);
  });

  test.each([
    [{ ...BUSY, transferCost: 1 }, 8.22278],
    [{ ...BUSY, service: [0.7, 0.3] }, 6.49888],
    [{ arrival: 0.3, service: 0.5, transferCost: 0.5 }, 1.5764],
  ])('unlimited buffers are the limit of large ones: %j', (scenario, known) => {
    expectClose(boundOf(scenario), known, 2e-6);
    expectClose(boundOf(scenario), boundOf({ ...scenario, capacity: 44, lossCost: 1e4 }));
  });

  test('policy iteration ends in overload, where jobs are best thrown at a full buffer', () => {
    const scenario = { arrival: 0.8, service: 0.5, capacity: 50 };
    expectClose(boundOf(scenario), 49.96027596);
  });

  test.each([0.2, [0.6, 0.1], [1, 0]])(
    'the chain on the total is the optimum at arrival %j',
    (arrival) => {
      const scenario = { ...BUSY, arrival, service: 0.6, initial: [0, 9] };
      expectClose(boundOf(scenario), centralizedOptimum(toModel(scenario), new Budget()).cost);
    },
  );

  test('near full load the mean total is that of one queue with both servers', () => {
    const [arrival, service] = [0.4999, 0.5];
    const variance = 2 * (arrival * (1 - arrival) + service * (1 - service));
    expectClose(boundOf({ arrival, service }), variance / (4 * (service - arrival)), 1e-3);
  });

  test('a step past the first cut is priced', () => {
    const scenario = { ...BUSY, cost: (x) => x + 1e20 * Math.max(0, x - 60) };
    expect(boundOf(scenario)).toBeGreaterThan(1.001 * boundOf({ ...BUSY, cost: 'linear' }));
    expectClose(boundOf(scenario), costOf(scenario));
    expectClose(centralizedOptimum(toModel(scenario), new Budget()).cost, costOf(scenario));
  });

  test('a costly loss past the first cut is priced', () => {
    const scenario = { arrival: 0.3, service: 0.5, capacity: 30, lossCost: 1e24 };
    expect(boundOf(scenario)).toBeGreaterThan(1.001 * boundOf({ ...scenario, capacity: null }));
    expectClose(boundOf(scenario), costOf(scenario));
  });

  test('a loss too rare for a number is no obstacle', () => {
    const scenario = { arrival: 1e-6, service: 0.5, transferCost: 1e12, lossCost: 1e12 };
    expectClose(boundOf({ ...scenario, capacity: 50 }), costOf(scenario, never()));
  });

  test.each([0, 1])('an exploding cost has none, at a transfer cost of %d', (transferCost) => {
    const cost = (x) => Math.exp((x * x) / 1000);
    expect(lowerBound({ ...BUSY, cost, transferCost })).toMatchObject(UNDETERMINED);
  });

  test('a cost that falls for good has none', () => {
    expect(lowerBound({ ...BUSY, cost: (x) => (x < 60 ? 1 : 0) })).toMatchObject(UNDETERMINED);
  });

  test('where holding is free, nothing is sent', () => {
    const scenario = { arrival: [0.5, 0.3], service: [0.2, 1], transferCost: 1 };
    expect(lowerBound({ ...scenario, cost: { polynomial: [3] } })).toEqual({ cost: 6, error: 0 });
  });

  test('certain events keep the start', () => {
    expectClose(
      boundOf({ arrival: 1, service: 1, initial: [0, 10], cost: 'quadratic' }),
      5 * 5 + 6 * 6,
    );
    expectClose(
      boundOf({ arrival: 0, service: 0, initial: [0, 41], cost: 'quadratic' }),
      20 * 20 + 21 * 21,
    );
  });
});

describe('with a discount', () => {
  test('is what signaling costs from an equal start, in overload too', () => {
    expectClose(boundOf({ ...BUSY, discount: 0.9 }), 29.137910004);
    expectClose(boundOf({ arrival: 0.7, service: 0.3, discount: 0.7 }), 8.0179119381);
  });

  test.each([
    { ...BUSY, initial: [{ 0: 0.5, 9: 0.5 }, 2], transferCost: 1 },
    { ...BUSY, arrival: 0.8, transferCost: 1 },
    { ...BUSY, initial: [0, 2000] },
    { ...BUSY, arrival: { 0: 0.9, 3: 0.1 }, service: [0.6, 0.3] },
    { ...BUSY, cost: { polynomial: [0, -1] } },
  ])('is the limit of long horizons: %j', (scenario) => {
    const endless = boundOf({ ...scenario, discount: 0.6 });
    expectClose(endless, boundOf({ ...scenario, discount: 0.6, horizon: 70 }));
    expectClose(endless, boundOf({ ...scenario, discount: 0.6, horizon: 1e10 }));
  });
});

test.each([{}, { horizon: 9 }, { discount: 0.9 }, { stations: 3 }, { transferCost: 1 }])(
  'a sum that overflows is no number: %j',
  (rest) => {
    expect(lowerBound({ ...BUSY, cost: () => 1e308, ...rest })).toMatchObject(UNDETERMINED);
  },
);

test('past maxStates there is none', () => {
  const heavy = { arrival: 0.49, service: 0.5, transferCost: 1 };
  expect(lowerBound({ ...heavy, maxStates: 1000 })).toMatchObject(UNDETERMINED);
});
