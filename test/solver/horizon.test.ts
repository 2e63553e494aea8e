import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchLayers } from '../../src/exact/solver/horizon/layers.js';
import { atMost } from '../../src/exact/solver/order.js';
import { planRule } from '../../src/exact/solver/plan.js';
import {
  atLeast,
  chance,
  cooldown,
  evaluate,
  periodic,
  signaling,
  toModel,
} from '../../src/index.js';
import { runs } from '../support/arbitraries.js';
import { enumeratedOptimum } from '../support/enumerate.js';
import { expectClose, SECTION_5_3 } from '../support/runs.js';
import { horizonAnswersAreTrue, horizonBoundIsTrue, rawHorizonBound } from './properties.js';
import { answersOf, solved } from './steps.js';

test('the bounds are in order and the cost is true, after any number of steps', () =>
  fc.assert(horizonAnswersAreTrue, runs(15)));

test('the bound is above no rule, nor above the best of all rules', () =>
  fc.assert(horizonBoundIsTrue, runs(25)));

test.each([1e6, 1e12, 1e30, 1e100])('a loss cost of %d does not blur the proof', (lossCost) => {
  const scenario = {
    arrival: [0.8, 0],
    service: [0.1, 0.2],
    capacity: [2, 6],
    horizon: 5,
    cost: 'quadratic',
    lossCost,
    transferCost: 2,
  };
  const { cost, searchBound, status, policy } = solved(scenario);
  expect(status).toBe('proved');
  for (const value of [cost, searchBound, evaluate({ ...scenario, policy }).cost])
    expectClose(value, 13.329306112, 1e-10);
});

test('a bound above a cost is a fault, unless it is rounding', () => {
  expect([atMost(1, 2, 0), atMost(2 + 1e-12, 2, 0), atMost(1e-13, 0, 1e-12)]).toEqual([1, 2, 0]);
  expect(() => atMost(2 + 1e-7, 2, 0)).toThrow(/bug/);
});

test('where only two decisions count, the bound from a known start is the optimum', () => {
  const scenario = {
    arrival: 0.4,
    service: [0.7, 0.3],
    initial: [2, 1],
    cost: 'quadratic',
    transferCost: 0.2,
    horizon: 3,
  };
  const { cost, status } = solved({ ...scenario, allRules: true });
  expect(status).toBe('proved');
  expectClose(rawHorizonBound(scenario), cost, 1e-12);
  expect(cost).toBeGreaterThan(1.001 * enumeratedOptimum(scenario));
});

test('a cost need not be defined at lengths that no queue can have', () => {
  const cost = (length, t) => (length <= 2 * t ? length ** 2 : NaN);
  const scenario = { arrival: 0.4, service: 0.5, transferCost: 1, horizon: 6, cost };
  const plans = [...searchLayers(toModel(scenario), 6, Infinity)].filter(Boolean);
  expectClose(
    evaluate({ ...scenario, policy: planRule(plans.at(-1)) }).cost,
    solved(scenario).cost,
    1e-4,
  );
});

test('a discount is a list of weights', () => {
  const scenario = { ...SECTION_5_3, horizon: 6, transferCost: 0.3 };
  const weights = Array.from({ length: 6 }, (_, t) => 0.8 ** t);
  const found = solved({ ...scenario, discount: 0.8 });
  expect(found.status).toBe('proved');
  expectClose(found.cost, solved({ ...scenario, weights }).cost);
});

test('layers of nodes find a good policy long before the proof does', () => {
  const scenario = { arrival: 0.4, service: 0.5, cost: 'quadratic', transferCost: 1, horizon: 14 };
  const enough = ({ cost, searchBound }) => cost < 1.01 * searchBound;
  const found = answersOf(scenario, 3000, { enough }).at(-1);
  expect(found).toSatisfy(enough);
  expectClose(found.cost, evaluate({ ...scenario, policy: found.policy }).cost);
});

test.each([
  ['cooldown', cooldown(2)],
  ['at-least', atLeast(4)],
  ['periodic', periodic(2)],
  ['chance', chance(0.5)],
])('a plan learns from the prescription in force under %s', (_, modifier) => {
  const scenario = { ...SECTION_5_3, horizon: 6 };
  const costOf = (policy) => evaluate({ ...scenario, policy: modifier(policy) }).cost;
  // These are the first thresholds of signaling, so the plan is signaling.
  const first = { send: [[[3, Infinity]], [[3, Infinity]]], next: Array(4).fill('signaling') };
  expectClose(costOf(planRule({ start: 0, nodes: [first] })), costOf(signaling()));
  const best = solved({ ...scenario, allRules: true }, 300);
  expect(costOf(best.policy)).toBeGreaterThan(best.searchBound);
});
