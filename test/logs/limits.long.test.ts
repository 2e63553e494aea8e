import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { textOf } from '../../src/node/files/text.js';
import { FILE_LIMITS } from '../../src/node/files/limits.js';
import { readLogs } from '../../src/node/logs/log.js';
import { folderWith } from '../support/files.js';
import { read, readFile } from './read.js';

test('a log holds 50,000,000 lines, and no more', async () => {
  const withLines = (lines) =>
    read(gzipSync(`2024-03-15 09:30${'\n'.repeat(lines - 1)}2024-03-15 09:31`, { level: 1 }));
  expect((await withLines(50_000_000)).offsets).toEqual([0, 60_000]);
  await expect(withLines(50_000_001)).rejects.toThrow(/more than 50,000,000 lines/);
});

test('counts may sum to 50,000,000, and no more', async () => {
  const withLast = (n) => {
    const file = join(folderWith({ 'a.csv': `time_s,n\n0,49999999\n60,${n}` }), 'a.csv');
    return readLogs([{ file, path: 'traces', count: 'n' }], () => {});
  };
  expect((await withLast(1))[0].times.length).toBe(50_000_000);
  await expect(withLast(2)).rejects.toThrow(/the counts pass 50,000,000/);
});

test('a file of 4 GB is begun, and a larger one is refused at once', async () => {
  const file = join(folderWith({ 'a.log': '2024-03-15 09:30\n'.repeat(10_000) }), 'a.log');
  truncateSync(file, 4e9);
  const text = textOf(file, FILE_LIMITS.logBytes);
  expect((await text.next()).value).toMatch(/^2024/);
  await text.return();
  truncateSync(file, 4e9 + 1);
  await expect(readFile(file)).rejects.toThrow(/more than 4,000 MB/);
});
