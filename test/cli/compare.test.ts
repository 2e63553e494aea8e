import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { outputOf, tacit, tacitJson } from '../support/processes.js';
import { expectClose, expectCovers } from '../support/runs.js';

const EAGER =
  "import { map } from 'rxjs';\nexport default () => map(({ ready }: { ready: number }) => ready >= 2);";
const RULE =
  'export default { start: () => 0, sends: (_: number, __: number, ready: number) => ready >= 2, next: () => 0 };';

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

test('flags override the file', async () => {
  const folder = folderWith({ 's.yaml': 'arrival: 0.9\nservice: 0.5\ncost: quadratic' });
  const flags = [
    '--arrival',
    '0.1',
    '--initial',
    '3,{1:0.9,5:0.1}',
    '--horizon',
    '2',
    '--weights',
    '0,1',
    '--events',
    'exclusive',
  ];
  expectClose((await tacitJson(['compare', 's.yaml', ...flags], folder)).results[0].cost, 8.48);
});

test("a user's rule is exact, and the same policy as a controller agrees with it", async () => {
  const folder = folderWith({ 'eager.ts': EAGER, 'rule.ts': RULE });
  const { results } = await tacitJson('compare --policy rule.ts,eager.ts --slots 20000', folder);
  expect(results.map(({ method }) => method)).toEqual(['exact', 'simulated']);
  expectCovers(results[1], results[0].cost);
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

test('a table that would be too wide is split', async () => {
  const text = await outputOf(tacit('compare --method simulate --capacity 3 --slots 20000'));
  expect(text).toMatch(/^policy +transfers +losses +mean wait$/m);
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
});
