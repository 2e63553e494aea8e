import { describe, expect, test } from 'vitest';
import { read } from './read.js';

const T = (seconds) => new Date(Date.UTC(2024, 2, 15, 9, 30) + 1000 * seconds).toISOString();
const rows = (...lines) => `${lines.join('\n')}\n`;
const offsetsOf = async (log, keys) => (await read(log, keys)).offsets;
const isoOf = async (log, keys) =>
  (await read(log, keys)).times.map((time) => new Date(time / 1000).toISOString().slice(0, 16));

describe('where and contains', () => {
  const LOG = rows(
    'time,method,status',
    `${T(0)},GET,200`,
    `${T(1)},POST,200.0`,
    `${T(3)},GET,404`,
    `${T(7)},PUT,200`,
  );

  test.each([
    [{ where: { method: 'GET' } }, [0, 3000]],
    [{ where: { Method: ['POST', 'PUT'] } }, [0, 6000]],
    [{ where: { status: 200 } }, [0, 1000, 7000]],
    [{ where: { 2: 'GET', status: '404' } }, [0]],
    [{ contains: ',P' }, [0, 6000]],
  ])('%j', async (keys, offsets) => {
    const { report, ...log } = await read(LOG, keys);
    expect(log.offsets).toEqual(offsets);
    expect(report.leftOut).toEqual({ filtered: 4 - offsets.length });
  });

  test('a key of digits is a name before it is a position', async () => {
    expect(
      await offsetsOf(rows('time,x,2', `${T(0)},a,b`, `${T(1)},b,a`, `${T(5)},b,a`), {
        where: { 2: 'a' },
      }),
    ).toEqual([0, 4000]);
  });

  test("in a text log, a position counts the line's words", async () => {
    const line = (second, status) =>
      `a - - [15/Mar/2024:09:30:0${second} +0000] "GET / HTTP/1.1" ${status} 5`;
    expect(
      await offsetsOf(rows(line(0, 200), line(1, 500), line(4, 200)), { where: { 7: 200 } }),
    ).toEqual([0, 4000]);
  });

  test('the rows to keep may come long after the sample', async () => {
    const early = Array(500).fill('{"kind": "start"}');
    const log = rows(...early, `{"kind": "hit", "a": {"b": {"c": {"at": "${T(0)}"}}}}`);
    expect((await read(log, { where: { kind: 'hit' }, column: 'a.b.c.at' })).report.first).toBe(
      '2024-03-15T09:30:00Z',
    );
  });

  test('a value that no row has is met with those that there are', async () => {
    expect((await read(LOG, { where: { method: 'get' } })).warnings).toMatch(
      /keep none .* "GET", "POST", "PUT"/,
    );
  });
});

describe('count', () => {
  test('rows may come in any order, and share a time', async () => {
    const log = rows('time,n', `${T(10)},1`, `${T(0)},2`, `${T(0)},1`, `${T(30)},"2"`);
    expect(await offsetsOf(log, { count: 'n' })).toEqual([0, 0, 5000, 10_000, 30_000, 40_000]);
  });

  test.each([
    [
      "Prometheus's answer",
      JSON.stringify({
        status: 'success',
        data: {
          resultType: 'matrix',
          result: [
            {
              metric: { job: 'a' },
              values: [2, 0, 1, 2].map((n, i) => [1710495000.5 + 15 * i, `${n}`]),
            },
          ],
        },
      }),
      2,
    ],
    [
      "Grafana's export",
      rows('"Time","sum(increase(x[15s]))"', ...[2, 0, 1, 2].map((n, i) => `${T(15 * i)},${n}`)),
      'sum(increase(x[15s]))',
    ],
    [
      "Locust's history",
      rows(
        'Timestamp,User Count,Type,Name,Requests/s,50%,Total Request Count',
        ...[2, 0, 1, 2].map(
          (n, i) => `${1710495000 + 15 * i},5,,Aggregated,${n}.000000,N/A,${9 + i * i}`,
        ),
      ),
      'Requests/s',
    ],
    ['a file with no header', rows(...[2, 0, 1, 2].map((n, i) => `${T(15 * i)}\t${n}`)), 2],
    ['a file with blanks', rows(...[2, 0, 1, 2].map((n, i) => `${T(15 * i)} ${n}`)), 2],
    ['the output of uniq -c', rows(...[2, 0, 1, 2].map((n, i) => `      ${n} ${T(15 * i)}`)), 1],
  ])('%s is warned of, and then read', async (_, log, count) => {
    expect((await read(log)).warnings).toContain(`count: ${JSON.stringify(count)}`);
    expect(await read(log, { count })).toMatchObject({
      offsets: [0, 7500, 30_000, 45_000, 52_500],
      warnings: '',
    });
    expect(await read(log, { count: false })).toMatchObject({
      offsets: [0, 15_000, 30_000, 45_000],
      warnings: '',
    });
  });

  test("Locust's rows of sums are not added to their parts in silence", async () => {
    const log = rows(
      'Timestamp,Name,Requests/s',
      ...[0, 1].flatMap((i) => [`${1710495000 + i},/a,2`, `${1710495000 + i},Aggregated,2`]),
    );
    expect((await read(log, { count: 3 })).warnings).toContain('where: {"Name": "Aggregated"}');
  });

  test("Prometheus's text is not read as one request a sample in silence", async () => {
    const log = rows(
      '# TYPE hits counter',
      ...[5, 9, 20, 21].map(
        (n, i) => `hits{code="200",path="/a"} ${n} ${1710495000000 + 15_000 * i}`,
      ),
    );
    expect((await read(log)).warnings).toContain('count: 2');
  });

  test("a counter's readings are warned of", async () => {
    const log = rows('time,n', ...[5, 9, 12, 20, 21].map((n, i) => `${T(i)},${n}`));
    expect((await read(log, { count: 'n' })).warnings).toMatch(/running total/);
  });

  test.each(['0.4', '-1', '', 'NaN', '1.000', '1,000'])('%j is no sure count', (cell) =>
    expect(read(rows('time;n', `${T(0)};1`, `${T(1)};${cell}`), { count: 'n' })).rejects.toThrow(
      /line 3: .* count/,
    ),
  );

  test.each(['50000000', '1e30', '9'.repeat(400)])(
    'too many are refused before any is made (%#)',
    (cell) =>
      expect(read(rows('time,n', `${T(0)},1`, `${T(1)},${cell}`), { count: 'n' })).rejects.toThrow(
        /line 3: the counts pass 50,000,000/,
      ),
  );
});

describe('gaps', () => {
  test('are summed finer than a microsecond', async () => {
    const { times } = await read(`gap_us\n${'0.4\n'.repeat(1000)}`, { gaps: true });
    expect(times.at(-1)).toBe(400);
  });

  test('of rows that are left out still pass', async () => {
    const log = rows('gap_s,kind', '1,a', '2,b', '4,a');
    expect(await offsetsOf(log, { gaps: true, where: { kind: 'a' } })).toEqual([0, 6000]);
  });

  test.each([
    [rows('time_ms', 12, 340, 7, 95, 51), {}],
    [rows('id,time_ms', '1,900', '2,340', '3,70', '4,5'), {}],
    [rows('latency_ms', 12, 340, 7, 95, 51), {}],
    [rows('interarrival_s', 1, 1, 1, 1), {}],
    [rows('delta_s', 1, 2, 3, 4), {}],
    [rows(0.5, 0.1, 0.9, 0.2), { unit: 's' }],
  ])('and durations do not pass for times (%#)', async (log, keys) => {
    expect(
      await read(log, keys).then(
        ({ warnings }) => warnings,
        ({ message }) => message,
      ),
    ).toMatch(/gaps: true/);
    expect((await read(log, { ...keys, gaps: false })).warnings).not.toMatch(/gaps/);
  });
});

describe('format', () => {
  test.each([
    ['yyyyMMddHHmmssSSS', '20240315093000250', '2024-03-15T09:30:00.250'],
    [
      "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
      '2024-03-15T10:30:00.000251+01:00',
      '2024-03-15T09:30:00.000251Z',
    ],
    ['yy/MM/dd HH:mm:ss', '17/06/09 20:10:40', '2017-06-09T20:10:40'],
    ["EEEE, d MMMM yyyy 'at' h.mm a", 'Friday, 15 March 2024 at 9.30 PM', '2024-03-15T21:30:00'],
    ['yyyy-DDD HH:mm Z', '2024-075 04:00 -0530', '2024-03-15T09:30:00Z'],
    ['yyyy.MM.dd-HH.mm.ss', '2024.03.15-09.30.00', '2024-03-15T09:30:00'],
    ['EEE MMM d HH:mm', 'Fri Mar  1 09:30', '--03-01T09:30:00'],
    ['HH:mm', '09:30', '09:30:00'],
  ])('%s', async (format, cell, first) => {
    for (const log of [cell, `id;at\n7;${cell}`, `INFO ${cell} took one`]) {
      expect((await read(log, { format })).report).toMatchObject({ first, requests: 1 });
    }
  });

  test.each([
    ['%Y-%m-%d', /not a Unicode date pattern/],
    ['YYYY-MM-DD', /has YYYY/],
    ['yyyy-mm-dd HH:mm', /minute twice/],
    ['yyyy-MM-dd hh:mm', /needs HH/],
    ['yyyy-MM-dd HH:mm:SS', /ss the second/],
    ['yyyy-MM-dd HH:mm', /line 2: "2023-02-29 10:00" is not a time in the format/],
  ])('%s is refused', (format, message) =>
    expect(read('time\n2023-02-29 10:00', { format })).rejects.toThrow(message),
  );
});

describe('zone', () => {
  const BERLIN = { zone: 'Europe/Berlin' };
  const autumn = ['01:50', '02:20', '02:50', '02:10', '02:40', '03:10'].map(
    (clock) => `2024-10-27 ${clock}:00`,
  );
  const utc = ['26T23:50', '27T00:20', '27T00:50', '27T01:10', '27T01:40', '27T02:10'].map(
    (time) => `2024-10-${time}`,
  );

  test('the order of the rows settles the hour that comes twice', async () => {
    expect(await isoOf(rows(...autumn), BERLIN)).toEqual(utc);
    expect(await isoOf(rows(...autumn.toReversed()), BERLIN)).toEqual(utc);
    expect((await read(rows(...autumn), BERLIN)).warnings).toBe('');
    expect((await read(rows(...autumn.toSorted()), BERLIN)).warnings).toMatch(
      /order does not show/,
    );
  });

  test('without it, an hour that comes twice is warned of', async () => {
    const minutes = (hour) =>
      Array.from({ length: 60 }, (_, m) => `2024-11-03 0${hour}:${String(m).padStart(2, '0')}:30`);
    const night = [0, 1, 1, 2].flatMap(minutes);
    for (const log of [night, night.toSorted(), night.toReversed()]) {
      expect((await read(rows(...log))).warnings).toMatch(
        /2024-11-03T01:00:00 .* comes twice .* zone/,
      );
    }
    expect((await read(rows(...[0, 1, 2, 3].flatMap(minutes)))).warnings).toBe('');
    expect((await read(rows(...night), { zone: 'UTC' })).warnings).toBe('');
  });

  test('a time that names its own zone keeps it', async () => {
    expect(await offsetsOf(rows('2024-07-01 12:00:00', '2024-07-01T10:00:01Z'), BERLIN)).toEqual([
      0, 1000,
    ]);
  });

  test.each([
    ['2024-03-31 02:30:00', BERLIN, /line 1: .* skipped by the clocks/],
    [T(0), { zone: 'Europe/Berln' }, /traces\[0\].zone: .* not an IANA zone/],
    [T(0), { zone: 'BST' }, /not an IANA zone/],
    ['Mar 31 01:00:00 host a: b', BERLIN, /no year.* year: 2024/],
  ])('a fault is named (%#)', (log, keys, message) =>
    expect(read(log, keys)).rejects.toThrow(message),
  );
});

describe('dates without a year', () => {
  const syslog = (...times) => rows(...times.map((time) => `${time} host a: b`));

  test('run over New Year, also a little out of order', async () => {
    expect(
      await offsetsOf(syslog('Dec 31 23:59:58', 'Jan  1 00:00:01', 'Dec 31 23:59:59')),
    ).toEqual([0, 1000, 3000]);
  });

  test('have a leap day only if they show one, or the year does', async () => {
    const log = syslog('Feb 28 23:59:59', 'Mar  1 00:00:00');
    expect(await read(log)).toMatchObject({
      offsets: [0, 1000],
      warnings: expect.stringMatching(/year: 2024/),
    });
    expect(await offsetsOf(log, { year: 2024 })).toEqual([0, 86_401_000]);
    expect(await offsetsOf(syslog('Feb 29 23:59:59', 'Mar  1 00:00:00'))).toEqual([0, 1000]);
    await expect(read(syslog('Feb 29 10:00:00'), { year: 2023 })).rejects.toThrow(/29 February/);
  });

  test('take a zone with a year', async () => {
    expect(
      await offsetsOf(syslog('Mar 31 01:59:59', 'Mar 31 03:00:00'), {
        year: 2024,
        zone: 'Europe/Berlin',
      }),
    ).toEqual([0, 1000]);
  });
});

describe('rows that are no requests', () => {
  test('a row of units gives the unit, and a total is no time', async () => {
    const { offsets, report } = await read(
      rows('Made by a tool', 'job,offset', ',[ms]', 'a,5', 'b,25', 'Total,30'),
    );
    expect(offsets).toEqual([0, 20]);
    expect(report.leftOut).toEqual({ titles: 1, units: 1, totals: 1 });
  });

  test('any words under the header are units, if numbers follow', async () => {
    expect((await read(rows('time,length', ',mm', `${T(0)},12`))).report.leftOut).toEqual({
      units: 1,
    });
  });

  test('a request may be called total', async () => {
    expect(await offsetsOf(rows('name,time', `total,${T(0)}`, `Total,${T(1)}`))).toEqual([0, 1000]);
  });

  test('a label such as mean makes a total only at the end', async () => {
    expect(await offsetsOf(rows('name,offset_s', 'a,0', 'mean,1', 'b,2', 'Mean,1'))).toEqual([
      0, 1000, 2000,
    ]);
  });

  test.each([
    rows(
      'note,seen',
      `due at 2020-01-01 10:00:00 ok,${T(0)}`,
      `due at 2020-01-02 10:00:00 ok,${T(1)}`,
    ),
    rows(`due at 2020-01-01 10:00:00 ok;${T(0)}`, `due at 2020-01-02 10:00:00 ok;${T(1)}`),
    rows('Report of 2024-03-16 10:00:00', 'time_s', '"0.5"', '"1.5"'),
    rows('ts,due', '1710495000,Mar 15 10:00:00', '1710495001,Mar 15 11:00:00'),
  ])('a date in a note or a title is not the time (%#)', async (log) =>
    expect(await offsetsOf(log)).toEqual([0, 1000]),
  );

  test('ids of the size of Unix times are not taken for them', () =>
    expect(read(rows('1500511979|13.1', '1900283269|35.7', '1200907069|70.6'))).rejects.toThrow(
      /which column/,
    ));

  test('a damaged first row is not taken for units', () =>
    expect(read(rows('time,path', 'oops,/a', `${T(0)},/b`))).rejects.toThrow(/line 2: "oops"/));

  test('a pair of stray quotes that is valid CSV is warned of', async () => {
    const log = rows('time,note', `${T(0)},"a`, `${T(1)},b`, `${T(2)},5"`);
    expect((await read(log)).warnings).toMatch(
      /line 2: a quote makes one row of this line and 2 more/,
    );
  });
});

test.each([
  [{ delimiter: 'space', unit: 's', column: 'at' }, rows('id   at', ' 1   0.5', '12\t2')],
  [{ delimiter: '::', column: 2 }, rows(`a::${T(0)}`, `b::${T(1.5)}`)],
  [{ column: [3, 1] }, rows('09:30:00,1,2024-03-15', '09:30:01.5,2,2024-03-15')],
  [
    { column: ['d', 't'] },
    rows('{"d": "2024-03-15", "t": "09:30:00"}', '{"d": "2024-03-15", "t": "09:30:01.5"}'),
  ],
  [
    { delimiter: 'space', column: [2, 3] },
    rows('a [15/Mar/2024:09:30:00 +0000] b', 'a [15/Mar/2024:10:30:01.5 +0100] b'),
  ],
  [{ column: 2 }, rows(`end ${T(9)} start ${T(0)}`, `end ${T(9)} start ${T(1.5)}`)],
])('%j finds the times', async (keys, log) =>
  expect(await offsetsOf(log, keys)).toEqual([0, 1500]),
);

test('rows long after the sample are checked like the first', async () => {
  const long = (...more) =>
    read(
      rows('name,offset_s,n', ...Array.from({ length: 300 }, (_, i) => `a,${i * i},1`), ...more),
    );
  const { times, report } = await long(
    'b, 1e5 ,1',
    '"c\nd,5x,1\ne",100001,1',
    '# note',
    'name,offset_s,n',
    'Total,9,303',
  );
  expect(times.slice(299)).toEqual([299 * 299e6, 1e11, 100_001e6]);
  expect(report.leftOut).toEqual({ titles: 1, totals: 1 });
  await expect(long('a,1,1,1')).rejects.toThrow(/line 302: the row has 4 fields/);
  await expect(long('a,1x,1')).rejects.toThrow(/line 302: "1x" is not a time/);
});

test('a row holds 1,000,000 characters, and no more', async () => {
  const withRow = (length) => read(rows('time,note', `${T(0)},a`, `${T(1)},`.padEnd(length, 'x')));
  expect((await withRow(1e6)).offsets).toEqual([0, 1000]);
  await expect(withRow(1e6 + 1)).rejects.toThrow(/line 3: the row has more than 1,000,000/);
});
