// extensions.json comes from separate programs.
import { describe, test } from 'vitest';
import { evaluate, policyNamed } from '../../src/index.js';
import extensions from '../extensions.json';
import { expectClose } from '../support/runs.js';

describe.each(['composed', 'discounted', 'stations'])('%s', (group) => {
  const cases = extensions[group].flatMap((expected, row) =>
    Object.keys(expected.cost).map((name) => [row, name, expected]),
  );

  test.each(cases)('row %d, %s', (_, name, expected) => {
    const { cost, transfers } = evaluate({ ...expected.scenario, policy: policyNamed(name) });
    expectClose(cost, expected.cost[name]);
    if (expected.transfers) expectClose(transfers, expected.transfers[name]);
  });
});
