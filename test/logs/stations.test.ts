import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../src/node/index.js';
import { folderWith } from '../support/files.js';

const log = (...servers) =>
  `time_s,server\n${servers.map((server, i) => `${i},${server}\n`).join('')}`;

async function load(keys, files = { 'a.csv': log('b', 'a', 'c', 'a') }) {
  const folder = folderWith({ 's.yaml': `service: 0.5\n${keys}`, ...files });
  const [reports, warnings] = [[], []];
  const { requests, ...scenario } = await loadScenario(join(folder, 's.yaml'), {
    onRead: (report) => reports.push(report),
    onWarning: (warning) => warnings.push(warning),
  });
  return { scenario, requests: requests.map((slots) => [...slots]), reports, warnings };
}

test('two logs add no key to the scenario, and more set its stations', async () => {
  expect((await load('slot: 1s\ntraces: [a.csv, a.csv]')).scenario).toEqual({ service: 0.5 });
  expect((await load('slot: 1s\ntraces: [a.csv, a.csv, a.csv]')).scenario).toEqual({
    service: 0.5,
    stations: 3,
  });
});

test('by splits one log in sorted order, and says which station is which', async () => {
  const { requests, reports } = await load(
    'slot: 1s\ncapacity: [3, 4, 5]\ntraces: {file: a.csv, by: server}',
  );
  expect(requests).toEqual([[1, 3], [0], [2]]);
  expect(reports.map(({ value }) => value)).toEqual(['a', 'b', 'c']);
  expect(reports[0]).toEqual({
    station: 0,
    file: expect.stringMatching(/a\.csv$/),
    value: 'a',
    requests: 2,
    column: 'column "time_s"',
    format: 'offsets in s',
    first: '1s',
    last: '3s',
    perSecond: 1,
    leftOut: {},
  });
});

test('numbers sort by their size', async () => {
  const { requests } = await load('slot: 1s\ntraces: [{file: a.csv, by: 2}]', {
    'a.csv': log(10, 9, 2),
  });
  expect(requests).toEqual([[2], [1], [0]]);
});

test("with counts, each station's rows last until its own next one", async () => {
  const files = { 'a.csv': 'time_s,host,n\n0,a,2\n1,b,1\n10,a,1\n11,b,2\n' };
  const { requests } = await load('slot: 1s\ntraces: {file: a.csv, by: host, count: n}', files);
  expect(requests).toEqual([
    [0, 5, 10],
    [1, 11, 16],
  ]);
});

test('1,024 values are stations, and no more', async () => {
  const withValues = (n) =>
    load('slot: 1s\ntraces: {file: a.csv, by: server}', { 'a.csv': log(...Array(n).keys()) });
  expect((await withValues(1024)).scenario.stations).toBe(1024);
  await expect(withValues(1025)).rejects.toThrow(/line 1026: the column by has more than 1,024/);
});

test('dates without a year take that of the other log', async () => {
  const files = { 'a.log': 'Jan  1 00:00:02 host a: b', 'b.log': '2023-12-31 23:59:59 b' };
  expect((await load('slot: 1s\ntraces: [a.log, b.log]', files)).requests).toEqual([[3], [0]]);
});

test('without an admission queue, a long slot is no fault', async () => {
  const keys = 'slot: 2s\ntraces: [a.csv, a.csv]';
  expect((await load(keys)).warnings[0]).toMatch(/admission queue/);
  expect(await load(`${keys}\ndoor: false`)).toMatchObject({
    scenario: { door: false },
    warnings: [],
  });
});

test.each([
  [
    'slot: 1s\nstations: 3\ntraces: [a.csv, a.csv]',
    /line 3: stations: there are 3, but the list of logs has 2/,
  ],
  [
    'slot: 1s\nstations: 2\ntraces: {file: a.csv, by: server}',
    /there are 2, but the values in the column by are 3/,
  ],
  [
    'slot: 1s\ncapacity: [1, 2]\ntraces: {file: a.csv, by: server}',
    /capacity: has 2 values, but there are 3 stations/,
  ],
  ['slot: 1s\ntraces: a.csv', /traces: give a list .* by: server/],
  ['slot: 1s\ntraces: {file: a.csv, by: server, where: {server: a}}', /has 1 value in "server"/],
  ['slot: 1s\ntraces: ["-", "-"]', /can be read only once/],
  ['traces: [a.csv, a.csv]', /slot: is missing.* Try 200ms/],
])('a fault is named (%#)', (keys, message) => expect(load(keys)).rejects.toThrow(message));

test('the suggested slot fits the rates, also where the logs lie an hour apart', () =>
  expect(load('traces: [a.csv, {file: a.csv, shift: 1h}]')).rejects.toThrow(/Try 200ms/));
