import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';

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

async function cyclesIn(files) {
  const cwd = folderWith(files);
  const eslint = new ESLint({ cwd, overrideConfigFile: join(ROOT, 'eslint.config.js') });
  const [{ messages }] = await eslint.lintFiles('src/model/a.ts');
  return messages
    .filter(({ ruleId }) => ruleId === 'tacit/no-cycles')
    .map(({ line, message }) => [line, message]);
}

test.each([
  "import { a } from '../a.js';",
  "import type { A } from '../a.js';",
  "export * from '../a.js';",
  "await import('../a.js');",
  "type A = import('../a.js').A;",
])('a cycle that closes with %s is refused', async (closing) => {
  const cycles = await cyclesIn({
    'src/model/a.ts': "import './missing.js';\nimport './b.js';",
    'src/model/b.ts': "import './deep/c.js';",
    'src/model/deep/c.ts': closing,
  });
  expect(cycles).toEqual([[2, expect.stringContaining('a.ts → b.ts → deep/c.ts → a.ts')]]);
});

test('two ways to one file, a comment, and a cycle elsewhere are no cycle of this file', async () => {
  const cycles = await cyclesIn({
    'src/model/a.ts': "import './b.js';\nimport './c.js';",
    'src/model/b.ts': "import './c.js';\n// import './a.js';",
    'src/model/c.ts': "import './b.js';",
  });
  expect(cycles).toEqual([]);
});
