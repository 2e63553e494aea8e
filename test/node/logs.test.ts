import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../src/node/index.js';
import { folderWith } from '../support/files.js';

async function load(log, keys = {}, other = '2024-03-15T09:30:00Z', slot = '1us') {
  const scenario = JSON.stringify({
    traces: [{ file: 'logs\\a.csv', ...keys }, 'b.csv'],
    slot,
    service: 0.5,
  });
  const folder = folderWith({ 's.json': scenario, 'logs/a.csv': log, 'b.csv': other });
  const warnings = [];
  const { requests } = await loadScenario(join(folder, 's.json'), {
    onWarning: (text) => warnings.push(text),
  });
  return { slots: [...requests[0]], other: [...requests[1]], warnings: warnings.join('\n') };
}

// Microseconds after 2024-03-15 09:30:00 UTC, which is the Unix time 1710495000.
const SLOTS = [250_000, 1_500_001, 1_500_001];
const FRACTIONS = ['0.25', '1.500001', '1.500001'];
const lines = (make) => FRACTIONS.map((seconds, i) => `${make(seconds, SLOTS[i])}\n`).join('');
const CLEAN = `timestamp,path,bytes\n${lines((s) => `2024-03-15 09:30:0${s},/café,12`)}`;
const comma = (text) => text.replace('.', ',');

describe('a log gives the clean result', () => {
  test.each(
    Object.entries({
      'as it is': CLEAN,
      gzipped: gzipSync(CLEAN),
      'in UTF-16, gzipped': gzipSync(Buffer.from(`\ufeff${CLEAN}`, 'utf16le')),
      'in a Windows code page, with CR LF': Buffer.from(CLEAN.replaceAll('\n', '\r\n'), 'latin1'),
      'with CR alone and no final one': CLEAN.trim().replaceAll('\n', '\r'),
      'with a title, comments and blank rows': `Requests, March\nExported,2024-03-16\n\n# all\n${CLEAN.replaceAll('12\n', '12\n,,\n\n')}`,
      'with no header': CLEAN.slice(CLEAN.indexOf('\n') + 1),
      'with ids that start with #': `id,time\n${lines((s) => `#17,2024-03-15 09:30:0${s}`)}`,
      'with a comma in a bare date': lines((s) => `Mar 15, 2024 9:30:0${s} AM`),
      'beside a latency': `time_ms,timestamp\n${lines((s) => `12,2024-03-15 09:30:0${s}`)}`,
      'with a day and a time': `Day,n,Time\n${lines((s) => `2024-03-15,1,09:30:0${s}`)}`,
      'with tabs': CLEAN.replaceAll(',', '\t'),
      'with a sep line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
      'with semicolons and decimal commas': `Id; Time Stamp \n${lines((s) => `7;15.03.2024 09:30:0${comma(s)}`)}`,
      'with a lone name above decimal commas': `time\n${lines((s) => `2024-03-15 09:30:0${comma(s)}`)}`,
      'with quoted delimiters and line ends': `note,time\n${lines((s) => `"a, ""b""\nc",2024-03-15 09:30:0${s}`)}`,
      'with semicolons inside a field': `agent,time\n${lines((s) => `(X11; Linux; x),2024-03-15 09:30:0${s}`)}`,
      'out of order, with its header again': `time\n2024-03-15 09:30:01.500001\ntime\n2024-03-15 09:30:00.25\n2024-03-15 09:30:01.500001`,
      'with date and time apart': `Date,Time,n\n${lines((s) => `3/15/2024,9:30:0${s} AM,1`)}`,
      'with nine decimals and a zone': lines(
        (s) => `2024-03-15T04:00:0${s.padEnd(8, '0')}999-05:30`,
      ),
      'in compact ISO form': lines((s) => `20240315T09300${s}Z`),
      "with a month's name": lines((s) => `15-Mar-24 09:30:0${s}`),
      'with a weekday': lines((s) => `"Fri, Mar 15, 2024 9:30:0${s} am GMT"`),
      "in a web server's form": lines((s) => `[15/Mar/2024:10:30:0${s} +0100]`),
      'in Unix seconds': `ts,n\n${lines((s) => `171049500${s},1`)}`,
      'in Unix seconds with grouped digits': `ts;n\n${lines((s) => `1.710.495.00${comma(s)};1`)}`,
      'in Unix milliseconds': lines((_, slot) => (1710495000e3 + slot / 1e3).toFixed(3)),
      'in Unix microseconds': lines((_, slot) => 1710495000e6 + slot),
      'in Unix nanoseconds': lines((_, slot) => `${1710495000e6 + slot}123`),
      'as JSON Lines': lines((s) => `{"n": NaN, "@timestamp": "2024-03-15T09:30:0${s}Z"}`),
      'as JSON Lines with numbers': lines((s) => `{"id": 5, "time": 171049500${s}}`),
    }),
  )('%s', async (_, log) => expect((await load(log)).slots).toEqual(SLOTS));

  test.each([
    [{ column: ' END ' }, `start,end\n${lines((s) => `2024-03-15 09:00,2024-03-15 09:30:0${s}`)}`],
    [{ column: 2 }, lines((s) => `17,171049500${s}`)],
    [{ column: 'request.at' }, lines((s) => `{"request": {"at": 171049500${s}}, "n": 2}`)],
    [{ decimal: 'comma' }, lines((s) => `2024-03-15 09:30:0${comma(s)}`)],
    [{ shift: '-2h' }, lines((s) => `2024-03-15 11:30:0${s}`)],
  ])('with %j', async (keys, log) => expect((await load(log, keys)).slots).toEqual(SLOTS));

  test.each([
    [{ unit: 's' }, lines((s) => s)],
    [{ unit: 'Seconds' }, `offset;n\n${lines((s) => `${comma(s)};1`)}`],
    [{}, `Time (ms),n\n${lines((_, slot) => `${slot / 1000},1`)}`],
    [{}, lines((s) => `00:00:0${s}`)],
  ])('from offsets, with %j (%#)', async (keys, log) =>
    expect((await load(log, keys, 'time_s\n0')).slots).toEqual(SLOTS),
  );

  test("from a spreadsheet's days", async () => {
    expect((await load('45366.5', { unit: 'days' }, '2024-03-15 09:30', '1min')).slots).toEqual([
      150,
    ]);
  });

  test('by the stated order of day and month, or the one that a later row shows', async () => {
    const days = async (log, keys) => (await load(log, keys, '2024-01-01', '24h')).slots;
    expect(await days('01/02/2024 10:00', { dateOrder: 'dmy' })).toEqual([31]);
    expect(await days('01/02/2024 10:00', { dateOrder: 'MDY' })).toEqual([1]);
    expect(await days('01/02/2024 10:00\n01/13/2024 12:00 AM')).toEqual([1, 12]);
  });

  test('across the pieces in which a long file is read', async () => {
    const rows = Array.from({ length: 30_000 }, (_, i) => `é,${1710495000e6 + i}\r\n`).join('');
    expect((await load(`n,ts\r\n${rows}`)).slots).toEqual([...Array(30_000).keys()]);
    await expect(load(`n,ts\r\n${rows}é,oops`)).rejects.toThrow(/line 30002: "oops"/);
  });
});

test.each([
  [
    '01/02/2024 10:00',
    /a\.csv, line 1: "01\/02\/2024 10:00" may have the day or the month first.*dateOrder/,
  ],
  ['13/01/2024 10:00\n14/01/2024 10:00\n01/15/2024 10:00', /line 3: .* not a day of the calendar/],
  ['2023-02-29 10:00', /line 1: .* not a day of the calendar/],
  ['2024-03-15 25:00', /not a time of day/],
  ['2024-03-15 09:30 CET', /zone that Tacit does not read/],
  ['t\n0.5\n1.5', /line 2: "0.5" has no unit .* unit: ms/],
  ['1710495000\n1710495000250', /line 2: .* no unit/],
  ['ts\n1.7105E+09', /lost its last digits/],
  ['time_s;n\n1,250;1\n2,500;1', /line 2: "1,250" may have a decimal mark or a mark for thousands/],
  ['2024-03-15 09:30:00,250', /the comma may be a decimal mark or start a column/],
  ['start,end\n2024-03-15 09:30,2024-03-15 09:31', /line 2: which column .* column: "start"/],
  ['time,n\n2024-03-15 09:30:00,250,7', /line 2: the row has 3 fields and the header 2/],
  ['note,time\n"a\nb",2024-03-15 09:30\nc,', /line 4: an empty cell is not a time/],
  ['time,n\n2024-03-15 09:30,1\n########,2', /line 3: "########" is not a time/],
  ['time,n\n2024-03-15 09:30,1\n2024-03-15 09:31,"x\n2024-03-15 09:32,3', /line 3: a quote opens/],
  ['time_s\n5\n1710495000', /line 3: .* another kind of time/],
  ['23:59:58\n00:00:01', /line 2: .* another day/],
  ['30:00.2', /hours and minutes, or minutes and seconds/],
  ['time_s\n1\n2', /a\.csv has none, so they cannot be lined up/],
  ['{"time": 1710495000}\n{"time": 17104', /line 2: this is not a whole JSON object/],
  ['[{"time": 1710495000}', /the JSON ends early/],
  ['########\n2024-03-15 09:30', /line 1: "########" is not a time/],
  ['a,2024-03-15 09:30\nid,time\nb,2024-03-15 09:31', /line 2: "time" is not a time/],
  [`${'# note\n'.repeat(300)}2024-03-15 09:30`, /no time is found in its first lines/],
  [gzipSync(`2024-03-15 09:30${'\n'.repeat(50_000_001)}`), /more than 50,000,000 lines/],
  [`2024-03-15 09:30${' '.repeat(100_000)}x`, /too long for a time/],
  ['created,time_ms\n2024-03-15 09:30,12', /which column holds the times/],
  ['date,ts\n2024-03-15,1710495000', /which column holds the times/],
  ['some\nother\ntext', /no time is found/],
  [gzipSync(CLEAN).subarray(0, 40), /gzip data ends early/],
  [gzipSync('1'.repeat(3_000_000)), /line 1: the row has more than 1,000,000 characters/],
  ['2024-03-15 09:30\n2025-03-15 09:30', /slot: the logs span more than 10,000,000,000 slots/],
])('a log that is wrong or ambiguous is refused (%#)', (log, message) =>
  expect(load(log)).rejects.toThrow(message),
);

test('a column that is not there is met with the nearest', async () => {
  await expect(load(CLEAN, { column: 'timestmp' })).rejects.toThrow(
    /no column "timestmp". Did you mean "timestamp"/,
  );
});

describe('warnings', () => {
  const everySecond = (hour) =>
    Array.from(
      { length: 60 },
      (_, s) => `2024-03-15 ${hour}:00:${String(s).padStart(2, '0')}`,
    ).join('\n');

  test('there are none for ordinary logs', async () => {
    expect((await load(everySecond(10), {}, everySecond(10), '200ms')).warnings).toBe('');
  });

  test.each(['', 'timestamp,path\n'])(
    'an empty log (%j) gives its station nothing',
    async (log) => {
      expect(await load(log)).toMatchObject({
        slots: [],
        other: [0],
        warnings: expect.stringContaining('holds no requests'),
      });
    },
  );

  test('logs that do not overlap get a shift, which mends them', async () => {
    expect((await load(everySecond(12), {}, everySecond(10), '200ms')).warnings).toMatch(
      /do not overlap.*shift: -2h\./,
    );
    expect((await load(everySecond(12), { shift: '-2h' }, everySecond(10), '200ms')).warnings).toBe(
      '',
    );
  });

  test.each([
    ['10s', /door never clears. Try slot: 200ms/],
    ['1us', /may take hours. Try slot: 200ms/],
  ])('a slot of %s gets a better one', async (slot, message) => {
    expect((await load(everySecond(10), {}, everySecond(10), slot)).warnings).toMatch(message);
  });

  test('a log of days alone is pointed out', async () => {
    expect((await load('2024-03-15\n2024-03-15', {}, '2024-03-15')).warnings).toMatch(
      /the same time/,
    );
  });

  test('times with and without a zone are pointed out', async () => {
    expect((await load(CLEAN)).warnings).toMatch(/without a zone, which are read as UTC/);
  });
});
