import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { compare, evaluate, solve } from '../../src/index.js';
import { runs } from '../support/arbitraries.js';
import { expectClose, expectCovers, SECTION_5_3 } from '../support/runs.js';
import {
  horizonAnswersAreTrue,
  horizonBoundIsTrue,
  longRunAnswersAreTrue,
  longRunBoundIsTrue,
} from './properties.js';
import { answersOf, HARD_CASES, solved } from './steps.js';

test.each([
  ['answers over a horizon are true', horizonAnswersAreTrue, 80],
  ['the bound over a horizon is true', horizonBoundIsTrue, 300],
  ['long-run answers are true', longRunAnswersAreTrue, 80],
  ['the long-run bound is true', longRunBoundIsTrue, 80],
])('%s', (_, property, count) => fc.assert(property, runs(count)));

test.each(HARD_CASES)(
  'the long run of $scenario meets the reference',
  ({ scenario, found, oneSlotBound }) => {
    const enough = ({ cost, searchBound }) =>
      cost < 1.001 * found && searchBound > 1.003 * oneSlotBound;
    const last = answersOf(scenario, 20_000, { enough }).at(-1);
    expect(last).toSatisfy(enough);
    expect(last.cost).toBe(evaluate({ ...scenario, policy: last.policy }).cost);
  },
);

test.each([
  { arrival: 0.3, service: [0.8, 0.2] },
  { arrival: 0.4, service: 0.5, transferCost: 1 },
])('%j has a gap under 3 percent at a horizon of 30', (rates) => {
  const scenario = { ...rates, cost: 'quadratic', horizon: 30 };
  const enough = ({ cost, searchBound }) => searchBound > 0.97 * cost;
  const last = answersOf(scenario, 5000, { enough }).at(-1);
  expect(last).toSatisfy(enough);
  expectClose(last.cost, evaluate({ ...scenario, policy: last.policy }).cost);
});

test('an overloaded system with large buffers lets only one of them fill', () => {
  const scenario = { arrival: 0.6, service: 0.5, capacity: 120, lossCost: 5, transferCost: 1 };
  const enough = ({ cost, lowerBound }) => cost < 1.02 * lowerBound;
  expect(answersOf(scenario, 300, { every: 1, enough }).at(-1)).toSatisfy(enough);
});

test('the best graph of two nodes is the best of all, by enumeration', () => {
  const scenario = {
    arrival: 0.4,
    service: [0.7, 0.3],
    capacity: 2,
    cost: 'quadratic',
    lossCost: 8,
    transferCost: 0.2,
  };
  const node = (code) => ({
    from: [code % 3, Math.floor(code / 3) % 3],
    next: Math.floor(code / 9),
  });
  let least = Infinity;
  for (let code = 0; code < 144 * 144; code++) {
    const nodes = [node(code % 144), node(Math.floor(code / 144))];
    const policy = {
      start: () => 0,
      sends: (at, station, ready) => ready > nodes[at].from[station],
      next: (at, sent) => (nodes[at].next >> (sent[0] + 2 * sent[1])) & 1,
    };
    if (code % 144 >= code / 144 - 1)
      least = Math.min(least, evaluate({ ...scenario, policy }).cost);
  }
  expectClose(solved({ ...scenario, maxNodes: 2 }).cost, least);
});

test.each(['stream', 'batch'])(
  'solved policies run in the %s engine at their cost',
  async (engine) => {
    const short = { ...SECTION_5_3, horizon: 10 };
    const plan = await lastValueFrom(solve({ ...short, seconds: 100 }));
    expectClose(plan.cost, 39.45382015);
    const { scenario } = HARD_CASES[2];
    for (const [{ policy, cost }, options] of [
      [plan, { ...short, replications: 4000 }],
      [solved({ ...scenario, maxNodes: 4 }, 3000), { ...scenario, slots: 100_000 }],
    ]) {
      const { results } = await compare({
        ...options,
        policies: { policy },
        method: 'simulate',
        engine,
      });
      expectCovers(results[0], cost);
    }
  },
);
