import { expect, test } from 'vitest';
import { MAIN } from '../support/processes.js';
import released from './released.json' with { type: 'json' };
import { digestOfSweep, SWEEPS } from './sweeps.js';

test.each(Object.keys(SWEEPS))('a sweep keeps its released digest: %s', async (name) => {
  expect(await digestOfSweep(MAIN, SWEEPS[name])).toBe(released.sweeps[name]);
});
