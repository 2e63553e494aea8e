// How often the 95% intervals hold the exact figure. Each case prints its line of the table in
// docs/background/methods.md. With COVERAGE=all the slow cases run too, for some ten minutes.
import { expect, test } from 'vitest';
import { compare, evaluate, policyNamed } from '../../src/index.js';
import { BUSY } from '../support/runs.js';

const SEEDS = 200;
const ALL = process.env.COVERAGE === 'all';

/** An unrouted queue is empty with chance 1 − a/s, and geometric above that. */
function unrouted({ arrival, service }) {
  const ratio = (arrival * (1 - service)) / (service * (1 - arrival));
  const success = (service - arrival) / (1 - arrival); // of the geometric time in the system
  const percentile = (share) => Math.ceil(Math.log(1 - share) / Math.log(1 - success));
  return { ratio, busy: arrival / service, percentile };
}

function costOfNever(scenario, cost) {
  const { ratio, busy } = unrouted(scenario);
  let total = (1 - busy) * cost(0);
  for (let length = 1, chance = busy * (1 - ratio); chance > 1e-300; length++, chance *= ratio)
    total += chance * cost(length);
  return 2 * total;
}

/** Runs a case for each seed. `figures` gives each figure's interval and its true value. */
async function coverage(name, options, figures) {
  const tally = {};
  for (let seed = 0; seed < SEEDS; seed++) {
    // The lower bound is not under test here, and a small limit skips it.
    const { results } = await compare({ ...options, method: 'simulate', maxStates: 100, seed });
    for (const [figure, [interval, truth]] of Object.entries(figures(...results))) {
      const counts = (tally[figure] ??= { given: 0, covered: 0 });
      counts.given += +!!interval;
      counts.covered += +(!!interval && interval[0] <= truth && truth <= interval[1]);
    }
  }
  const cells = Object.entries(tally).map(([key, own]) => `${key} ${own.covered}/${own.given}`);
  console.log(`${name}: ${cells.join(', ')}`);
  return tally;
}

const exactly = (scenario, name) => evaluate({ ...scenario, policy: policyNamed(name) });

function expectHonest({ given, covered }, leastGiven = 0.9 * SEEDS, share = 0.93) {
  expect(given).toBeGreaterThanOrEqual(leastGiven);
  expect(covered).toBeGreaterThanOrEqual(share * given);
}

/** For the many lesser figures: a true 95% falls below 90% in 200 seeds once in 1,000 trials. */
const expectPlausible = (counts) => expectHonest(counts, 0.9 * SEEDS, 0.9);

test.each(ALL ? [0.8, 0.95, 0.98, 0.99] : [0.95])(
  'signaling at load %d, with the defaults',
  async (load) => {
    const scenario = { ...BUSY, arrival: load / 2 };
    const truth = exactly(scenario, 'signaling');
    const { cost, ...others } = await coverage(
      `load ${load}`,
      { ...scenario, policies: ['signaling'] },
      (row) => ({
        cost: [row.interval, truth.cost],
        transfers: [row.transfersInterval, truth.transfers],
        wait: [row.waits.intervals?.mean, truth.meanWait],
        utilization: [row.stations?.[0].intervals.utilization, load],
        length: [row.stations?.[0].intervals.meanLength, (truth.meanWait * load) / 2],
      }),
    );
    expectHonest(cost);
    Object.values(others).forEach(expectPlausible);
  },
);

test.each(
  [
    ['load 0.95, 32,000 slots, the fewest allowed', 0.475, { slots: 32_000 }, 180],
    ['load 0.95, one run of 640,000 slots', 0.475, { slots: 640_000, replications: 1 }, 180],
    ['load 0.8, 300 runs of 1,500 slots', 0.4, { slots: 1500, replications: 300 }, 180],
  ].slice(0, ALL ? 3 : 1),
)('%s', async (name, arrival, size, leastGiven) => {
  const truth = exactly({ ...BUSY, arrival }, 'signaling').cost;
  const options = { ...BUSY, arrival, ...size, policies: ['signaling'] };
  const { cost } = await coverage(name, options, (row) => ({ cost: [row.interval, truth] }));
  expectHonest(cost, leastGiven);
});

test('a linear cost at load 0.95, with the fewest slots allowed', async () => {
  const scenario = { ...BUSY, arrival: 0.475, cost: 'linear' };
  const truth = exactly(scenario, 'signaling').cost;
  const options = { ...scenario, slots: 32_000, policies: ['signaling'] };
  const { cost } = await coverage('linear cost', options, (row) => ({
    cost: [row.interval, truth],
  }));
  expectHonest(cost);
});

test.runIf(ALL)('differences and waiting percentiles, at load 0.9', async () => {
  const scenario = { ...BUSY, arrival: 0.45 };
  const difference = costOfNever(scenario, (x) => x * x) - exactly(scenario, 'signaling').cost;
  const { percentile } = unrouted(scenario);
  const tally = await coverage(
    'load 0.9, 20,000 slots',
    { ...scenario, policies: ['signaling', 'never'], slots: 20_000, waits: true },
    (_, never) => ({
      difference: [never.differenceInterval, difference],
      p50: [never.waits.intervals?.p50, percentile(0.5)],
      p95: [never.waits.intervals?.p95, percentile(0.95)],
    }),
  );
  Object.values(tally).forEach(expectPlausible);
});

test.each(ALL ? [18, 15, 12] : [15])('losses at 1e7 each, with capacity %d', async (capacity) => {
  const scenario = { ...BUSY, cost: 'linear', capacity, lossCost: 1e7 };
  const truth = exactly(scenario, 'signaling');
  const tally = await coverage(
    `capacity ${capacity}, ${(4e6 * truth.losses).toPrecision(2)} losses expected`,
    { ...scenario, policies: ['signaling'] },
    (row) => ({ cost: [row.interval, truth.cost], losses: [row.lossesInterval, truth.losses] }),
  );
  Object.values(tally).forEach((counts) => expectHonest(counts));
});

test.runIf(ALL).each([
  ['1e20 above 100 jobs', (x) => x + (x > 100 ? 1e20 : 0)],
  ['1e6 above 30 jobs', (x) => x + (x > 30 ? 1e6 : 0)],
  ['1e4 above 20 jobs', (x) => x + (x > 20 ? 1e4 : 0)],
  ['the fourth power', (x) => x ** 4],
])('a cost of %s', async (name, cost) => {
  const truth = costOfNever(BUSY, cost);
  const options = { ...BUSY, cost, policies: ['never'], slots: 50_000 };
  const tally = await coverage(name, options, (row) => ({ cost: [row.interval, truth] }));
  expectHonest(tally.cost);
});

test.each([
  ['horizon 60, 20 runs', { horizon: 60 }, 20],
  ['horizon 60, 5 runs', { horizon: 60 }, 5],
  ['horizon 30, rare losses', { horizon: 30, capacity: 7, lossCost: 1e6 }, 400],
  ['horizon 10, a rare start', { horizon: 10, initial: [0, { 0: 0.999, 60: 0.001 }] }, 400],
  ['discount 0.9, 100 runs', { discount: 0.9 }, 100],
])('%s', async (name, more, replications) => {
  const scenario = { ...BUSY, ...more };
  const truth = exactly(scenario, 'signaling');
  const tally = await coverage(
    name,
    { ...scenario, replications, policies: ['signaling'] },
    (row) => ({
      cost: [row.interval, truth.cost],
      transfers: [row.transfersInterval, truth.transfers],
    }),
  );
  expectHonest(tally.cost);
  expectPlausible(tally.transfers);
});
