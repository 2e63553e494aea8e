import { describe, expect, test } from 'vitest';
import { axesOf } from '../../src/experiments/sweep/grid.js';
import {
  centralized,
  never,
  signaling,
  simulate,
  threshold,
  withCommonKnowledge,
} from '../../src/index.js';
import { toModel } from '../../src/model/scenario.js';
import { comparisonSheet } from '../../src/node/plots/comparison.js';
import { figureOf } from '../../src/node/plots/figures.js';
import { RunSummary } from '../../src/node/plots/run-summary.js';
import { runSheet } from '../../src/node/plots/run.js';
import { solutionSheet } from '../../src/node/plots/solution.js';
import { sweepSheet } from '../../src/node/plots/sweep.js';
import { collect } from '../support/runs.js';
import {
  axisOf,
  captionOf,
  circlesIn,
  groupsIn,
  legendOf,
  pathsIn,
  pointsIn,
  svgOf,
  wordsIn,
} from './reading.js';

const SCENARIO = { arrival: 0.4, service: 0.5 };
const model = toModel(SCENARIO);
const [cost, transfers] = ['cost', 'transfers'].map((name) => figureOf(name, model));
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

describe('a comparison', () => {
  const row = (policy, more) => ({ policy, method: 'exact', cost: null, waits: {}, ...more });
  const drawn = (results, choices = {}) =>
    svgOf(
      comparisonSheet({ results, lowerBound: 7 }, { x: transfers, y: cost, ...choices }, 'Here.'),
    );
  const RESULTS = [
    row('mine', { method: 'simulated', cost: 9, interval: [8.5, 11], transfers: 0.25 }),
    row('centralized', { yardstick: true, cost: 7, transfers: 0.1 }),
    row('never', { unstable: true }),
    row('slow', { undetermined: true }),
  ];

  test('has its points, lopsided intervals and bound where the axes say', () => {
    const svg = drawn(RESULTS);
    const [x, y, [data]] = [axisOf(svg, 'x'), axisOf(svg, 'y'), groupsIn(svg, 'data')];
    expect(circlesIn(data).map(([along, up]) => [x(along), y(up)])).toEqual([near([0.25, 9])]);
    const heights = (having) => pointsIn(pathsIn(data, having)[0]).map(([, up]) => y(up));
    expect(heights('interval').slice(0, 2)).toEqual(near([8.5, 11]));
    expect(heights('dasharray')).toEqual(near([7, 7]));
    expect(legendOf(svg)).toEqual([
      'mine',
      'centralized*',
      'never (unstable)',
      'slow (undetermined)',
      'lower bound',
    ]);
    expect(captionOf(svg)).toMatch(/^Here\. Bars are the 95% intervals.* \* A yardstick/);
  });

  test('announces a log scale, and marks a value that has no place on it', () => {
    const results = [row('never', { cost: 24, transfers: 0 }), RESULTS[1]];
    const svg = drawn(results, { x: cost, y: transfers, scale: 'log' });
    expect(wordsIn(svg)).toContain('transfers a slot (log scale)');
    expect(legendOf(svg)).toContain('never (0 or less)');
  });

  test('never calls an estimate without an interval exact', () => {
    const waits = { p95: 4, intervals: { p95: null } };
    const svg = drawn([row('a', { cost: 1, transfers: 1, waits })], { y: figureOf('p95', model) });
    expect(captionOf(svg)).toBe(
      'Here. Some values are estimates from too few runs for an interval.',
    );
  });

  test('keeps names as text, and long ones apart', () => {
    const long = (middle) => `${'a'.repeat(300)}${middle}${'z'.repeat(300)}`;
    const names = ['<script>&"', 'a\u0000\u202e\ud800b', long(1), long(2)];
    const svg = drawn(names.map((name) => row(name, { cost: 8, transfers: 1 })));
    expect(svg).not.toContain('<script');
    expect(legendOf(svg).slice(0, 4)).toEqual([
      '<script>&"',
      'a\ufffd\ufffd\ufffdb',
      expect.stringMatching(/^a{5,20}…z+ \(3\)$/),
      expect.stringMatching(/^a{5,20}…z+ \(4\)$/),
    ]);
  });
});

describe('a sweep', () => {
  function drawn(varied, cellsAt, choices = {}) {
    const axes = axesOf(varied);
    const places = axes.reduce(
      (all, { name, values }) => all.flatMap((at) => values.map((v) => ({ ...at, [name]: v }))),
      [{}],
    );
    const rows = places.map((at, point) => ({ point, policy: 'a', ...at, ...cellsAt(at) }));
    return svgOf(sweepSheet(rows, axes, { x: axes[0], y: cost, ...choices }, 'Here.'));
  }

  test('marks the points with no cost above the panel, and draws no line across them', () => {
    const statuses = { 3: 'undetermined', 6: 'unstable' };
    const svg = drawn(['capacity=6,1,2,3,4,5'], ({ capacity }) =>
      statuses[capacity] ? { status: statuses[capacity] } : { cost: 10 ** capacity },
    );
    const [x, y, [data]] = [axisOf(svg, 'x'), axisOf(svg, 'y', true), groupsIn(svg, 'data')];
    expect(wordsIn(svg)).toEqual(
      expect.arrayContaining(['unstable', 'undetermined', 'cost a slot (log scale)']),
    );
    const lines = pathsIn(data)[0].split('M').slice(1).map(pointsIn);
    expect(lines.map((line) => line.map(([along]) => x(along)))).toEqual([
      near([1, 2]),
      near([4, 5]),
    ]);
    expect(lines.flat().map(([, up]) => Math.log10(y(up)))).toEqual(near([1, 2, 4, 5]));
    const above = circlesIn(data).filter(([, up]) => up < 0);
    expect(above.map(([along]) => x(along))).toEqual(near([6, 3]));
  });

  test('of many points stays small, and keeps a spike and a lone point with no cost', () => {
    const svg = drawn(['lossCost=1:20000:1'], ({ lossCost }) => {
      const value = lossCost === 7777 ? 9 : 2 + Math.sin(lossCost);
      if (lossCost === 15000) return { status: 'undetermined' };
      return { cost: value, costLow: value - 0.1, costHigh: value + 0.1, lowerBound: 0.5 };
    });
    const [x, y, [data]] = [axisOf(svg, 'x'), axisOf(svg, 'y'), groupsIn(svg, 'data')];
    expect(svg.length).toBeLessThan(60_000);
    expect(Math.max(...pointsIn(pathsIn(data)[0]).map(([, up]) => y(up)))).toBeCloseTo(9, 2);
    const above = circlesIn(data).filter(([, up]) => up < 0);
    expect(above.map(([along]) => x(along))).toEqual(near([15000], -1));
  });

  test('of many settings shows some from end to end, each with its own points, and says so', () => {
    const svg = drawn(
      ['arrival=0.1,0.2', 'lossCost=0:100:1', 'transferCost=0,1'],
      ({ lossCost, transferCost }) => ({ cost: lossCost + 10 * transferCost }),
    );
    const settings = [0, 20, 40, 60, 80, 100].flatMap((loss) => [0, 1].map((fee) => [loss, fee]));
    expect(wordsIn(svg).filter((words) => words.includes(' = '))).toEqual(
      settings.map(([loss, fee]) => `lossCost = ${loss}, transferCost = ${fee}`),
    );
    const y = axisOf(svg, 'y');
    const costs = settings.map(([loss, fee]) => loss + 10 * fee);
    expect(groupsIn(svg, 'data').map((data) => y(circlesIn(data)[0][1]))).toEqual(near(costs, 1));
    expect(captionOf(svg)).toContain('6 of the 101 values of lossCost');
    expect(legendOf(svg)).toEqual(['a']);
  });

  test('over stations shares out the bound as it does the cost', () => {
    const svg = drawn(
      ['stations=2,4'],
      ({ stations }) => ({ costPerStation: 5, lowerBound: 3 * stations }),
      { y: figureOf('cost', model, true) },
    );
    const bound = pointsIn(pathsIn(groupsIn(svg, 'data')[0], 'dasharray')[0]);
    expect(bound.map(([, up]) => axisOf(svg, 'y')(up))).toEqual(near([3, 3]));
  });
});

describe('a run', () => {
  function summed(options) {
    const { policy, ...scenario } = options;
    const summary = new RunSummary(policy, toModel(scenario), scenario.horizon);
    const records = collect(simulate(options));
    records.forEach((record) => summary.add(record));
    return { summary, records, svg: svgOf(runSheet(summary, 'it', 'Here.')) };
  }

  test.each([2, 3])('of %i stations has its lengths, ranges and transfers', (stations) => {
    const options = { ...SCENARIO, stations, horizon: 40, policy: signaling() };
    const { summary, records, svg } = summed(options);
    const known = collect(simulate(options).pipe(withCommonKnowledge(options)));
    const y = axisOf(svg, 'y');
    expect(groupsIn(svg, 'data')).toHaveLength(stations);
    groupsIn(svg, 'data').forEach((data, at) => {
      expect(pointsIn(pathsIn(data)[0]).map(([, up]) => y(up))).toEqual(
        near(records.flatMap(({ queues }) => [queues[at], queues[at]])),
      );
      expect(data.match(/fill="#d55e00"/g)).toHaveLength(records.filter((r) => r.sent[at]).length);
      expect(summary.shown[at].map(({ lowest, highest }) => [lowest, highest])).toEqual(
        known.map(({ queueSupports }) => [queueSupports[at].lowest, queueSupports[at].highest]),
      );
    });
  });

  test('that is long, of many stations, is summed up with nothing lost', () => {
    const options = { ...SCENARIO, stations: 9, capacity: 4, horizon: 2003, policy: threshold(3) };
    const { summary, records, svg } = summed(options);
    const total = (values) => values.reduce((a, b) => a + b);
    expect(summary.all).toHaveLength(201);
    for (const [kept, field] of Object.entries({ total: 'queues', sent: 'sent', lost: 'lost' })) {
      expect(total(summary.all.map((span) => span[kept]))).toBe(
        total(records.flatMap((record) => record[field])),
      );
    }
    expect(wordsIn(svg)).toEqual(expect.arrayContaining(['all 9 stations', 'jobs lost']));
    expect(captionOf(svg)).toContain('sums up 10 slots');
  });

  test('is not flattened by a range that grows for ever', () => {
    const { svg, records } = summed({ ...SCENARIO, horizon: 200, policy: never() });
    const top = Number(wordsIn(groupsIn(svg, 'y-ticks')[0]).at(-1));
    expect(top).toBeLessThanOrEqual(2 * Math.max(...records.flatMap(({ queues }) => queues)));
    expect(captionOf(svg)).toContain('above the scale');
  });

  test('says where there is no range, and where it ends', () => {
    const { svg } = summed({ ...SCENARIO, horizon: 9, policy: centralized() });
    expect(legendOf(svg)).not.toContain('common range');
    expect(captionOf(svg)).toContain('has no common range');

    const summary = new RunSummary(never(), model, 3);
    for (const length of [0, 1, 7])
      summary.add({ queues: [length, 0], sent: [0, 0], lost: [0, 0] });
    expect(captionOf(svgOf(runSheet(summary, 'it', '')))).toContain('followed for 2 slots');
  });
});

describe('a solved policy', () => {
  const drawn = (solution, of = model) => svgOf(solutionSheet(solution, of, 'Here.'));
  const wordsOf = (svg) => wordsIn(svg.slice(0, svg.indexOf('class="caption"')));

  test('as a graph has an arrow for each move that can occur', () => {
    const graph = [
      { thresholds: [2, 3], next: [0, 1, 1, 0], share: 0.75 },
      { thresholds: [null, 1], next: [1, 0, 0, 0], share: 0.25 },
    ];
    expect(wordsOf(drawn({ graph }))).toEqual([
      ...['node 0', '(2, 3)', '75%', 'node 1', '(∞, 1)', '25%'],
      ...['one', 'only 1'],
    ]);
  });

  test('of 200 nodes shows the busiest, and accounts for the rest', () => {
    const graph = Array.from({ length: 200 }, (_, node) => ({
      thresholds: [node + 1, node + 1],
      next: [Math.max(0, node - 1), node, node, Math.min(199, node + 1)],
      share: 2 ** -(node + 1),
    }));
    expect(wordsOf(drawn({ graph }))).toEqual(expect.arrayContaining(['193 more', '0.8%']));
  });

  test('over a horizon shows the first slots that can occur', () => {
    const start = toModel({ ...SCENARIO, initial: [0, 4], horizon: 2 });
    expect(wordsOf(drawn({ policy: threshold(2) }, start))).toEqual([
      ...['station 0 has 0–1, keeps', 'station 1 has 3–5, sends'],
      ...['station 0 has 0–3, sends from 2', 'station 1 has 1–5, sends from 2'],
      'only 1',
    ]);
  });
});
