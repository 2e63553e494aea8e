import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { AS_PUBLISHED, CLAIMS, examine } from '../../src/experiments/paper/claims.js';
import { mean, solve } from '../../src/index.js';

test.each(CLAIMS)('$id holds', async (claim) => {
  expect(await examine(claim, AS_PUBLISHED)).toMatchObject({ holds: true });
});

describe.each(CLAIMS.filter(({ where }) => where === 'Section 5.3'))('$id', (claim) => {
  test.each([
    ['a policy that is not the best', () => ({ policy: mean() })],
    ['a cost that its policy does not have', ({ cost }) => ({ cost: cost - 0.01 })],
    ['no proof', ({ lowerBound }) => ({ searchBound: lowerBound })],
  ])('fails for a search that gives %s', async (_, fault) => {
    const search = (options) =>
      solve(options).pipe(map((found) => ({ ...found, ...fault(found) })));
    expect(await examine(claim, { ...AS_PUBLISHED, search })).toMatchObject({ holds: false });
  });
});
