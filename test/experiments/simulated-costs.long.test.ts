import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare, evaluate } from '../../src/index.js';
import extensions from '../extensions.json';
import reference from '../reference.json';
import { policies, runs, scenarios } from '../support/arbitraries.js';
import { BUSY, expectCovers } from '../support/runs.js';

// The lower bound is not under test here, and a small limit skips it.
const simulated = async (options) =>
  (await compare({ method: 'simulate', maxStates: 100, ...options })).results;

describe.each([
  { engine: 'stream', slots: 15_000, replications: 1000 },
  { engine: 'batch', slots: 500_000, replications: 5000 },
])('the $engine engine meets the reference', ({ engine, slots, replications }) => {
  const belowHeavy = reference.longRun.filter(({ scenario }) => !(scenario.arrival > 0.45));
  test.each([...reference.finiteHorizon, ...belowHeavy])('$name', async ({ scenario, cost }) => {
    const size = scenario.horizon ? { replications } : { slots };
    for (const row of await simulated({
      ...scenario,
      ...size,
      engine,
      policies: Object.keys(cost),
    }))
      expectCovers(row, cost[row.policy]);
  });
});

describe.each([
  { engine: 'stream', slots: 4000, replications: 500 },
  { engine: 'batch', slots: 50_000, replications: 5000 },
])('the $engine engine meets the extensions', ({ engine, slots, replications }) => {
  const cases = ['composed', 'discounted', 'stations'].flatMap((kind) =>
    extensions[kind].map((own, i) => ({ ...own, name: `${kind} ${i}` })),
  );
  test.each(cases)('$name', async ({ scenario, cost, transfers }) => {
    const size = scenario.horizon || scenario.discount ? { replications } : { slots };
    const policies = Object.keys(cost);
    for (const row of await simulated({ ...scenario, ...size, engine, policies })) {
      expectCovers(row, cost[row.policy]);
      if (!transfers) continue;
      expectCovers({ cost: row.transfers, interval: row.transfersInterval }, transfers[row.policy]);
    }
  });
});

test.each(extensions.stationsSimulated)(
  'the simulated reference is met within the intervals, for $scenario',
  async ({ scenario, perStation }) => {
    const { stations } = scenario;
    const policies = Object.keys(perStation);
    const slots = Math.max(2400, Math.round(120_000 / stations));
    for (const row of await simulated({ ...scenario, policies, slots })) {
      const { cost, plusMinus, transfers } = perStation[row.policy];
      const reach = (row.interval[1] - row.interval[0]) / 2 / stations;
      // Half as much again as the two intervals together, which is about three standard errors.
      expect(Math.abs(row.cost / stations - cost), row.policy).toBeLessThanOrEqual(
        1.5 * Math.hypot(reach, plusMinus),
      );
      expect(Math.abs(row.transfers / stations - transfers), row.policy).toBeLessThan(0.005);
    }
  },
);

test('exact and simulated costs agree for random rules', async () => {
  await fc.assert(
    fc.asyncProperty(scenarios(1, 6), policies, async (scenario, policy) => {
      const [row] = await simulated({ ...scenario, policies: { policy }, replications: 1500 });
      expectCovers(row, evaluate({ ...scenario, policy }).cost);
    }),
    runs(50),
  );
});

test.each([
  ['the long run', { ...BUSY, slots: 20_000 }, 8.0601916057],
  ['a horizon', { ...BUSY, initial: 2, horizon: 60, replications: 400 }, 445.52657383],
])(
  'across 200 seeds, about 19 in 20 intervals cover the true cost of %s',
  async (_, scenario, cost) => {
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const [{ interval }] = await simulated({ ...scenario, policies: ['signaling'], seed });
      if (interval[0] <= cost && cost <= interval[1]) covered++;
    }
    // A true 95% falls outside these bounds about once in 200 trials.
    expect(covered).toBeGreaterThanOrEqual(181);
    expect(covered).toBeLessThanOrEqual(198);
  },
);
