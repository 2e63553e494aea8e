import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/index.js';
import { loadPolicy } from '../../src/node/index.js';
import { folderWith, ROOT } from '../support/files.js';
import { expectClose, SECTION_5_3 } from '../support/runs.js';

test('a policy file may have 200 MB, and no more', async () => {
  const stored = readFileSync(join(ROOT, 'test/fixtures/policy-v1.json'), 'utf8');
  const path = join(folderWith({ 'p.json': stored.padEnd(200e6) }), 'p.json');
  const policy = await loadPolicy(path);
  expectClose(evaluate({ ...SECTION_5_3, horizon: 4, policy }).cost, 30.04762815);
  appendFileSync(path, ' ');
  await expect(loadPolicy(path)).rejects.toThrow(/more than 200 MB/);
});
