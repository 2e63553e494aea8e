import { expect, test } from 'vitest';
import * as tacit from '../../src/index.js';
import released from './released.json' with { type: 'json' };
import { RUNS } from './runs.js';

/** Sums may be taken in another order, so numbers are held to about ten digits. */
function near(pinned) {
  if (typeof pinned === 'number')
    return expect.closeTo(pinned, 9 - Math.log10(1 + Math.abs(pinned)));
  if (pinned === null || typeof pinned === 'string') return pinned;
  if (Array.isArray(pinned)) return pinned.map(near);
  return Object.fromEntries(Object.entries(pinned).map(([key, value]) => [key, near(value)]));
}

test.each(Object.keys(RUNS))('a seed keeps its released run: %s', async (name) => {
  expect(await RUNS[name](tacit)).toEqual(near(released.runs[name]));
});
