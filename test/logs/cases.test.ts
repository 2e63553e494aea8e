import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/index.js';
import { readFile } from './read.js';

const FOLDER = join(import.meta.dirname, 'cases');
const CASES = JSON.parse(readFileSync(join(FOLDER, 'cases.json'), 'utf8'));

describe.each(CASES.map((item) => [item.trace.file, item]))(
  '%s',
  (file, { trace, withoutKeys, offsets }) => {
    const path = join(FOLDER, file);

    test('is read rightly with its keys', async () => {
      const read = await readFile(path, { ...trace, file: path });
      expect(read.offsets).toEqual(offsets);
      expect(read.warnings).toMatch(file === 'stray-quotes.csv' ? /line 4: a stray quote/ : /^$/);
    });

    test.skipIf(withoutKeys === 'any')(`is ${withoutKeys} without them`, async () => {
      const read = await readFile(path).catch((error) => error);
      if (withoutKeys === 'right' || String(read.offsets) === String(offsets)) {
        return expect(read.offsets).toEqual(offsets);
      }
      if (read instanceof Error) expect(read).toBeInstanceOf(InputError);
      for (const key of Object.keys(trace).filter((key) => key !== 'file')) {
        expect(read.message ?? read.warnings).toContain(key);
      }
    });
  },
);

test('a clock change is pointed out', async () => {
  expect((await readFile(join(FOLDER, 'clock-change.csv'))).warnings).toMatch(
    /hour from 2024-03-31T02:00:00 .* is missing .* zone: Europe\/Berlin/,
  );
});
