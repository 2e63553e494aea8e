// The Azure LLM inference traces of 2023 (CC BY 4.0), which are not part of the project.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { tacitJson } from '../support/processes.js';
import { expectCovers } from '../support/runs.js';

const SCENARIO = join(ROOT, '../shared/traces/azure.yaml');

test.skipIf(!existsSync(SCENARIO))('real logs give the known counts and costs', async () => {
  const command = ['compare', SCENARIO, '--policy', 'never,signaling'];
  const { doors, horizon, lowerBound, results } = await tacitJson(command);
  expect({ doors, horizon, lowerBound }).toEqual({
    doors: [
      { requests: 19_366, firstEntry: 0, lastEntry: 70_034, waited: 3671, longestWait: 4 },
      { requests: 8819, firstEntry: 1545, lastEntry: 70_264, waited: 5392, longestWait: 218 },
    ],
    horizon: 70_265,
    lowerBound: null,
  });
  const simulated = (await tacitJson([...command, '--method', 'simulate'])).results;
  [29_355_155.2, 2_663_843.7].forEach((cost, i) => {
    expect(Math.abs(results[i].cost - cost)).toBeLessThanOrEqual(0.05);
    expect(results[i].waits.p99).toBeGreaterThan(results[i].waits.p50);
    expectCovers(simulated[i], cost);
  });
});

test.skipIf(!existsSync(SCENARIO))('they run in bursts under bracket', async () => {
  const { doors, horizon, results } = await tacitJson([
    'compare',
    SCENARIO,
    '--no-door',
    '--policy',
    'never,bracket',
  ]);
  expect(doors).toMatchObject([
    { requests: 19_366, firstEntry: 0, waited: 0 },
    { requests: 8819, firstEntry: 1545, waited: 0 },
  ]);
  expect(horizon).toBe(doors[1].lastEntry + 1);
  const [never, bracket] = results;
  // Jobs that enter sooner can only add to the cost of never sending.
  expect(never.cost).toBeGreaterThan(29_355_155.2);
  expect(bracket.cost).toBeLessThan(never.cost / 2);
});
