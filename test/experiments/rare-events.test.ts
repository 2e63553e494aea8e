import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { compare, evaluate, never, policyNamed, threshold } from '../../src/index.js';
import { BUSY } from '../support/runs.js';

// The lower bound is not under test here, and a small limit skips it.
const simulated = async (options) =>
  (await compare({ method: 'simulate', maxStates: 100, policies: ['signaling'], ...options }))
    .results;
const EARLY = Array.from({ length: 40 }, (_, t) => (t < 8 ? 1 : 1e-9));
const SHORT = { ...BUSY, slots: 20_000, replications: 4 };

function exactly({ policies: [name] = ['signaling'], ...options }) {
  const scenario = Object.entries(options).filter(([key]) => !/slots|replications/.test(key));
  return evaluate({ ...Object.fromEntries(scenario), policy: policyNamed(name) });
}

function expectInside(value, [low, high]) {
  expect(value, `${value} against ${low} to ${high}`).toSatisfy((x) => low <= x && x <= high);
}

describe('an event that the runs never met stays in the interval', () => {
  test.each([
    ['a loss', { ...SHORT, cost: 'linear', capacity: 18, lossCost: 1e7 }],
    ['a transfer', { ...SHORT, capacity: 40, transferCost: 1e8, policies: ['threshold:30'] }],
    ['a long queue', { ...SHORT, cost: (x) => x + (x > 100 ? 1e20 : 0), policies: ['never'] }],
    ['a reward', { ...SHORT, cost: (x) => x - (x > 40 ? 1e9 : 0), policies: ['never'] }],
    ['a short queue', { ...SHORT, arrival: 0.7, capacity: 20, cost: (x) => (x === 0 ? 1e9 : x) }],
    ['an arrival', { ...BUSY, arrival: 1e-9, horizon: 20, replications: 50 }],
    ['a departure', { arrival: 0, service: 1e-9, initial: [0, 5], horizon: 9, replications: 50 }],
    [
      'a loss in a horizon',
      { ...BUSY, capacity: 9, lossCost: 1e9, horizon: 20, replications: 200 },
    ],
    [
      'a long start',
      { ...BUSY, initial: [0, { 0: 1 - 1e-5, 3000: 1e-5 }], horizon: 4, replications: 200 },
    ],
    [
      'a burst',
      {
        ...BUSY,
        arrival: [0.4, { 0: 0.6, 1: 0.4 - 1e-6, 5000: 1e-6 }],
        horizon: 4,
        replications: 200,
        policies: ['never'],
      },
    ],
    [
      'a loss in the slots that count, where later ones have many',
      {
        ...BUSY,
        arrival: 0.6,
        capacity: 6,
        lossCost: 1e9,
        horizon: 40,
        weights: EARLY,
        replications: 100,
      },
    ],
    [
      'a length in the slots that count, where later ones often have it',
      {
        ...BUSY,
        arrival: 0.6,
        cost: (x) => (x > 5 ? 1e9 : x),
        horizon: 40,
        weights: EARLY,
        replications: 100,
      },
    ],
    [
      'a length in the one slot that prices it',
      {
        ...BUSY,
        arrival: 0.6,
        cost: (x, t) => (x > 5 && t === 7 ? 1e9 : x),
        horizon: 40,
        replications: 100,
      },
    ],
    [
      'a length that is reached early',
      { ...BUSY, discount: 0.5, cost: (x) => (x > 7 ? 1e12 : x), replications: 200 },
    ],
  ])('%s', async (_, options) => {
    const [row] = await simulated(options);
    const truth = exactly(options);
    expect(row.cost).not.toBe(truth.cost);
    expectInside(truth.cost, row.interval);
    expectInside(truth.losses, row.lossesInterval);
    expectInside(truth.transfers, row.transfersInterval);
    expect(row.advice).toContain('never or hardly met');
  });

  test('and in a difference', async () => {
    const options = { ...SHORT, cost: 'linear', capacity: 26, lossCost: 1e9 };
    const [, row] = await simulated({ ...options, policies: ['signaling', 'threshold:2'] });
    const truth = exactly({ ...options, policies: ['threshold:2'] }).cost - exactly(options).cost;
    expect([row.losses, truth > 1]).toEqual([0, true]);
    expectInside(truth, row.differenceInterval);
  });

  test('but a cheap one leaves the interval as it is', async () => {
    const [[free], [cheap]] = [
      await simulated(SHORT),
      await simulated({ ...SHORT, capacity: 1000, lossCost: 10 }),
    ];
    expect(cheap.interval).toEqual(free.interval);
    expect(cheap.advice).toBeUndefined();
    expect([free.lossesInterval[1] > 0, cheap.lossesInterval[1] > 0]).toEqual([false, true]);
  });
});

test.each([
  ['is infinite', { cost: (x) => Math.exp((x * x) / 1000), policies: ['never'] }, /longer than/],
  [
    'rests on a station that never serves',
    { arrival: [0.2, 0], service: [0.5, 0], policies: ['threshold:25'] },
    /Station 1 keeps a job/,
  ],
  ['overflows', { cost: (x) => 1e306 * Math.min(x, 9) }, /largest number/],
])('a cost that %s is no number', async (_, options, advice) => {
  const [row] = await simulated({ ...SHORT, ...options });
  expect(row).toMatchObject({ cost: null, undetermined: true });
  expect(row.advice).toMatch(advice);
});

test('auto does not simulate what the exact engine knows that no run would meet', async () => {
  const { results, simulation } = await compare({
    arrival: [0.2, 0],
    service: [0.5, 0],
    policies: { pair: [threshold(25), never()] },
  });
  expect([results[0].cost, simulation]).toEqual([null, null]);
});

test('a precision stops short of the days that rare events can ask for, and says so', async () => {
  const options = { ...BUSY, capacity: 15, lossCost: 1e12, horizon: 20, replications: 20 };
  const { results, simulation } = await compare({
    ...options,
    method: 'simulate',
    policies: ['signaling'],
    precision: 0.01,
  });
  expect(simulation.replications).toBe(256 * 20);
  expect(results[0].advice).toContain('did not reach the precision');
});

describe('an interval has no width only where its figure is certain', () => {
  const widths = ({ interval, transfersInterval, lossesInterval, waits, stations }) =>
    [
      interval,
      transfersInterval,
      lossesInterval,
      ...Object.values(waits.intervals),
      ...stations.flatMap(({ intervals }) => Object.values(intervals)),
    ].map(([low, high]) => high - low);

  test('a random run that shows no spread', async () => {
    const rows = await simulated({
      arrival: 1 - 1e-12,
      service: 1,
      capacity: 5,
      horizon: 400,
      replications: 20,
      waits: true,
      policies: ['threshold:4', 'centralized'],
    });
    for (const row of rows) expect(Math.min(...widths(row))).toBeGreaterThan(0);
    expect(rows[1].differenceInterval[1]).toBeGreaterThan(0);
  });

  test('a run with no chance in it', async () => {
    const options = { arrival: 1, service: 1, initial: [3, 0], horizon: 9, replications: 2 };
    const [row] = await simulated({ ...options, waits: true });
    expect(Math.max(...widths(row))).toBe(0);
    expect(row.cost).toBe(exactly(options).cost);
  });

  test('a controller may hold a coin', async () => {
    const policies = { seldom: ({ random }) => map(() => random() < 1e-9) };
    const options = { arrival: 1, service: 1, horizon: 9, replications: 5, policies };
    expect((await simulated(options))[0].transfersInterval[1]).toBeGreaterThan(0);
  });

  test('what cannot happen, and a cost that cannot change', async () => {
    const options = { ...BUSY, horizon: 3, capacity: 3, cost: { polynomial: [2] } };
    const [row] = await simulated({ ...options, replications: 50, policies: ['never'] });
    expect(row).toMatchObject({
      interval: [12, 12],
      transfersInterval: [0, 0],
      lossesInterval: [0, 0],
    });
  });

  test('policies that have agreed so far', async () => {
    const options = { ...BUSY, horizon: 30, replications: 40 };
    const [, row] = await simulated({ ...options, policies: ['threshold:20', 'threshold:21'] });
    expect(row.difference).toBe(0);
    expect(row.differenceInterval[0]).toBeLessThan(0);
  });
});

test.each([
  [{ slots: 20_000, replications: 4 }, {}],
  [{ horizon: 3, replications: 50 }, { weights: [1e100, 1e100, 1e100] }],
])('costs near the limit scale like any others (%j)', async (size, weights) => {
  const [[small], [large]] = [
    await simulated({ ...BUSY, ...size }),
    await simulated({ ...BUSY, ...size, ...weights, cost: (x) => 1e200 * x * x }),
  ];
  const scale = 1e200 * (weights.weights?.[0] ?? 1);
  expect(large.interval.map((end) => end / scale)).toEqual(
    small.interval.map((end) => expect.closeTo(end, 8)),
  );
});
