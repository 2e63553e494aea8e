import { parse } from 'csv-parse/sync';
import { EMPTY, from, lastValueFrom, map, of, take, throwError, toArray } from 'rxjs';
import { expect, test, onTestFinished, vi } from 'vitest';
import {
  never,
  signaling,
  simulate,
  station,
  toCsv,
  withCommonKnowledge,
  withCoupling,
} from '../../src/index.js';
import { csvHeader, csvLine } from '../../src/sinks/formats.js';
import { collect } from '../support/runs.js';

const HEADER =
  't,queue0,queue1,arrival0,arrival1,departure0,departure1,ready0,ready1,sent0,sent1,lost0,lost1\n';
const RUN = { arrival: 0.4, service: 0.5, horizon: 30, policy: signaling() };
const textOf = (records$) => collect(records$.pipe(toCsv())).join('');
const rowsOf = (records$) => parse(textOf(records$), { columns: true });

test('a run with no records has a header, also where it fails', () => {
  expect(textOf(EMPTY)).toBe(HEADER);
  const seen = [];
  throwError(() => 'broken')
    .pipe(toCsv())
    .subscribe({ next: (line) => seen.push(line), error: (error) => seen.push(error) });
  expect(seen).toEqual([HEADER, 'broken']);
});

test('a reader that has seen enough ends a run with no horizon', () => {
  for (const lines of [1, 3]) {
    const lines$ = simulate({ ...RUN, horizon: undefined }).pipe(toCsv(), take(lines));
    expect(collect(lines$)).toHaveLength(lines);
  }
});

test('each subscriber gets a header, and the order of keys does not matter', () => {
  const turned$ = simulate(RUN).pipe(
    map((record) => Object.fromEntries(Object.entries(record).reverse())),
    toCsv(),
  );
  for (const lines of [collect(turned$), collect(turned$)])
    expect(lines.join('')).toBe(textOf(simulate(RUN)));
});

test('common knowledge and the coupling follow the plain columns', () => {
  const records$ = simulate(RUN).pipe(withCommonKnowledge(RUN), withCoupling(RUN));
  expect(textOf(records$).startsWith(HEADER.replace('\n', ','))).toBe(true);
  const rows = rowsOf(records$);
  collect(records$).forEach((record, t) => {
    for (const at of [0, 1]) {
      const read = (name) => JSON.parse(rows[t][name + at]);
      const support = (name) => ({
        lowest: read(`${name}Lowest`),
        highest: read(`${name}Highest`),
        runs: read(`${name}Runs`),
      });
      expect(support('queueSupport')).toEqual(record.queueSupports[at]);
      expect({
        mean: read('beliefMean'),
        lengths: read('beliefLengths'),
        probabilities: read('beliefProbabilities'),
        support: support('support'),
      }).toEqual(record.beliefs[at]);
      expect(['queue', 'threshold', 'unrouted'].map(read)).toEqual(
        [record.queues, record.thresholds, record.unrouted].map((pair) => pair[at]),
      );
    }
  });
});

test('a threshold that is never reached is Infinity', () => {
  const run = { ...RUN, policy: never() };
  expect(rowsOf(simulate(run).pipe(withCommonKnowledge(run)))[0].threshold0).toBe('Infinity');
});

test('more stations have their targets, and the ranges that they decide on', () => {
  const run = { ...RUN, stations: 3 };
  const records = collect(simulate(run));
  expect(textOf(from(records))).toBe(csvHeader(3) + records.map(csvLine).join(''));
  const known$ = simulate(run).pipe(withCommonKnowledge(run));
  for (const rows of [rowsOf(from(records)), rowsOf(known$)]) {
    expect(rows.map((row) => [row.queue2, row.to0, row.to1, row.to2])).toEqual(
      records.map(({ queues, to }) => [queues[2], ...to].map((value) => String(value ?? ''))),
    );
  }
  expect(rowsOf(known$).map((row) => [+row.rangeHighest2, +row.target2])).toEqual(
    collect(known$).map(({ ranges, targets }) => [ranges[2].highest, targets[2]]),
  );
});

test("a lone station's records have their own columns", async () => {
  const alone = { ...RUN, arrival: 1, service: 0, horizon: 2, policy: never() };
  const lines$ = station({ ...alone, station: 1, exchange: map(() => 1) }).pipe(toCsv(), toArray());
  expect(await lastValueFrom(lines$)).toEqual([
    't,queue,arrival,departure,ready,sent0,sent1,lost\n',
    '0,0,1,0,1,1,0,0\n',
    '1,2,1,0,3,1,0,0\n',
  ]);
});

test("a user's fields are kept, and stay text", () => {
  const own = { 'a,"b"': 'x\n"y",z', '=f': '=1+1', less: -2, pair: [1, 'c,d'], list: [1, 2, 3] };
  const [row] = rowsOf(simulate(RUN).pipe(map((record) => ({ ...record, ...own, no: null }))));
  expect(Object.entries(row).slice(13)).toEqual([
    ['a,"b"', 'x\n"y",z'],
    ["'=f", "'=1+1"],
    ['less', '-2'],
    ['pair0', '1'],
    ['pair1', 'c,d'],
    ['list', '[1,2,3]'],
    ['no', ''],
  ]);
});

test.each([
  [[{}, { late: 1 }, { late: 2 }], /leaves out "late": the first record lacks it/],
  [[{ pair: [1, 2] }, { pair: [1, 2, 3] }], /leaves out "pair": it has a column a station/],
  [[{ queue0: 9 }], /leaves out "queue0": another field has the column/],
])('fields %j, which do not fit the columns, get one warning', (added, message) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const [record] = collect(simulate(RUN));
  const [header, ...lines] = collect(
    of(...added.map((fields) => ({ ...record, ...fields }))).pipe(toCsv()),
  );
  const [, plain] = collect(of(record).pipe(toCsv()));
  expect(lines.map((line) => line.split(',').length)).toEqual(
    added.map(() => header.split(',').length),
  );
  expect(lines.filter((line) => !line.startsWith(plain.trim()))).toEqual([]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]]);
});
