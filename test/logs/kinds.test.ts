import { describe, expect, test } from 'vitest';
import { ARRIVALS, KINDS } from './kinds.js';
import { read } from './read.js';

describe.each(Object.entries(KINDS))('%s', (_, { log, cut, keys, asks, without }) => {
  test('is read rightly', async () => {
    const { offsets, times, warnings, report } = await read(log, keys);
    const expected = ARRIVALS.map((time) => time - (time % cut));
    expect(offsets).toEqual(expected.map((time) => time - expected[0]));
    if (/^\d{4}-/.test(report.first)) expect(times[0]).toBe(1000 * expected[0]);
    expect(report.leftOut.withoutTime).toBe(without);
    expect(warnings).toBe('');
  });

  if (keys) {
    test('is asked about without its keys', async () => {
      const said = await read(log).then(
        ({ warnings }) => warnings,
        ({ message }) => message,
      );
      expect(said).toMatch(asks);
    });
  }
});
