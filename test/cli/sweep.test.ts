import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { evaluate, threshold } from '../../src/index.js';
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
});

test('a grid with a bad point is refused before any work', async () => {
  const folder = folderWith();
  expect(await tacit('sweep --vary arrival=0.5:1.5:0.5 --out a.csv', folder)).toMatchObject({
    code: 2,
    err: expect.stringContaining('at arrival 1.5'),
  });
  expect(readdirSync(folder)).toEqual([]);
});

const rowsOf = async (command, folder) =>
  parse(await outputOf(tacit(command, folder)), { columns: true });

test('a word is a number of a built-in, a module or a modifier, under one name at all points', async () => {
  const folder = folderWith({
    'mine.cjs': "module.exports = (k) => require('tacit-routing').threshold(k);",
  });
  const names = ['threshold:k', 'mine.cjs:k', 'threshold:1+at-least:k'];
  const rows = await rowsOf(`sweep --vary k=1:3:1 --horizon 6 --policy ${names}`, folder);
  expect(rows.map(({ k, policy }) => `${k} ${policy}`).sort()).toEqual(
    [1, 2, 3].flatMap((k) => names.map((name) => `${k} ${name}`)).sort(),
  );
  const scenario = { arrival: 0.4, service: 0.5, cost: 'quadratic', horizon: 6 };
  for (const { k, cost } of rows)
    expectClose(Number(cost), evaluate({ ...scenario, policy: threshold(Number(k)) }).cost);
});
