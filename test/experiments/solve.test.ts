import { setTimeout as sleep } from 'node:timers/promises';
import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { evaluate, LimitError, solve } from '../../src/index.js';
import { BUSY, expectClose } from '../support/runs.js';

const HARD = {
  arrival: 0.35,
  service: [0.7, 0.3],
  initial: [6, 0],
  cost: 'quadratic',
  transferCost: 1,
  horizon: 16,
};

test('answers only improve, and the memory limit ends the search with true bounds', async () => {
  const all = await lastValueFrom(solve({ ...HARD, megabytes: 3, seconds: 100 }).pipe(toArray()));
  all.slice(1).forEach(({ cost, searchBound }, i) => {
    expect(cost).toBeLessThanOrEqual(all[i].cost + 1e-9);
    expect(searchBound).toBeGreaterThanOrEqual(all[i].searchBound - 1e-9);
  });
  expect(all.at(-1).status).toBe('memory');
  expectClose(all.at(-1).cost, evaluate({ ...HARD, policy: all.at(-1).policy }).cost);
});

test('with no time, the answer is the best simple rule', async () => {
  expect(await lastValueFrom(solve({ ...HARD, seconds: 0 }))).toMatchObject({
    status: 'time',
    plan: { nodes: [] },
  });
  const small = { ...BUSY, capacity: 3, transferCost: 1, lossCost: 20 };
  const { status, cost, signalingCost, name } = await lastValueFrom(
    solve({ ...small, seconds: 0 }),
  );
  expect([status, cost < signalingCost, typeof name]).toEqual(['time', true, 'string']);
});

test('unsubscribing stops the search', async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  await sleep(200);
  const before = timers();
  const { status } = await lastValueFrom(solve({ ...HARD, seconds: 1000 }).pipe(take(2)));
  await sleep(200);
  expect([status, timers()]).toEqual(['searching', before]);
});

test('overload ends in an error, unless costs are discounted', async () => {
  const overloaded = { arrival: 0.7, service: 0.3 };
  await expect(lastValueFrom(solve(overloaded))).rejects.toThrow(LimitError);
  const { signalingCost } = await lastValueFrom(
    solve({ ...overloaded, discount: 0.7 }).pipe(take(1)),
  );
  expectClose(signalingCost, 8.0179119381);
});
