import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate, policyNamed } from '../../src/index.js';
import { digestOf } from '../../src/node/digest.js';
import { loadPolicy, savePolicy } from '../../src/node/index.js';
import { folderWith, ROOT } from '../support/files.js';
import { BUSY, expectClose } from '../support/runs.js';
import { HARD_CASES, solved } from './steps.js';

const STORED = join(ROOT, 'test/fixtures/policy-v2.json');
const SMALL = { ...BUSY, capacity: 3, transferCost: 1, lossCost: 20 };

function saved(solution, scenario) {
  const path = join(folderWith(), 'best.json');
  savePolicy(path, solution, scenario);
  return path;
}

test.each([
  [{ horizon: 4 }, 1],
  [{ horizon: 4, discount: 0.9 }, 2],
  [{}, 2],
  [{ discount: 0.9 }, 2],
])('with %j a policy is saved as version %d, and costs what was found', async (change, version) => {
  const scenario = { ...SMALL, ...change };
  const solution = solved(scenario, 600);
  const path = saved(solution, scenario);
  expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(version);
  expectClose(
    evaluate({ ...scenario, policy: await loadPolicy(path, scenario) }).cost,
    solution.cost,
  );
});

test('a modified rule keeps its modifiers', async () => {
  const plan = { start: 'signaling', nodes: [], modifiers: ['at-least:2', 'cooldown:1'] };
  const policy = await loadPolicy(saved({ ...solved(SMALL, 0), plan }, SMALL), SMALL);
  const named = policyNamed('signaling+at-least:2+cooldown:1');
  expect(evaluate({ ...SMALL, policy }).cost).toBe(evaluate({ ...SMALL, policy: named }).cost);
});

test('a file of version 2 opens', async () => {
  const { scenario } = HARD_CASES[2];
  const { cost } = JSON.parse(readFileSync(STORED, 'utf8'));
  expectClose(evaluate({ ...scenario, policy: await loadPolicy(STORED, scenario) }).cost, cost);
});

test.each([
  [{ discount: 0.9 }, /discount is none, not 0.9/],
  [{ horizon: 9 }, /horizon is none, not 9/],
  [{ arrival: { 0: 0.85, 2: 0.15 } }, /different scenario/],
  [{ stations: 3 }, /a saved policy takes two stations, not 3/],
])('it is refused with %j', (change, message) =>
  expect(loadPolicy(STORED, { ...HARD_CASES[2].scenario, ...change })).rejects.toThrow(message),
);

test('an unknown modifier is damage', async () => {
  const content = JSON.parse(readFileSync(STORED, 'utf8'));
  delete content.checksum;
  content.plan.modifiers = ['faster:2'];
  const path = join(folderWith(), 'best.json');
  writeFileSync(path, JSON.stringify({ ...content, checksum: digestOf(content) }));
  await expect(loadPolicy(path)).rejects.toThrow(/damaged: plan.modifiers is wrong/);
});
