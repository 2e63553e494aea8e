import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { KernelPool } from '../../src/exact/wasm/kernel.js';
import { SteppedRuns } from '../../src/experiments/batch/stepped-runs.js';
import { TableRuns } from '../../src/experiments/batch/table-runs.js';
import { experimentOf } from '../../src/experiments/experiment.js';
import { inTurn, jobsOf } from '../../src/experiments/jobs.js';
import { MEASURES } from '../../src/experiments/tally.js';
import {
  beliefRule,
  compare,
  privateRule,
  signaling,
  simulate,
  totalCost,
} from '../../src/index.js';
import { toModel } from '../../src/model/scenario.js';
import { policyNamed } from '../../src/operators/policy-names.js';
import { misfitOf } from '../../src/policies/fit.js';
import { policies, runs, scenarios } from '../support/arbitraries.js';
import { BUSY, collect, expectClose } from '../support/runs.js';
import { expectOnePath, networks, played } from './batch-support.js';

const settings = fc.record({ seed: fc.nat(), waits: fc.boolean() });

/** A coin of another chance at each length, and a memory. */
const eager = privateRule({
  start: () => 0,
  observe: (_last, { arrival }) => arrival,
  chance: (arrived, ready) => ready / (ready + 3 - arrived),
});

const composed = fc.constantFrom(
  'threshold:1+chance:0.5',
  'signaling+at-least:2+cooldown:3',
  'hysteresis:3:1+chance:0.3',
  'mean+periodic:2',
  'bracket',
  eager,
  [policyNamed('threshold:2'), eager],
);

test('at two stations, the batch engine follows the path of the stream engine', () =>
  fc.assert(
    fc.asyncProperty(scenarios(0, 70), fc.oneof(policies, composed), settings, expectOnePath),
    runs(100),
  ));

test('and it does so at any number of stations, with bursts and with logs', () => {
  const names = fc.oneof(
    fc.constantFrom('signaling', 'bracket'),
    fc.constantFrom(
      'threshold:1',
      'centralized',
      'probe:2',
      'hysteresis:3:1',
      'bracket+chance:0.8',
    ),
  );
  return fc.assert(
    fc.asyncProperty(networks, names, settings, (scenario, name, options) => {
      fc.pre(misfitOf(policyNamed(name), toModel(scenario)) === null);
      return expectOnePath(scenario, name, options);
    }),
    runs(150),
  );
});

test.each([
  ['across blocks and batches', BUSY, 'signaling', { slots: 5011, waits: true }],
  ['with coins, across blocks', BUSY, eager, { slots: 5011 }],
  ['for states that never repeat', { ...BUSY, horizon: 3000 }, 'mean', { waits: true }],
  ['from queues too long for the table', { ...BUSY, initial: [70_000, 0], horizon: 9 }, 'never'],
  [
    'as queues outgrow the table',
    { arrival: 1, service: 0, initial: 32_760, horizon: 20 },
    'never',
  ],
  ['for paired ranges, across batches', { ...BUSY, stations: 7 }, 'signaling', { slots: 1100 }],
  [
    'as queues outgrow the kernel for paired ranges',
    { stations: 3, arrival: { 0: 0.5, 9000: 0.5 }, service: 0.5, horizon: 40 },
    'bracket',
  ],
  [
    'as ranges part too far for that kernel',
    { stations: 3, arrival: [{ 300: 1 }, 0, 0], service: 0.5, horizon: 9 },
    'signaling',
  ],
  [
    'with logs, across blocks',
    {
      service: 0.3,
      requests: [
        [0, 0, 0, 7, 2500],
        [3, 2047, 2047, 2048],
      ],
      horizon: 2600,
    },
    'signaling',
    { waits: true },
  ],
])('and it does so %s', (_, scenario, policy, options = {}) =>
  expectOnePath(scenario, policy, options),
);

async function expectSameBeliefs(scenario, threshold, options) {
  const [stream, stepped] = [[], []];
  const noting = (seen) =>
    beliefRule((beliefs) => (seen.push(JSON.stringify(beliefs)), threshold(beliefs)));
  await played(scenario, noting(stream), { ...options, engine: 'stream' });
  const start = vi.spyOn(TableRuns.prototype, 'start').mockReturnValue(false);
  await played(scenario, noting(stepped), options).finally(() => start.mockRestore());
  expect([...new Set(stepped)]).toEqual([...new Set(stream)]);
}

test('off the table too, a belief rule is shown the same beliefs, to the last bit', () =>
  fc.assert(
    fc.asyncProperty(scenarios(1, 40), fc.nat(2), (scenario, lead) =>
      expectSameBeliefs(scenario, ([first, second]) => [second.mean + lead, first.mean], {}),
    ),
    runs(60),
  ));

test('and so it is after an action that was rarer than a float can say', () => {
  const requests = [Array(70).fill(0), [3]];
  return expectSameBeliefs({ requests, service: 0.01, horizon: 1e9 }, () => 60, { slots: 90 });
});

test.each([
  ['a modified rule', 'threshold:2+cooldown:2', {}],
  ['a private rule', 'hysteresis:4:1', {}],
  ['a coin', eager, {}],
  ['a discount', 'signaling', { discount: 0.99 }],
  ['paired ranges', 'bracket', { stations: 5, arrival: { poisson: 0.4 } }],
])('%s runs in a kernel, and never slot by slot', async (_, policy, scenario) => {
  const take = vi.spyOn(KernelPool.prototype, 'take');
  const step = vi.spyOn(SteppedRuns.prototype, 'playTo');
  await played({ ...BUSY, ...scenario }, policy, { slots: 5000 });
  expect(take.mock.results).toEqual([{ type: 'return', value: expect.any(Object) }]);
  expect(take.mock.results[0].value).not.toBeNull();
  expect(step).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

test('jobs that overlap on one thread do not share a kernel', async () => {
  const jobs = [
    [BUSY, 'signaling'],
    [BUSY, 'threshold:3'],
    [{ ...BUSY, stations: 3 }, 'bracket'],
    [{ ...BUSY, stations: 4 }, 'signaling'],
  ].map(
    ([scenario, name]) =>
      () =>
        played(scenario, name, { slots: 400, replications: 3 }),
  );
  const inTurn = [];
  for (const job of jobs) inTurn.push(await job());
  expect(await Promise.all(jobs.map((job) => job()))).toEqual(inTurn);
});

test('a job gives the same result whether or not others have built its table', async () => {
  const experiment = experimentOf({
    ...BUSY,
    cost: { polynomial: [0.1, 0.3, 0.7] },
    policies: ['signaling+cooldown:2', 'threshold:1+chance:0.5'],
    waits: true,
  });
  const jobs = [0, 1].flatMap((policy) => jobsOf(policy, { slots: 700, replications: 3 }));
  const alone = [];
  for (const job of jobs) alone.push(...(await inTurn(experiment)([job], () => {})));
  expect(await inTurn(experiment)(jobs, () => {})).toEqual(alone);
});

test("the tally holds what the records add up to, each station's too", async () => {
  const scenario = {
    stations: 3,
    arrival: [{ 0: 0.5, 3: 0.5 }, 0.2, 0],
    service: 0.5,
    capacity: 4,
  };
  const options = {
    ...scenario,
    initial: 1,
    horizon: 200,
    policy: policyNamed('bracket'),
    seed: 1,
  };
  const records = collect(simulate(options));
  const sum = (of) => records.reduce((total, record) => total + of(record), 0);
  const all = (field) => sum((record) => record[field].reduce((a, b) => a + b));
  const lengths = records.flatMap(({ queues }) => queues);
  const { policy, seed, ...given } = options;
  const { sums, stations } = await played(given, policy, { seed, replications: 1 });
  expect(all('lost')).toBeGreaterThan(0);
  expect(Object.fromEntries(MEASURES.map((name, at) => [name, sums[at]]))).toEqual({
    cost: all('queues'),
    jobs: all('queues'),
    transfers: all('sent'),
    losses: all('lost'),
    served: all('departures'),
    longest: Math.max(...lengths),
    shortest: Math.min(...lengths),
  });
  expect([...stations]).toEqual(
    [0, 1, 2].flatMap((at) => [
      sum(({ queues }) => +(queues[at] > 0)),
      sum(({ queues }) => queues[at]),
      sum(({ lost }) => lost[at]),
    ]),
  );
});

test('a discount weighs every sum by its slot', async () => {
  const scenario = { arrival: [1, 0], service: 0, capacity: 2, discount: 0.5, lossCost: 10 };
  const { sums, stations } = await played(scenario, 'never', { slots: 4, replications: 1 });
  const [jobs, losses] = [1 / 2 + 2 / 4 + 2 / 8, 1 / 4 + 1 / 8];
  expect([...sums]).toEqual([jobs + 10 * losses, jobs, 0, losses, 0, 2, 0]);
  expect([...stations]).toEqual([1 / 2 + 1 / 4 + 1 / 8, jobs, losses, 0, 0, 0]);
});

test('a queue past 32 bits is refused, and does not wrap round', async () => {
  const scenario = { arrival: { 1_000_000: 1 }, service: 0, horizon: 3000 };
  await expect(played(scenario, 'never')).rejects.toThrow(/passed 2,000,000,000 jobs/);
});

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
    maxStates: 100,
  });
  expectClose(results[0].cost, (totals[0] + totals[1]) / 2);
});
