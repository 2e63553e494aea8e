import { take } from 'rxjs';
import { expect, test } from 'vitest';
import { longRunCost, signaling, simulate } from '../../src/index.js';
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
