import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, mean, signaling, simulate, threshold, totalCost } from '../../src/index.js';
import { policies, runs, scenarios } from '../support/arbitraries.js';
import { BUSY, collect, expectClose } from '../support/runs.js';

const flat = (value) => (Object(value) === value ? Object.values(value).flatMap(flat) : [value]);

async function expectSameEngines(options) {
  const [batch, stream] = await Promise.all(
    ['batch', 'stream'].map(async (engine) =>
      flat((await compare({ method: 'simulate', maxStates: 100, ...options, engine })).results),
    ),
  );
  expect(batch).toHaveLength(stream.length);
  batch.forEach((value, i) =>
    typeof value === 'number'
      ? expect(Math.abs(value - stream[i])).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(value)))
      : expect(value).toBe(stream[i]),
  );
}

test('the batch engine follows the path of the stream engine', async () => {
  await fc.assert(
    fc.asyncProperty(
      scenarios(0, 70),
      policies,
      fc.nat(),
      fc.boolean(),
      (scenario, policy, seed, waits) =>
        expectSameEngines({ ...scenario, policies: { policy }, seed, waits, replications: 3 }),
    ),
    runs(150),
  );
});

test.each([
  ['across blocks and batches', { ...BUSY, policies: { policy: signaling() }, slots: 20_011 }],
  ['for states that never repeat', { ...BUSY, policies: { policy: mean() }, horizon: 30_000 }],
  [
    'when the table fills up',
    { arrival: 0.9, service: 0.1, policies: { policy: threshold(3) }, horizon: 250_000 },
  ],
  [
    'with logs',
    {
      service: 0.3,
      requests: [
        [0, 0, 0, 7, 9000],
        [3, 8191, 8192],
      ],
      waits: false,
    },
  ],
])('and does so %s', (_, options) => expectSameEngines({ ...options, replications: 2 }));

test('replication 0 is the run that simulate gives for the seed', async () => {
  const scenario = { ...BUSY, horizon: 500 };
  const totals = [9, '9#1'].map(
    (seed) =>
      collect(simulate({ ...scenario, policy: signaling(), seed }).pipe(totalCost(scenario)))[0],
  );
  const { results } = await compare({
    ...scenario,
    policies: ['signaling'],
    method: 'simulate',
    seed: 9,
    replications: 2,
  });
  expectClose(results[0].cost, (totals[0] + totals[1]) / 2);
});
