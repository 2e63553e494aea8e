import { expect, test } from 'vitest';
import { outputOf, tacit, tacitJson } from '../support/processes.js';
import { expectClose } from '../support/runs.js';

test('with no arguments it compares four policies exactly', async () => {
  const { code, out, err } = await tacit('compare');
  expect([code, err]).toEqual([0, '']);
  expect(out).toMatch(/^signaling +exact +8\.06019161 +0 +0\.9313/m);
  expect(out).toMatch(/^threshold:2 .*\nnever +exact +24 .*\ncentralized\* /m);
});

test('--json has the documented shape', async () => {
  const { lowerBound, results } = await tacitJson(
    'compare --arrival 0.6,0.1 --cost linear --policy signaling,never',
  );
  expectClose(lowerBound, 1.9020410086);
  expect(results).toMatchObject([
    {
      policy: 'signaling',
      method: 'exact',
      cost: expect.closeTo(1.902041, 6),
      transfers: expect.closeTo(0.888262, 6),
      losses: 0,
      waits: { mean: expect.any(Number) },
    },
    { policy: 'never', cost: null, unstable: true },
  ]);
});

test('many stations get the cost a station, and a flag adds the figures of each', async () => {
  const text = await outputOf(
    tacit('compare --stations 3 --arrival 0.25 --cost linear --policy never --per-station'),
  );
  // An unrouted queue holds a (1 − a) / (s − a) jobs.
  expect(text).toMatch(/^policy +method +cost +cost a station .*\nnever +exact +2\.25 +0\.75 /m);
  expect(text).toMatch(
    /^policy +station +utilization +mean length +losses\nnever +0 +0\.5 +0\.75 +0$/m,
  );
  expect(text).toContain('spread evenly');
});
