import { take } from 'rxjs';
import { expect, test } from 'vitest';
import { evaluate, longRunCost, signaling, simulate } from '../../src/index.js';
import { collect } from '../support/runs.js';

const estimate = (run, slots) => collect(simulate(run).pipe(take(slots), longRunCost(run)))[0];

test('95% intervals cover the true cost about 95% of the time at load 0.8', () => {
  const all = Array.from({ length: 200 }, (_, seed) =>
    estimate({ arrival: 0.4, service: 0.5, policy: signaling(), seed }, 50_000),
  );
  const covered = all.filter(
    ({ interval }) => interval && interval[0] <= 3.0047885645 && 3.0047885645 <= interval[1],
  );
  expect(covered.length).toBeGreaterThanOrEqual(181);
  expect(covered.length).toBeLessThanOrEqual(198);
});

test.runIf(process.env.COVERAGE === 'all')(
  'and at load 0.9, from the shortest run that is accepted, with the rates read off the run',
  () => {
    const run = { arrival: 0.45, service: 0.5, cost: 'quadratic', policy: signaling() };
    const { cost } = evaluate(run);
    const given = Array.from({ length: 200 }, (_, seed) => {
      const records$ = simulate({ ...run, seed }).pipe(take(165_000));
      return collect(records$.pipe(longRunCost({ cost: 'quadratic' })))[0].interval;
    }).filter(Boolean);
    const covered = given.filter(([low, high]) => low <= cost && cost <= high);
    console.log(`longRunCost at load 0.9: ${covered.length}/${given.length}`);
    expect(given.length).toBeGreaterThanOrEqual(150);
    expect(covered.length).toBeGreaterThanOrEqual(0.93 * given.length);
  },
);
