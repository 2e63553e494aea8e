import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../src/node/index.js';
import { folderWith } from '../support/files.js';

test.each([
  ['a block list', (n) => `\n${'  - 1\n'.repeat(n)}`],
  ['a block list with comments', (n) => `\n${'  - 1 # a\n'.repeat(n)}`],
  ['a list in brackets', (n) => `[${Array(n).fill(1).join(', ')}]`],
  [
    'a list as JSON is indented',
    (n) => JSON.stringify(Array(n).fill(1), null, 2).slice(0, -2) + ']',
  ],
])('%s holds 50,000 values, and not 50,200', async (_, list) => {
  const load = (n) => {
    const text = `arrival: 0.4\nservice: 0.5\nhorizon: ${n}\nweights: ${list(n)}`;
    return loadScenario(join(folderWith({ 's.yaml': text }), 's.yaml'));
  };
  expect((await load(50_000)).weights).toHaveLength(50_000);
  await expect(load(50_200)).rejects.toThrow(/more than about 50,000 values/);
});
