import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { compare, evaluate, mean, policyNamed, signaling } from '../../src/index.js';
import { BUSY, expectClose, expectCovers } from '../support/runs.js';

const eager = () => map(({ ready }) => ready >= 2);
const width = ([low, high]) => high - low;

test('is exact where it can be, and falls back to simulation by itself', async () => {
  const { results, lowerBound, best, notes } = await compare({
    ...BUSY,
    policies: { signaling: signaling(), eager, mean: mean() },
    slots: 3000,
    maxStates: 20_000,
  });
  expect(results.map(({ method, interval }) => [method, interval !== undefined])).toEqual([
    ['exact', false],
    ['simulated', true],
    ['simulated', true],
  ]);
  expect(notes).toEqual([
    'eager: Simulated, because a controller has no exact cost.',
    expect.stringMatching(/^mean: Simulated, because [a-z][^.]+\.$/),
  ]);
  expectClose(lowerBound, 8.0601916057);
  expectClose(results[1].aboveLowerBound, results[1].cost - lowerBound);
  expect(results.find(({ policy }) => policy === best).difference).toBe(0);
});

test('marks the yardstick', async () => {
  const { results } = await compare({ arrival: 0.2, service: 0.5 });
  expect(results.map(({ policy, yardstick }) => [policy, yardstick])).toEqual([
    ['signaling', undefined],
    ['threshold:2', undefined],
    ['never', undefined],
    ['centralized', true],
  ]);
});

test('common random numbers make a difference far tighter than its costs', async () => {
  const [, row] = (
    await compare({ ...BUSY, policies: ['signaling', 'threshold:2'], method: 'simulate' })
  ).results;
  expectCovers({ cost: row.difference, interval: row.differenceInterval }, 8.4726478 - 8.0601916);
  expect(width(row.differenceInterval)).toBeLessThan(width(row.interval) / 3);
});

test.each([{}, { horizon: 50 }])('simulates until the precision is met (%j)', async (more) => {
  const options = {
    ...BUSY,
    ...more,
    policies: ['signaling'],
    method: 'simulate',
    slots: 20_000,
    replications: 20,
  };
  const [[loose], [tight]] = [
    (await compare(options)).results,
    (await compare({ ...options, precision: 0.01 })).results,
  ];
  expect(width(loose.interval) / 2).toBeGreaterThan(0.01 * loose.cost);
  expect(width(tight.interval) / 2).toBeLessThanOrEqual(0.01 * tight.cost);
});

test('gives no number for a run that is unstable, or drifts', async () => {
  const idle = () => map(() => false);
  const { results } = await compare({
    arrival: [0.6, 0.1],
    service: 0.5,
    policies: { idle },
    slots: 5000,
  });
  expect(results[0]).toMatchObject({
    cost: null,
    undetermined: true,
    advice: expect.stringContaining('drift'),
  });
  const overloaded = await compare({
    arrival: 0.5,
    service: 0.5,
    policies: { eager },
    method: 'simulate',
  });
  expect(overloaded).toMatchObject({ lowerBound: null, results: [{ cost: null, unstable: true }] });
});

test('waiting percentiles come when asked for, with intervals, beside an exact mean', async () => {
  const waitsOf = async (waits) =>
    (await compare({ ...BUSY, policies: ['never'], waits, slots: 50_000 })).results[0].waits;
  expect(await waitsOf(undefined)).toEqual({ mean: expect.closeTo(6, 8) });
  // The time in an unrouted queue is geometric with success 1/6.
  expect(await waitsOf(true)).toMatchObject({
    mean: expect.closeTo(6, 8),
    p50: 4,
    p90: 13,
    intervals: { p50: [expect.closeTo(4, 0), expect.closeTo(4, 0)] },
  });
});

test("shows a policy's own notes", async () => {
  const { notes } = await compare({ ...BUSY, horizon: 3, policies: ['signaling+chance:0.5'] });
  expect(notes).toEqual([expect.stringMatching(/^signaling\+chance:0.5: .*periodic/)]);
});

describe('at a heavy load', () => {
  const heavy = {
    ...BUSY,
    arrival: 0.48,
    policies: ['signaling'],
    method: 'simulate',
    maxStates: 100,
  };

  test('runs are lengthened, unless their length is given', async () => {
    const free = await compare({ ...heavy, replications: 4 });
    expect(free.simulation.slots).toBe(800_000);
    expectCovers(free.results[0], evaluate({ ...BUSY, arrival: 0.48, policy: signaling() }).cost);
    const fixed = await compare({ ...heavy, replications: 4, slots: 20_000 });
    expect(fixed.simulation.slots).toBe(20_000);
    expect(fixed.results[0]).toMatchObject({
      cost: null,
      advice: expect.stringMatching(/too short .* needs 250,000 or more/),
    });
  });

  test('a policy that needs more gets more, and the others keep their size', async () => {
    const { results, simulation } = await compare({
      ...heavy,
      arrival: [0.465, 0.1],
      replications: 1,
      policies: ['signaling', 'never'],
    });
    expect([results[0].slots, results[1].slots]).toEqual([200_000, undefined]);
    expect(simulation.slots).toBeGreaterThan(200_000);
    const [least, most] = ['signaling', 'never'].map(
      (name) => evaluate({ ...BUSY, arrival: [0.465, 0.1], policy: policyNamed(name) }).cost,
    );
    expectCovers(
      { cost: results[1].difference, interval: results[1].differenceInterval },
      most - least,
    );
  });

  test('runs that grow steadily, or could never be long enough, are not lengthened', async () => {
    for (const [options, advice] of [
      [{ arrival: [0.7, 0.1], policies: ['threshold:1000000'] }, /likely to be unstable/],
      [{ arrival: 0.499999 }, /too short/],
    ]) {
      const { results, simulation } = await compare({ ...heavy, replications: 1, ...options });
      expect([results[0].cost, simulation.slots]).toEqual([null, 200_000]);
      expect(results[0].advice).toMatch(advice);
    }
  });
});

describe('under a discount', () => {
  const overloaded = { arrival: 0.7, service: 0.3, discount: 0.7, policies: ['signaling'] };
  const simulated = { ...overloaded, method: 'simulate' };

  test('both methods give the same figures', async () => {
    const [[exact], [row]] = [
      (await compare(overloaded)).results,
      (await compare({ ...simulated, replications: 500 })).results,
    ];
    expectClose(exact.cost, 8.0179119381);
    expectCovers(row, exact.cost);
    expectCovers({ cost: row.transfers, interval: row.transfersInterval }, exact.transfers);
    const [{ meanLength, intervals }] = row.stations;
    expectCovers(
      { cost: meanLength, interval: intervals.meanLength },
      exact.stations[0].meanLength,
    );
  });

  test('the interval holds what the runs leave out', async () => {
    // Both queues gain a job a slot, and the sum of t / 2^t is 2.
    const certain = { ...simulated, arrival: 1, service: 0, discount: 0.5, policies: ['never'] };
    const [cut] = (await compare({ ...certain, slots: 18, replications: 2 })).results;
    expect([cut.cost < 4 - 1e-4, cut.interval[1] >= 4, cut.interval[1] < 4.001]).not.toContain(
      false,
    );
    const [short] = (await compare({ ...certain, slots: 9, replications: 2 })).results;
    expect(short).toMatchObject({ cost: null, advice: expect.stringContaining('too short') });
    const [endless] = (await compare({ ...certain, cost: (x) => 3 ** x, replications: 2 })).results;
    expect(endless).toMatchObject({ cost: null, advice: expect.stringContaining('faster than') });
  });
});

describe('with more stations, or bursts', () => {
  test.each([
    [{ stations: 3 }, 'signaling threshold:2 never probe:2* centralized*'],
    [{ arrival: { poisson: 0.4 } }, 'bracket threshold:2 never centralized*'],
    [{ arrival: { poisson: 0.4 }, capacity: 4 }, 'signaling threshold:2 never centralized*'],
  ])('the default table of %j', async (more, names) => {
    const { results } = await compare({ ...BUSY, horizon: 2, ...more });
    expect(results.map((row) => row.policy + (row.yardstick ? '*' : '')).join(' ')).toBe(names);
  });

  test.each([
    [{ horizon: 5 }, { replications: 310 }],
    [{}, { slots: 3000, replications: 7 }],
    [{}, { slots: 20_000, replications: 1 }],
  ])("each station's simulated figures agree with its exact ones (%j, %j)", async (more, size) => {
    const options = {
      ...more,
      stations: 3,
      arrival: [{ 0: 0.6, 1: 0.2, 2: 0.2 }, 0.1, 0.3],
      service: [0.4, 0.6, 0.5],
      capacity: [3, 1, 2],
      policies: ['threshold:2'],
    };
    const [exact] = (await compare(options)).results;
    const [row] = (await compare({ ...options, ...size, method: 'simulate' })).results;
    expect([exact.stations.length, exact.stations[0].intervals]).toEqual([3, undefined]);
    exact.stations.forEach((figures, station) => {
      const own = row.stations[station];
      for (const [key, value] of Object.entries(figures)) {
        expectCovers({ cost: own[key], interval: own.intervals[key] }, value);
        expect(width(own.intervals[key])).toBeLessThan(0.3);
      }
    });
  });
});

test('notes a cost outside the paper', async () => {
  const notesFor = async (polynomial) =>
    (await compare({ ...BUSY, cost: { polynomial }, horizon: 5, policies: ['never'] })).notes;
  expect(await notesFor([0, 9, -1])).toEqual([
    expect.stringContaining("paper's guarantees do not apply"),
  ]);
  expect(await notesFor([0, 9, 1])).toEqual([]);
});

test.each([
  [{ policies: { eager }, method: 'exact' }, /exact needs rules, and eager is a controller/],
  [{ policies: { eager }, engine: 'batch' }, /batch needs rules/],
  [{ policies: { broken: () => map(() => 1) } }, /^broken: station 0, slot 0/],
  [{ horizon: 5, replications: 1 }, /gives no interval/],
  [{ discount: 0.5, replications: 1 }, /with a discount gives no interval/],
  [{ stations: 3, policies: ['mean'] }, /mean.* takes two stations, not 3/],
  [
    { policies: { coin: { start: () => 0, sends: () => Math.random() < 0.5, next: () => 0 } } },
    /^coin: .*chance/,
  ],
  [{ policies: [] }, /names no policies/],
])('refuses %j', (options, message) =>
  expect(compare({ ...BUSY, ...options })).rejects.toThrow(message),
);

test('rare bursts widen an interval little, also where one station alone could not work them off', async () => {
  const scenario = {
    ...BUSY,
    arrival: { poisson: 0.3 },
    service: [0.3, 0.7],
    policies: ['centralized'],
  };
  const [exact] = (await compare(scenario)).results;
  const [{ interval }] = (await compare({ ...scenario, method: 'simulate', slots: 20_000 }))
    .results;
  expect(exact.method).toBe('exact');
  expect(interval[0]).toBeLessThan(exact.cost);
  expect(interval[1]).toBeGreaterThan(exact.cost);
  expect(interval[1]).toBeLessThan(1.15 * exact.cost);
});
