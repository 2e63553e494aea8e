import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/exact/budget.js';
import { Relaxation } from '../../src/exact/solver/bound/relaxation.js';
import { cooldown, evaluate, policyNamed, toModel } from '../../src/index.js';
import { runs } from '../support/arbitraries.js';
import { BUSY, expectClose, recordsOf } from '../support/runs.js';
import {
  longRunAnswersAreTrue,
  longRunBoundIsTrue,
  rawHorizonBound,
  rawLongRunBound,
} from './properties.js';
import { answersOf, HARD_CASES, solved } from './steps.js';

const LIGHT = HARD_CASES[2];

describe('the bound', () => {
  test('is above no rule, however its window cuts the queues', () =>
    fc.assert(longRunBoundIsTrue, runs(8)));

  test('with the lengths known in every slot is the reference value', () => {
    const relaxation = new Relaxation(toModel(LIGHT.scenario), [20, 20]);
    for (let round = 0; round < 10; round++) {
      relaxation.improve();
      relaxation.evaluate(new Budget());
    }
    expect(relaxation.improve().bound).toBeCloseTo(LIGHT.oneSlotBound, 5);
  });

  test('allows for a cost that falls past its window', () => {
    const scenario = { arrival: 0.9, service: 0.2, capacity: 40, cost: (x) => (x < 30 ? x : 0) };
    const cost = evaluate({ ...scenario, policy: policyNamed('never') }).cost;
    expect(cost).toBeLessThan(1e-6);
    expect(rawLongRunBound(scenario, 400)).toBeLessThanOrEqual(cost);
  });

  test('is none for a cost that falls without end', () => {
    expect(rawLongRunBound({ ...BUSY, cost: { polynomial: [0, 1, -1e-9] } }, 400)).toBe(-Infinity);
  });

  test('under a strong discount is that of a long horizon', () => {
    const scenario = { ...BUSY, capacity: 5, initial: [1, 2], transferCost: 0.1, discount: 0.3 };
    expectClose(
      rawLongRunBound(scenario, 400),
      rawHorizonBound({ ...scenario, horizon: 24 }),
      2e-3,
    );
  });
});

test('each answer has its exact cost, and the last loses to no simple rule', () =>
  fc.assert(longRunAnswersAreTrue, runs(3)));

test("in the paper's model the first answer is signaling, proved", () => {
  for (const scenario of [BUSY, { ...BUSY, initial: [0, 6] }, { ...BUSY, discount: 0.9 }]) {
    const found = solved(scenario, 0);
    expect(found).toMatchObject({
      status: 'proved',
      name: 'signaling',
      plan: { start: 'signaling' },
    });
    expectClose(found.cost, scenario.discount ? 29.137910004 : 8.0601916057);
  }
});

test('where one station never serves, only it sends', () => {
  const found = solved({ arrival: [0, 0.3], service: [0.5, 0], transferCost: 0.3, maxNodes: 1 });
  expect(found).toMatchObject({ status: 'proved', graph: [{ thresholds: [null, 1] }] });
  expectClose(found.cost, (0.3 * 0.7) / (0.5 - 0.3) + 0.3 * 0.3);
});

describe('a graph', () => {
  const { scenario } = LIGHT;
  let known;
  const enough = ({ cost }) => cost < 1.001 * LIGHT.found;
  const found = () => (known ??= answersOf({ ...scenario, maxNodes: 8 }, 5000, { enough }).at(-1));

  test('comes near the reference cost, within its limit of nodes', () => {
    expect(found()).toSatisfy(enough);
    expect(found().graph.length).toBeLessThanOrEqual(8);
  });

  test('is the table that the policy follows, for the share of time that it says', () => {
    const { graph, policy } = found();
    const slots = 20_000;
    const visits = graph.map(() => 0);
    let node = 0;
    const wrong = recordsOf({ ...scenario, policy, horizon: slots }).filter(({ ready, sent }) => {
      const { thresholds, next } = graph[node];
      visits[node]++;
      node = next[sent[0] + 2 * sent[1]];
      return thresholds.some(
        (from, station) => sent[station] !== Number(ready[station] >= (from ?? Infinity)),
      );
    });
    expect(wrong).toEqual([]);
    graph.forEach(({ share }, node) =>
      expect(Math.abs(visits[node] / slots - share)).toBeLessThan(0.02),
    );
  });

  test('has an exact cost under a modifier', () => {
    const { cost, transfers } = evaluate({ ...scenario, policy: cooldown(2)(found().policy) });
    expect(cost).toBeGreaterThan(found().cost);
    expect(transfers).toBeLessThan(evaluate({ ...scenario, policy: found().policy }).transfers);
  });
});

test.each([
  [{ arrival: 0.5 }, /^unstable: The queues grow without bound/],
  [{ stations: 3 }, /stations: solve takes two stations, not 3/],
  [{ arrival: { poisson: 0.2 } }, /arrival: solve takes no bursts/],
  [{ allRules: true }, /allRules: needs a horizon/],
  [{ maxNodes: 2, horizon: 5 }, /maxNodes: limits a long-run policy/],
  [{ maxNodes: 0 }, /maxNodes: .*1 to 200/],
  [{ maxNodes: 201 }, /maxNodes: .*1 to 200/],
])('%j is refused by name', (change, message) => {
  expect(() => solved({ ...BUSY, ...change })).toThrow(message);
});
