// Seeded random logs, for a few rounds in the quick tests and for many in the long ones.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { InputError } from '../../src/index.js';
import { Cells } from '../../src/node/logs/formats/cells.js';
import { dateTime } from '../../src/node/logs/times/dates.js';
import { isoTime } from '../../src/node/logs/times/iso.js';
import { readingOf } from '../../src/node/logs/times/reading.js';
import { folderWith } from '../support/files.js';
import { KINDS } from './kinds.js';
import { readFile } from './read.js';

const pad = (number, digits) => String(number).padStart(digits, '0');

/** Luxon writes the time, with µ for six digits of its fraction. */
const written =
  (pattern, zone = 'utc') =>
  (time) =>
    DateTime.fromMillis(Math.floor(time / 1000), { zone, locale: 'en-US' })
      .toFormat(pattern)
      .replace('µ', pad(time % 1e6, 6));

/** How a time in microseconds is written, its resolution, and the keys that it needs. */
const DATES = [
  [written("yyyy-MM-dd'T'HH:mm:ss.µ'Z'"), 1],
  [written("yyyy-MM-dd'T'HH:mm:ss.µ'789'ZZ", 'Asia/Kathmandu'), 1],
  [written('yyyy-MM-dd HH:mm:ss ZZZ', 'America/St_Johns'), 1e6],
  [written('yyyy-MM-dd HH:mm:ss,SSS'), 1e3, { decimal: 'comma' }],
  [written('yyyy/MM/dd H:mm:ss.SSS'), 1e3],
  [written("yyyyMMdd'T'HHmmss.µ'Z'"), 1],
  [written('yyyyMMdd-HH:mm:ss:SSS'), 1e3],
  [written('dd.MM.yyyy HH:mm:ss'), 1e6, { dateOrder: 'dmy' }],
  [written('M/d/yy h:mm:ss a'), 1e6, { dateOrder: 'mdy' }],
  [written('dd/MMM/yyyy:HH:mm:ss ZZZ', 'Europe/Berlin'), 1e6],
  [written('d-MMM-yyyy HH:mm:ss.SSS'), 1e3],
  [written('MMM d, yyyy h:mm:ss.SSS a'), 1e3],
  [written("EEE, dd MMM yyyy HH:mm:ss 'GMT'"), 1e6],
  [written('EEE MMM dd HH:mm:ss.µ yyyy'), 1],
  [written('yyyy MMM dd HH:mm:ss'), 1e6],
  [written('MMM dd HH:mm:ss'), 1e6, (first) => ({ year: new Date(first / 1000).getUTCFullYear() })],
  [written('yyyy-MM-dd HH:mm:ss.SSS', 'Asia/Tokyo'), 1e3, { zone: 'Asia/Tokyo' }],
  [written('yyMMdd HHmmss'), 1e6, { format: 'yyMMdd HHmmss' }],
  [
    written('dd MMMM yyyy HH.mm.ss.µ ZZ', 'Europe/Berlin'),
    1,
    { format: 'dd MMMM yyyy HH.mm.ss.SSSSSS XXX' },
  ],
];
const NUMBERS = [
  [(time) => String(Math.floor(time / 1e6)), 1e6],
  [(time) => `${Math.floor(time / 1e6)}.${pad(time % 1e6, 6)}`, 1],
  [(time) => String(Math.floor(time / 1e3)), 1e3],
  [(time) => String(time), 1],
  [(time) => `${time}999`, 1],
];

const csv = (delimiter, header) => (cells) =>
  stringify(
    [
      ...(header ? [['id', 'time', 'note']] : []),
      ...cells.map((cell, i) => [i, cell, `a${',;|"'[i % 4]}b`]),
    ],
    { delimiter, quoted_match: /,/ },
  );
const each = (make) => (cells) => cells.map(make).join('\n');
const TABLES = [
  ...[',', ';', '\t', '|'].flatMap((delimiter) => [csv(delimiter, true), csv(delimiter, false)]),
  each((cell) => cell),
  each((cell, id) => JSON.stringify({ id, time: cell })),
  (cells) =>
    JSON.stringify(
      cells.map((time) => ({ time, note: '"]},' })),
      null,
      2,
    ),
  (cells) => JSON.stringify({ requests: cells.map((time) => ({ time })) }),
];
const TEXTS = [
  each((cell) => `${cell} INFO took one, or two; or | three`),
  each((cell, i) => `192.0.2.${i} - - [${cell}] "GET /a,b HTTP/1.1" 200 5`),
  each((cell) => `WARN ${cell} failed\n\tat a.B(B.java:1)`),
];
const ENCODINGS = [
  (text) => text,
  (text) => `${text.replaceAll('\n', '\r\n')}\r\n`,
  (text) => gzipSync(text),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
];

const EDGES = [
  '2023-12-31T23:59',
  '2024-02-28T23:59',
  '2024-02-29T23:59',
  '2024-10-27T00:59',
  '2031-03-30T00:59',
];
const times = fc
  .tuple(
    fc.oneof(
      fc.integer({ min: 1_000_000_000, max: 2_800_000_000 }),
      fc.constantFrom(...EDGES.map((edge) => Date.parse(`${edge}Z`) / 1000)),
    ),
    fc.array(
      fc.oneof(
        fc.nat(120e6),
        fc.nat(2e9).map((n) => 100 * n + 7),
      ),
      { minLength: 1, maxLength: 12 },
    ),
  )
  .map(([start, offsets]) => offsets.map((offset) => 1e6 * start + offset));

export function properties(rounds) {
  const settings = (numRuns) => ({ seed: 13, numRuns, endOnFailure: true });

  test('random times come back from every shape', async () => {
    const file = join(folderWith(), 'a.log');
    const shapes = fc.oneof(
      {
        weight: 4,
        arbitrary: fc.tuple(fc.constantFrom(...DATES), fc.constantFrom(...TABLES, ...TEXTS)),
      },
      { weight: 1, arbitrary: fc.tuple(fc.constantFrom(...NUMBERS), fc.constantFrom(...TABLES)) },
    );
    const property = fc.asyncProperty(
      times,
      shapes,
      fc.constantFrom(...ENCODINGS),
      async (given, [[write, cut, keys], layout], encode) => {
        const text = layout(given.map(write));
        writeFileSync(file, encode(text));
        const read = await readFile(file, typeof keys === 'function' ? keys(given[0]) : keys).catch(
          (error) => error,
        );
        expect(read.times ?? read.message, text).toEqual(
          given.map((time) => time - (time % cut)).sort((a, b) => a - b),
        );
      },
    );
    await fc.assert(property, settings(rounds));
  });

  test('local times in order come back across any clock change', async () => {
    const file = join(folderWith(), 'a.log');
    const changes = fc.constantFrom(
      ['Europe/Berlin', '2024-10-27T01:00Z'],
      ['Europe/Berlin', '2024-03-31T01:00Z'],
      ['America/New_York', '2023-11-05T06:00Z'],
      ['Australia/Lord_Howe', '2024-04-06T15:00Z'],
      ['America/Santiago', '2024-04-07T03:00Z'],
      ['Pacific/Auckland', '2024-09-28T14:00Z'],
    );
    const gaps = fc.array(fc.integer({ min: 300, max: 1200 }), { minLength: 30, maxLength: 30 });
    const property = fc.asyncProperty(
      changes,
      gaps,
      fc.boolean(),
      async ([zone, change], steps, newestFirst) => {
        let time = 1000 * Date.parse(change) - 4000e6;
        const given = [time, ...steps.map((step) => (time += 1e6 * step))];
        writeFileSync(
          file,
          (newestFirst ? given.toReversed() : given)
            .map(written('yyyy-MM-dd HH:mm:ss', zone))
            .join('\n'),
        );
        expect((await readFile(file, { zone })).times).toEqual(given);
      },
    );
    await fc.assert(property, settings(rounds / 10));
  });

  test('cells are split as csv-parse splits them', () => {
    const cell = fc
      .string({ unit: fc.constantFrom('a', '"', ',', '\n', ' '), maxLength: 5 })
      .map((text) => text.trimStart());
    const property = fc.property(
      fc.array(cell, { minLength: 2, maxLength: 5 }),
      fc.boolean(),
      (cells, quoted) => {
        const text = stringify([cells], { quoted }).slice(0, -1);
        const row = text.split('\n').reduce((row, line) => row.add(line), new Cells(','));
        expect(row).toMatchObject({ cells: parse(text)[0], open: null, irregular: false });
      },
    );
    fc.assert(property, settings(rounds));
  });

  test('the quick way reads no ISO time otherwise than the general one', () => {
    const outcome = (read, cell) => {
      const reading = readingOf({});
      try {
        return [read(cell, reading), reading.origin];
      } catch (error) {
        return [error.message];
      }
    };
    const changes = fc.array(fc.tuple(fc.nat(35), fc.constantFrom(...'0123469 :+-.,Z/', '')), {
      maxLength: 2,
    });
    const cells = fc.constantFrom(
      '2024-02-29T23:59:59.123456789+01:30',
      '2024-12-31 00:00:00,5-0700',
      '2024-03-15T09:30:00Z',
    );
    const property = fc.property(cells, changes, (start, edits) => {
      const cell = edits.reduce(
        (text, [at, mark]) => text.slice(0, at) + mark + text.slice(at + 1),
        start,
      );
      const quick = outcome(isoTime, cell);
      if (edits.length === 0 || !Number.isNaN(quick[0]))
        expect(quick).toEqual(outcome(dateTime, cell));
    });
    fc.assert(property, settings(5 * rounds));
  });

  test('a log with bytes cut and changed gives times or a clear error', async () => {
    const file = join(folderWith(), 'a.log');
    const kinds = Object.values(KINDS).map(({ log, keys }) => ({
      log: log.replace(/(\\\\\\"\{\[)+/, ''),
      keys,
    }));
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"\n,;[]{}:\\#09 \t')));
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 7, 90, 1e9), fc.array(byte, { maxLength: 2 })),
      { minLength: 1, maxLength: 4 },
    );
    const extra = fc.constantFrom(
      {},
      {},
      {},
      { count: 2 },
      { gaps: true, unit: 's' },
      { delimiter: 'space' },
      { column: [1, 2] },
      { zone: 'Europe/Berlin' },
      { where: { 2: 'a' } },
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...kinds),
      edits,
      extra,
      fc.nat(9),
      async ({ log, keys }, changes, more, packing) => {
        const cut = (bytes, [place, length, added]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([
            bytes.subarray(0, at),
            Buffer.from(added),
            bytes.subarray(at + length),
          ]);
        };
        writeFileSync(file, changes.reduce(cut, packing === 0 ? gzipSync(log) : Buffer.from(log)));
        const read = await readFile(file, { ...keys, ...more }).catch((error) => error);
        if (read.times) return void expect(read.times.every(Number.isSafeInteger)).toBe(true);
        expect(read, read.stack).toBeInstanceOf(InputError);
        expect(read.message).toMatch(/^(\S+a\.log|traces\[0\])/);
      },
    );
    await fc.assert(property, settings(rounds));
  });
}
