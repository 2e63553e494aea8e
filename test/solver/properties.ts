// Properties of the solver on random problems. The quick and the long tests run them.
import fc from 'fast-check';
import { expect } from 'vitest';
import { Budget } from '../../src/exact/budget.js';
import { longRunBounds } from '../../src/exact/solver/bound/long-run.js';
import { Meter } from '../../src/exact/solver/horizon/meter.js';
import { ValueTables } from '../../src/exact/solver/horizon/value-tables.js';
import { evaluate, lowerBound, never, policyNamed, signaling, toModel } from '../../src/index.js';
import { rules, scenarios } from '../support/arbitraries.js';
import { expectClose } from '../support/runs.js';
import { answersOf, solved } from './steps.js';

const costOf = (scenario, policy) => evaluate({ ...scenario, policy, maxStates: 20_000 }).cost;

function expectAtMost(low, high) {
  expect(low).toBeLessThanOrEqual(high + 1e-9 * Math.abs(high) + 1e-11);
}

/** With prices twelve orders apart, and a discount. */
const cornered = (minHorizon, maxHorizon) =>
  fc
    .tuple(
      scenarios(minHorizon, maxHorizon),
      fc.constantFrom({}, {}, { lossCost: 1e12 }, { transferCost: 1e12 }, { transferCost: 1e-12 }),
      fc.constantFrom({}, {}, { discount: 0.6 }),
    )
    .map((parts) => Object.assign({}, ...parts));

const rate = fc.constantFrom(0, 0.05, 0.2, 0.3, 0.5, 0.5, 0.9, 1);

const withoutHorizon = (capacity) =>
  fc.record({
    arrival: fc.tuple(rate, rate),
    service: fc.tuple(rate, rate),
    initial: fc.tuple(fc.nat(1), fc.constantFrom(0, 1, { 0: 0.5, 1: 0.5 })),
    capacity: fc.tuple(capacity, capacity),
    cost: fc.constantFrom('linear', 'quadratic', (x) => (x < 3 ? 2 : x < 30 ? x - 3 : 0)),
    transferCost: fc.constantFrom(0, 0.4, 5),
    lossCost: fc.constantFrom(0, 6, 1e12),
    discount: fc.constantFrom(undefined, undefined, 0.5, 0.9),
  });

/** The bound of the tables alone. No cost has touched it. */
export function rawHorizonBound(scenario) {
  const tables = new ValueTables(toModel(scenario), scenario.horizon, new Meter(Infinity));
  Array.from(tables.relax());
  return tables.relaxedCost;
}

export const rawLongRunBound = (scenario, cells) =>
  Math.max(...longRunBounds(toModel(scenario), cells, () => new Budget()));

export const horizonAnswersAreTrue = fc.property(
  cornered(0, 9),
  fc.constantFrom(0, 20, 400),
  fc.boolean(),
  (scenario, steps, allRules) => {
    for (const found of answersOf({ ...scenario, allRules }, steps, { every: 200 })) {
      expectClose(found.cost, evaluate({ ...scenario, policy: found.policy }).cost);
      expectClose(found.lowerBound, lowerBound(scenario).cost);
      expect(found.lowerBound).toBeLessThanOrEqual(found.searchBound);
      expect(found.searchBound).toBeLessThanOrEqual(found.cost);
      if (found.status === 'proved') expectClose(found.searchBound, found.cost, 1e-9);
      for (const policy of [signaling(), never()])
        expectAtMost(found.cost, costOf(scenario, policy));
    }
  },
);

export const horizonBoundIsTrue = fc.property(
  cornered(1, 4),
  fc.array(rules, { minLength: 4, maxLength: 8 }),
  (scenario, rivals) => {
    const bound = rawHorizonBound(scenario);
    const best = solved({ ...scenario, allRules: true }, 500);
    expectAtMost(lowerBound(scenario).cost, bound);
    expectAtMost(bound, costOf(scenario, best.policy));
    for (const policy of rivals) {
      expectAtMost(bound, costOf(scenario, policy));
      expectAtMost(best.searchBound, costOf(scenario, policy));
    }
  },
);

/** The window of 400 cells cuts the larger buffers. */
export const longRunBoundIsTrue = fc.property(
  withoutHorizon(fc.constantFrom(1, 3, 6, 34, null)),
  fc.array(rules, { minLength: 2, maxLength: 3 }),
  (scenario, rivals) => {
    const bound = rawLongRunBound(scenario, 400);
    expect(bound).not.toBeNaN();
    for (const policy of [...rivals, never()])
      expectAtMost(bound, evaluate({ ...scenario, policy, maxStates: 5000 }).cost ?? Infinity);
  },
);

const SIMPLE = [
  'signaling',
  'bracket',
  'never',
  'threshold:1',
  'threshold:2',
  'threshold:3',
  'signaling+at-least:2',
  'signaling+cooldown:1',
  'signaling+periodic:2',
  'threshold:2+cooldown:2',
  'threshold:2+budget:2:4',
  'threshold:2+chance:0.5',
  'hysteresis:3:1',
];

export const longRunAnswersAreTrue = fc.property(
  withoutHorizon(fc.constantFrom(1, 2, 3, 4)),
  (scenario) => {
    const answers = answersOf(scenario, 3000, { every: 1000 });
    answers.forEach((found, i) => {
      expect(found.cost).toBe(evaluate({ ...scenario, policy: found.policy }).cost);
      expect(found.cost).toBeLessThanOrEqual(answers[i - 1]?.cost ?? found.signalingCost);
      if (found.graph)
        expectClose(
          found.graph.reduce((sum, { share }) => sum + share, 0),
          1,
        );
    });
    const { cost } = answers.at(-1);
    expectAtMost(rawLongRunBound(scenario, 400), cost);
    for (const name of SIMPLE) expectAtMost(cost, costOf(scenario, policyNamed(name)) ?? Infinity);
  },
);
