// The file that `solve` writes. docs/reference/formats.md describes it.
import type { Solution } from '../exact/solver/solution.js';
import { refuse } from '../model/checks.js';
import { toModel, type Scenario } from '../model/scenario.js';
import { digestOf } from './digest.js';
import { writeWhole } from './files/write.js';

export const POLICY_FORMAT = 'tacit-policy';
/** Version 2 adds the long run, a discount and modifiers. */
export const VERSION = 2;

function shortestCost(coefficients: readonly number[]): Scenario['cost'] {
  const degree = Math.max(
    0,
    coefficients.findLastIndex((value) => value !== 0),
  );
  const polynomial = coefficients.slice(0, degree + 1);
  const named: Record<string, Scenario['cost']> = { '0,1': 'linear', '0,0,1': 'quadratic' };
  return named[polynomial.join()] ?? { polynomial };
}

/** One spelling for each model, so that two scenarios can be compared key by key. */
export function canonical(scenario: Scenario): Record<string, unknown> {
  const { cost = 'linear' } = scenario;
  if (typeof cost === 'function') {
    refuse('cost', 'a function cannot be saved. Give linear, quadratic or {polynomial: [...]}.');
  }
  const model = toModel(scenario);
  return {
    ...model,
    initial: model.initial.map(({ lengths, probabilities }) =>
      Object.fromEntries(
        lengths.map((length, i) => [length, Number(probabilities[i].toPrecision(13))]),
      ),
    ),
    cost: typeof cost === 'string' ? cost : shortestCost(cost.polynomial),
    weights: model.weights?.some((weight) => weight !== 1) ? model.weights : null,
  };
}

/**
 * Saves what `solve` found, with the scenario that it was given, as versioned JSON. The file is
 * written whole or not at all.
 */
export function savePolicy(path: string, solution: Solution, scenario: Scenario): void {
  const { cost, searchBound, lowerBound, allRules, plan } = solution;
  const saved = canonical(scenario);
  const content = {
    format: POLICY_FORMAT,
    version: saved.horizon !== null && saved.discount === undefined ? 1 : VERSION,
    scenario: saved,
    cost,
    searchBound,
    lowerBound,
    allRules,
    plan,
  };
  const lines = Object.entries({ ...content, checksum: digestOf(content) }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)}`,
  );
  writeWhole(path, `{\n${lines.join(',\n')}\n}\n`);
}
