import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { DOMParser } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { outputOf, tacit } from '../support/processes.js';
import { expectClose } from '../support/runs.js';

const read = (folder, name) =>
  existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '';
const SMALL = 'sweep --vary arrival=0.1:0.3:0.1 --policy signaling,never --no-plot';

test('writes tidy rows that meet the closed form, and marks what is unstable', async () => {
  const rows = parse(
    await outputOf(
      tacit(
        'sweep --arrival 0.9 --vary arrival=0.1:0.5:0.2 --vary service=0.5,0.8 --cost linear --policy never',
      ),
    ),
    { columns: true },
  );
  expect(rows.map(({ arrival, service }) => `${arrival} ${service}`).sort()).toEqual([
    '0.1 0.5',
    '0.1 0.8',
    '0.3 0.5',
    '0.3 0.8',
    '0.5 0.5',
    '0.5 0.8',
  ]);
  for (const { arrival, service, cost, status } of rows) {
    if (arrival === service) expect([cost, status]).toEqual(['', 'unstable']);
    else expectClose(Number(cost), (2 * arrival * (1 - arrival)) / (service - arrival));
  }
});

test("draws a plot with intervals and the bound, in which a policy's name stays text", async () => {
  const name = '=<b>&.js';
  const folder = folderWith({
    [name]: "import { never } from 'tacit-routing';\nexport default never();",
  });
  const command = `sweep --vary arrival=0.1,0.2 --policy ${name} --method simulate --slots 5000 --out a.csv`;
  await outputOf(tacit(command, folder));
  const [rows, svg] = [read(folder, 'a.csv'), read(folder, 'a.svg')];
  expect(rows).toContain(`,'${name},`);
  expect(svg).toContain('=&lt;b&gt;&amp;.js');
  const plot = new DOMParser().parseFromString(svg, 'image/svg+xml');
  expect(plot.querySelectorAll('[aria-label=rule] line')).toHaveLength(2);
  expect(plot.documentElement.textContent).toContain('lower bound');

  expect((await tacit(command, folder)).err).toContain('holds 2 of 2 points');
  expect([read(folder, 'a.csv'), readdirSync(folder).sort()]).toEqual([
    rows,
    [name, 'a.csv', 'a.svg'],
  ]);
});

describe.each(['csv', 'ndjson'])('a %s file', (format) => {
  const out = `a.${format}`;

  test('of format version 1 resumes, also with the lock that its run left', async () => {
    const stored = read(ROOT, `test/fixtures/sweep-v1.${format}`);
    const folder = folderWith({ [out]: stored, [`${out}.tacit-lock`]: '1' });
    expect(await tacit(`${SMALL} --out ${out}`, folder)).toMatchObject({
      code: 0,
      err: expect.stringContaining('holds 2 of 3 points'),
    });
    expect(read(folder, out).startsWith(stored)).toBe(true);
    expect(readdirSync(folder)).toEqual([out]);
  });

  test.each([
    ['of another experiment', (stored) => stored, ' --seed 2', /another experiment/],
    [
      'of a newer format',
      (stored) => stored.replaceAll('sweep/1', 'sweep/2'),
      '',
      /format version 2/,
    ],
    ['that is no sweep', () => 'my notes', '', /does not hold this experiment/],
  ])('%s is left alone', async (_, change, flags, message) => {
    const content = change(read(ROOT, `test/fixtures/sweep-v1.${format}`));
    const folder = folderWith({ [out]: content });
    expect(await tacit(`${SMALL} --out ${out}${flags}`, folder)).toMatchObject({
      code: 2,
      err: expect.stringMatching(message),
    });
    expect(read(folder, out)).toBe(content);
  });
});

test('a grid with a bad point is refused before any work', async () => {
  const folder = folderWith();
  expect(await tacit('sweep --vary arrival=0.5:1.5:0.5 --out a.csv', folder)).toMatchObject({
    code: 2,
    err: expect.stringContaining('at arrival 1.5'),
  });
  expect(readdirSync(folder)).toEqual([]);
});
