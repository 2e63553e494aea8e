import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleOf } from '../../src/node/plots/scale.js';
import { marker, shortNames, styleOf } from '../../src/node/plots/series.js';
import { sizeIn } from '../../src/node/plots/size.js';
import { numberOf } from './reading.js';

test.each([
  [[0.3, 48], {}, '0 10 20 30 40 50'],
  [[1, 3], { whole: true }, '1 2 3'],
  [[8.06, 8.47], {}, '8.0 8.1 8.2 8.3 8.4 8.5'],
  [[-1500, 3000], {}, '−2,000 −1,000 0 1,000 2,000 3,000'],
  [[0, 4.5e9], {}, '0 10⁹ 2×10⁹ 3×10⁹ 4×10⁹ 5×10⁹'],
  [[0.3, 24], { kind: 'log' }, '0.2 0.5 1 2 5 10 20 50'],
  [[3e-5, 2], { kind: 'log' }, '10⁻⁵ 10⁻⁴ 10⁻³ 10⁻² 10⁻¹ 1 10'],
  [[8, 8 + 1e-10], {}, '7.0 7.5 8.0 8.5 9.0'],
  [[0, 0], { whole: true }, '0 1'],
  [[NaN], {}, ''],
])('the ticks of %j %j are %s', (values, more, expected) => {
  const { ticks } = scaleOf({ title: '', values, ...more }, 5);
  expect(ticks.map(({ label }) => label).join(' ')).toBe(expected);
});

test('ticks cover the data, are few, and read back as their values', () => {
  const number = fc
    .tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -40, max: 40 }))
    .map(([digits, power]) => Number(`${digits}e${power}`));
  const near = fc.tuple(number, fc.integer({ min: 0, max: 16 }));
  const pairs = fc.oneof(
    fc.tuple(number, number),
    near.map(([value, digits]) => [value, value * (1 + 10 ** -digits)]),
  );
  fc.assert(
    fc.property(pairs, fc.boolean(), fc.integer({ min: 2, max: 7 }), (pair, log, count) => {
      const values = log ? pair.map((value) => Math.abs(value) || 1) : pair;
      const { ticks, share } = scaleOf({ title: '', values, kind: log ? 'log' : 'linear' }, count);
      expect(ticks.map(({ label }) => numberOf(label))).toEqual(ticks.map(({ value }) => value));
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      expect(ticks.length).toBeLessThanOrEqual(2 * count + 3);
      expect(share(ticks[0].value)).toBeCloseTo(0, 6);
      expect(share(ticks.at(-1).value)).toBeCloseTo(1, 6);
    }),
    { seed: 1, numRuns: 600 },
  );
});

test('a hundred series have different markers in one colour', () => {
  const grey = (at) => marker({ ...styleOf(at), colour: 'black' }, [0, 0]);
  expect(new Set(Array.from({ length: 100 }, (_, at) => grey(at))).size).toBe(100);
});

test('a name keeps only the folders that set it apart', () => {
  const names = ['/home/me/a/x.ts', 'b/x.ts', '../c/y.ts:4', 'x.ts', 'never'];
  expect(shortNames(names)).toEqual(['a/x.ts', 'b/x.ts', 'y.ts:4', 'x.ts', 'never']);
});

test('a size is in pixels, or on paper', () => {
  expect(sizeIn('800x500', 'size')).toEqual({ width: 800, height: 500, zoom: 1 });
  for (const text of ['5x2.5in', '12.7x6.35cm', '127mm × 63.5mm'])
    expect(sizeIn(text, 'size')).toEqual({ width: 480, height: 240, zoom: 300 / 96 });
  for (const text of ['800', '5inx9cm', '-800x500', '8x6', '9000x500', '30x10in'])
    expect(() => sizeIn(text, 'size')).toThrow(/^size: /);
});
