import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { outputOf, tacit, tacitJson } from '../support/processes.js';
import { expectClose, expectCovers } from '../support/runs.js';

const EAGER =
  "import { map } from 'rxjs';\nexport default () => map(({ ready }: { ready: number }) => ready >= 2);";
const RULE =
  'export default { start: () => 0, sends: (_: number, __: number, ready: number) => ready >= 2, next: () => 0 };';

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

test('a table that would be too wide is split', async () => {
  const text = await outputOf(tacit('compare --method simulate --capacity 3 --slots 20000'));
  expect(text).toMatch(/^policy +transfers +losses +mean wait$/m);
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
});

test("results do not depend on the number of threads, and users' modules run on them", async () => {
  const telling = `import { isMainThread } from 'node:worker_threads';\nif (!isMainThread) console.error('on a thread');\n${EAGER}`;
  const folder = folderWith({ 'eager.ts': telling });
  const run = (threads, slots) =>
    tacit(
      `compare --policy eager.ts,signaling --method simulate --waits --json --slots ${slots} --threads ${threads}`,
      folder,
    );
  const [one, three] = [await run(1, 150_000), await run(3, 150_000)];
  expect([three.code, three.out]).toEqual([0, one.out]);
  expect([one.err, three.err]).toEqual(['', expect.stringContaining('on a thread')]);
});

test('logs give their counts and waits, whatever the zone and locale', async () => {
  const folder = folderWith({
    's.yaml': 'traces: [a.csv, b.csv]\nslot: 10min\nservice: 0.5',
    // Clocks in New York went forward between these times.
    'a.csv': 'time\n2024-03-10 01:50\n2024-03-10 01:51\n2024-03-10 03:10',
    'b.csv': 'time\n2024-03-10 02:30',
  });
  const text = await outputOf(tacit('compare s.yaml', folder, { TZ: 'UTC', LC_ALL: 'C' }));
  expect(text).toMatch(/^station 0 +3 +0 +8 +1 +1\nstation 1 +1 +4 +4 +0 +0$/m);
  expect(text).toMatch(/mean wait +p50 +p90/);
  expect(
    await outputOf(
      tacit('compare s.yaml', folder, { TZ: 'America/New_York', LC_ALL: 'de_DE.UTF-8' }),
    ),
  ).toBe(text);
});

describe('a failure is one line without a stack', () => {
  test.each([
    ['compare --arrival 40', 2, /--arrival: 40 .* write 0\.4/],
    ['compare --transferCost x', 2, /--transfer-cost: "x"/],
    ['compare --initial {1:', 2, /--initial: .* cannot be read/],
    ['compare --policy signalling', 2, /Did you mean "signaling"/],
    ['compare --threads 0', 2, /--threads: 0/],
    ['compare --precision 5', 2, /such as 1%/],
    ['compare none.yaml', 2, /none\.yaml: cannot read it/],
    ['compare \x1b[2Jx.yaml', 2, /\\u001b\[2Jx\.yaml/],
    ['compare --policy eager.ts --method exact', 2, /--method: exact needs rules/],
    [
      'compare --policy silent.ts --decision-timeout 100ms',
      1,
      /silent\.ts: station 0, slot 0: the controller gave no answer within 100 ms/,
    ],
    ['compare --policy stuck.ts', 1, /waits for something that cannot happen/],
    ['compare --stations 3 --policy mean', 2, /--policy: mean.* takes two stations/],
  ])('%j', async (args, expected, message) => {
    const folder = folderWith({
      'eager.ts': EAGER,
      'silent.ts': "import { filter } from 'rxjs';\nexport default () => filter(() => false);",
      'stuck.ts': 'await new Promise(() => {});\nexport default 1;',
    });
    const { code, out, err } = await tacit(args, folder);
    expect([code, out]).toEqual([expected, '']);
    expect(err).toMatch(/^error: .*\n$/);
    expect(err).toMatch(message);
  });

  test('an unknown flag is bad input', async () => {
    expect(await tacit('compare --arival 0.4')).toMatchObject({
      code: 2,
      err: expect.stringContaining('Did you mean --arrival'),
    });
  });
});
