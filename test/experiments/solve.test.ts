import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { compare, evaluate, lowerBound, never, signaling, solve } from '../../src/index.js';
import { rules, runs, scenarios } from '../support/arbitraries.js';
import { expectClose, expectCovers, SECTION_5_3 } from '../support/runs.js';

const HARD = {
  arrival: 0.35,
  service: [0.7, 0.3],
  initial: [6, 0],
  cost: 'quadratic',
  transferCost: 1,
  horizon: 40,
};

test('the bounds are in order and the cost is true, at any time limit', async () => {
  await fc.assert(
    fc.asyncProperty(
      scenarios(0, 9),
      fc.constantFrom(0, 0.002, 0.05),
      fc.boolean(),
      async (scenario, seconds, allRules) => {
        for (const found of await lastValueFrom(
          solve({ ...scenario, seconds, allRules }).pipe(toArray()),
        )) {
          expectClose(found.cost, evaluate({ ...scenario, policy: found.policy }).cost);
          expectClose(found.lowerBound, lowerBound(scenario).cost);
          expect(found.lowerBound).toBeLessThanOrEqual(found.searchBound);
          expect(found.searchBound).toBeLessThanOrEqual(found.cost);
          for (const policy of [signaling(), never()])
            expect(found.cost).toBeLessThanOrEqual(evaluate({ ...scenario, policy }).cost + 1e-9);
        }
      },
    ),
    runs(60),
  );
});

test('no rule beats the search bound over all rules', async () => {
  await fc.assert(
    fc.asyncProperty(
      scenarios(1, 3),
      fc.array(rules, { minLength: 8 }),
      async (scenario, rivals) => {
        const { searchBound } = await lastValueFrom(
          solve({ ...scenario, allRules: true, seconds: 0.3 }),
        );
        for (const policy of rivals)
          expect(evaluate({ ...scenario, policy }).cost).toBeGreaterThanOrEqual(searchBound - 1e-9);
      },
    ),
    runs(40),
  );
});

test('a solved policy runs as two separate controllers at its cost', async () => {
  const scenario = { ...SECTION_5_3, horizon: 10 };
  const { policy, cost } = await lastValueFrom(solve({ ...scenario, seconds: 100 }));
  expectClose(cost, 39.45382015);
  const { results } = await compare({
    ...scenario,
    policies: { policy },
    method: 'simulate',
    engine: 'stream',
    replications: 4000,
  });
  expectCovers(results[0], cost);
});

test('answers only improve, and the memory limit ends the search with true bounds', async () => {
  const all = await lastValueFrom(solve({ ...HARD, megabytes: 20, seconds: 100 }).pipe(toArray()));
  all.slice(1).forEach(({ cost, searchBound }, i) => {
    expect(cost).toBeLessThanOrEqual(all[i].cost + 1e-9);
    expect(searchBound).toBeGreaterThanOrEqual(all[i].searchBound - 1e-9);
  });
  expect(all.at(-1).status).toBe('memory');
  expectClose(all.at(-1).cost, evaluate({ ...HARD, policy: all.at(-1).policy }).cost);
});

test('unsubscribing stops the search', async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  await sleep(200);
  const before = timers();
  const { status } = await lastValueFrom(solve({ ...HARD, seconds: 1000 }).pipe(take(2)));
  await sleep(200);
  expect([status, timers()]).toEqual(['searching', before]);
});
