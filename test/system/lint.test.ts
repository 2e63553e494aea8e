import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';

test.each([
  ['src/model/a.ts', '../policies/rule.js', false],
  ['src/exact/chain/a.ts', 'rxjs', false],
  ['src/exact/chain/a.ts', '../../streams/cycle.js', false],
  ['src/exact/chain/a.ts', '../../policies/rule.js', true],
  ['src/sinks/a.ts', '../index.js', false],
  ['src/experiments/a.ts', 'node:fs', false],
  ['src/node/a.ts', '../cli/main.js', false],
  ['src/cli/a.ts', '../node/job-spec.js', true],
  ['web/a.ts', '../src/model/types.js', false],
])('whether %s may import %s is %s', async (filePath, source, allowed) => {
  const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(`import '${source}';\n`, {
    filePath,
  });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['no-restricted-imports']);
});
