import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { axesOf } from '../../src/experiments/sweep/grid.js';
import { finishedPoints } from '../../src/node/sweep/finished-points.js';
import { holderExists, ownMark } from '../../src/node/sweep/lock-holder.js';
import { rowFormat } from '../../src/node/sweep/row-formats.js';
import { SlimRows } from '../../src/node/sweep/slim-rows.js';
import { Sweep } from '../../src/node/sweep/sweep.js';
import { folderWith, ROOT } from '../support/files.js';

const sweepOf = (names, settings = {}) =>
  new Sweep(
    {
      scenario: { arrival: 0.1, service: 0.5, cost: 'quadratic' },
      settings,
      policies: names.map((name) => ({ name })),
    },
    axesOf(['arrival=0.1:0.3:0.1']),
  );
const sweep = sweepOf(['signaling', 'never']);

describe.each(['csv', 'ndjson'])('a %s file', (name) => {
  const stored = readFileSync(join(ROOT, `test/fixtures/sweep-v1.${name}`), 'utf8');
  const format = rowFormat(name, sweep.columns);
  const lines = stored.slice(format.header.length).split(/(?<=\n)/);
  async function pointsIn(content, of = sweep, size = 0) {
    const path = join(folderWith({ a: content }), 'a');
    if (size > 0) truncateSync(path, size);
    const points = [];
    for await (const point of finishedPoints(path, of, format)) points.push(point);
    return points;
  }

  test('gives its whole points, wherever it is cut', async () => {
    const ends = [lines[1], lines[3]].map((line) => stored.indexOf(line) + line.length);
    for (const cut of [0, 5, ends[0] - 1, ends[0], ends[0] + 9, ends[1] - 1, ends[1]]) {
      const points = await pointsIn(stored.slice(0, cut));
      expect(points.map(({ point }) => point)).toEqual([0, 1].filter((at) => ends[at] <= cut));
    }
  });

  test('opens with other line ends, and with its rows sorted by policy', async () => {
    const sorted = format.header + [0, 2, 1, 3].map((at) => lines[at]).join('');
    const points = await pointsIn(`\ufeff${sorted.replaceAll('\n', '\r\n')}`);
    expect(format.header + points.map(({ text }) => text).join('')).toBe(stored);
    const slim = new SlimRows(sweep, ['policy', 'transfers']);
    points.reverse().forEach(({ point, rows }) => slim.add(point, rows));
    expect([...slim].slice(1, 3)).toEqual([
      { point: 0, arrival: 0.1, policy: 'never', transfers: 0 },
      { point: 1, arrival: 0.2, policy: 'signaling', transfers: 0.6190135889449306 },
    ]);
  });

  test('keeps names with quotes, commas, line ends and formulas', async () => {
    const names = ['=a,"b"\nc', 'é'];
    const odd = sweepOf(names);
    const rows = names.map((policy) => ({
      point: 2,
      policy,
      format: odd.format,
      experiment: odd.fingerprint,
    }));
    expect(await pointsIn(format.header + format.write(rows), odd)).toMatchObject([{ rows }]);
  });

  test.each([
    ['a point twice', () => stored + lines[0]],
    ['a stray quote', () => stored.replace('never', 'ne"ver')],
    ['a point past the grid', () => stored + lines[0].replace('0', '3')],
    ['an endless row', () => stored + 'x'.repeat(1_100_000)],
  ])('with %s is refused', (_, content) =>
    expect(pointsIn(content())).rejects.toThrow(/was edited|does not hold this experiment/),
  );

  test('of another sweep is refused by its first row, however long it is', async () => {
    const content = stored + lines.join('').repeat(100);
    await expect(
      pointsIn(content, sweepOf(['signaling', 'never'], { seed: 2 }), 1e9),
    ).rejects.toThrow(/another experiment/);
  });
});

test("a lock's holder is known by more than its process id", () => {
  const own = JSON.parse(ownMark());
  const exists = (keys) => holderExists(JSON.stringify({ ...own, ...keys }));
  expect([exists({}), exists({ start: '1' })]).toEqual(own.scope ? [true, false] : [null, null]);
  expect([exists({ scope: 'a container' }), holderExists(''), holderExists('1')]).toEqual([
    null,
    null,
    false,
  ]);
});
