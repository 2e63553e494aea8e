import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeWhole } from '../../src/node/files/write.js';
import { folderWith } from '../support/files.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

test('a read-only file is left alone, even by the superuser', () => {
  const path = join(folderWith({ a: 'old' }), 'a');
  chmodSync(path, 0o444);
  expect(() => writeWhole(path, 'new')).toThrow(/a: cannot write it: it is read-only/);
  expect(read(path)).toBe('old');
});

test('a file keeps its permissions, and a link stays a link', () => {
  const folder = folderWith({ a: 'old' });
  chmodSync(join(folder, 'a'), 0o660);
  for (const target of ['a', 'new']) {
    const link = join(folder, `to-${target}`);
    symlinkSync(target, link);
    writeWhole(link, 'é'.repeat(1e6));
    expect([lstatSync(link).isSymbolicLink(), statSync(link).size]).toEqual([true, 2e6]);
  }
  expect(statSync(join(folder, 'a')).mode & 0o777).toBe(0o660);
  expect(readdirSync(folder).sort()).toEqual(['a', 'new', 'to-a', 'to-new']);
});
