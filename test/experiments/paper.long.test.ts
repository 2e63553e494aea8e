import { expect, test } from 'vitest';
import { AS_PUBLISHED, CLAIMS, examine } from '../../src/experiments/paper/claims.js';
import { supportRule } from '../../src/index.js';
import { midpoint } from '../../src/policies/signaling.js';

const withPolicy = (choose) => ({ ...AS_PUBLISHED, policy: supportRule(choose) });
const oneHigher = withPolicy((supports) => midpoint(supports) + 1);

/** The coupling without the swap of its case 1. */
const unswapped = (unrouted, routed, arrivals, departures) => {
  const long = Number(routed[1] > routed[0]);
  return unrouted.map((length, station) => {
    const partner = station === Number(unrouted[1] > unrouted[0]) ? long : 1 - long;
    return Math.max(length - departures[partner], 0) + arrivals[partner];
  });
};

const WRONG = {
  coupling: { ...AS_PUBLISHED, coupling: unswapped },
  'balancing-time': withPolicy(() => Infinity),
  'example-as-printed': withPolicy(() => 2),
  'example-by-equation-3': withPolicy(() => 2),
};

test.each(CLAIMS)('$id holds, and fails for a wrong subject', async (claim) => {
  expect(await examine(claim, AS_PUBLISHED)).toMatchObject({ holds: true });
  expect(await examine(claim, WRONG[claim.id] ?? oneHigher)).toMatchObject({ holds: false });
});

test('a coupling that dominates by cheating fails on its law', async () => {
  const growing = (unrouted) => unrouted.map((length) => length + 2);
  const finding = await examine(
    CLAIMS.find(({ id }) => id === 'coupling'),
    { ...AS_PUBLISHED, coupling: growing },
  );
  expect(finding).toMatchObject({ holds: false, computed: expect.stringMatching(/^0 breaches/) });
});
