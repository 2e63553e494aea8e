import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Table } from '../../src/experiments/batch/table.js';
import { compare } from '../../src/index.js';
import { runs } from '../support/arbitraries.js';
import { MAIN, outputOf, start } from '../support/processes.js';
import { BUSY } from '../support/runs.js';
import { expectOnePath, networks, played } from './batch-support.js';

const extensions = JSON.parse(readFileSync(new URL('../extensions.json', import.meta.url), 'utf8'));

test.each([
  ['across many blocks and batches', BUSY, 'signaling', { slots: 20_011 }],
  ['for states that never repeat', { ...BUSY, horizon: 30_000 }, 'mean', {}],
  [
    'when the queues run away',
    { arrival: 0.9, service: 0.1, horizon: 250_000 },
    'threshold:3',
    { replications: 1, waits: true },
  ],
  ['at 1,024 stations', { ...BUSY, stations: 1024, horizon: 40 }, 'bracket', {}],
  ['at 1,023', { ...BUSY, stations: 1023, horizon: 40 }, 'signaling', { waits: true }],
])('the engines follow one path %s', (_, scenario, policy, options) =>
  expectOnePath(scenario, policy, options),
);

test('the kernel for paired ranges follows its twin over many more scenarios', () =>
  fc.assert(
    fc.asyncProperty(networks, fc.nat(), async (network, seed) => {
      const scenario = { ...network, horizon: 10 * network.horizon, discount: undefined };
      const endless = scenario.capacity === null && /poisson/.test(JSON.stringify(scenario));
      for (const name of endless ? ['bracket'] : ['bracket', 'signaling']) {
        expect(await played(scenario, name, { seed })).toEqual(
          await played(scenario, name, { seed, kernels: false }),
        );
      }
    }),
    runs(500),
  ));

test('a long run empties a full table and walks on, along the same path', async () => {
  const run = () =>
    played(BUSY, 'threshold:2+chance:0.5', { slots: 3e7, replications: 1, waits: true });
  const expected = await run();
  let asked = 0;
  const clear = vi.spyOn(Table.prototype, 'clear');
  vi.spyOn(Table.prototype, 'isFull', 'get').mockImplementation(() => ++asked % 20_000 === 0);
  expect(await run()).toEqual(expected);
  expect(clear.mock.calls.length).toBeGreaterThan(1);
  vi.restoreAllMocks();
});

test.each(['batch', 'stream'])(
  'the %s engine meets the costs of composed rules',
  async (engine) => {
    const cases = extensions.composed.filter(({ scenario }) => scenario.horizon);
    expect(cases).not.toHaveLength(0);
    for (const { scenario, cost } of cases) {
      const replications = engine === 'batch' ? 40_000 : 2000;
      const policies = Object.keys(cost);
      const { results } = await compare({
        ...scenario,
        policies,
        method: 'simulate',
        engine,
        replications,
      });
      for (const { policy, cost: estimate, interval } of results) {
        expect(Math.abs(estimate - cost[policy]), policy).toBeLessThan(interval[1] - interval[0]);
      }
    }
  },
);

describe('the command gives the same output', () => {
  const flags = (more) =>
    `compare --method simulate --slots 20000 --replications 4 --threads 1 --json ${more}`.split(
      ' ',
    );
  const CASES = [
    '--policy signaling,threshold:2+chance:0.5 --waits',
    '--policy bracket --stations 5',
  ];
  const preload = (source) => `--import=data:text/javascript,${encodeURIComponent(source)}`;
  const node = (...args) => outputOf(start(process.execPath, args).ended);

  test.each([
    ['without WebAssembly', '--no-expose-wasm'],
    ['without a compiler', '--jitless'],
    [
      'where compiling is forbidden',
      preload(
        'WebAssembly.Module = class { constructor() { throw new WebAssembly.CompileError(); } }',
      ),
    ],
    [
      'where memory cannot grow',
      preload('WebAssembly.Memory.prototype.grow = () => { throw new RangeError(); }'),
    ],
  ])('%s', async (_, flag) => {
    for (const more of CASES)
      expect(await node(flag, MAIN, ...flags(more))).toBe(await node(MAIN, ...flags(more)));
  });

  test.runIf(process.platform === 'linux')('in a small address space', async () => {
    const limited = (...args) =>
      outputOf(
        start('sh', ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', process.execPath, ...args])
          .ended,
      );
    for (const more of CASES)
      expect(await limited(MAIN, ...flags(more))).toBe(await node(MAIN, ...flags(more)));
  });
});
