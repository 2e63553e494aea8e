import { expect, test } from 'vitest';
import { experimentFrom } from '../../src/node/job-spec.js';
import { specOf, orderOf } from '../../src/node/redis/order.js';

const mine = { name: 'mine.ts', file: { path: '/sweep/mine.ts', digest: 'abc' } };
const spec = {
  scenario: { arrival: 0.4, service: 0.5 },
  settings: { seed: 2 },
  policies: [{ name: 'never' }, mine],
};
const order = JSON.parse(JSON.stringify(orderOf(spec)));

test("a job's policy file is the worker's own file of the same text", () => {
  const own = { name: 'copy.ts', file: { path: '/worker/copy.ts', digest: 'abc' } };
  expect(JSON.stringify(order)).not.toContain('/sweep');
  expect(specOf(order, [own])).toEqual({
    ...spec,
    policies: [{ name: 'never' }, { name: 'mine.ts', file: own.file }],
  });
  expect(() => specOf(order, [])).toThrow(/tacit worker --policy mine\.ts/);
});

test('a job cannot make a worker open a path', async () => {
  await expect(experimentFrom(specOf({ ...order, policies: [mine] }, []))).rejects.toThrow(
    /"mine.ts" is not a policy/,
  );
  expect(() => specOf({ ...order, scenario: { traces: ['a', 'b'] } }, [])).toThrow(
    /unknown key "traces"/,
  );
});

test('a job from another version is refused', () => {
  expect(() => specOf({ ...order, version: '0.0.0' }, [])).toThrow(
    /Install one version on all machines/,
  );
});
