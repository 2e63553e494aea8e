import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/index.js';
import { loadPolicy } from '../../src/node/index.js';
import { folderWith, ROOT } from '../support/files.js';
import { outputOf, start } from '../support/processes.js';
import { expectClose, SECTION_5_3 } from '../support/runs.js';

const scenario = { ...SECTION_5_3, horizon: 4 };

test('a policy file may have 200 MB, and no more', async () => {
  const stored = readFileSync(join(ROOT, 'test/fixtures/policy-v1.json'), 'utf8');
  const path = join(folderWith({ 'p.json': stored.padEnd(200e6) }), 'p.json');
  const policy = await loadPolicy(path);
  expectClose(evaluate({ ...scenario, policy }).cost, 30.04762815);
  appendFileSync(path, ' ');
  await expect(loadPolicy(path)).rejects.toThrow(/more than 200 MB/);
});

describe('a module that was edited loads as it is now', () => {
  const RULE = (k) =>
    `import { threshold } from 'tacit-routing';\n${k}\nexport default threshold(k);`;
  // Node's own loader is part of the question, and the test runner has another.
  test('with the files that it imports', async () => {
    const cases = {
      'a.ts': { 'a.ts': RULE('const k: number = K;') },
      'b.mjs': { 'b.mjs': 'export default () => K;' },
      'c.cjs': { 'c.cjs': 'module.exports = () => K;' },
      'd.js': {
        'd.js': "import k from './k.js'; export default () => k;",
        'k.js': 'export default K;',
      },
      'e.ts': {
        'e.ts': "import k from './k.cjs'; export default () => k;",
        'k.cjs': 'module.exports = K;',
      },
      'f.ts': {
        'f.ts': "import d from './k.json'; export default () => d.k;",
        'k.json': '{"k": K}',
      },
      'h.mjs': {
        'h.mjs': `import fs from 'node:fs'; import one from 'modern'; import * as old from 'old';
          export default () => K * one * old.default.one * fs.existsSync(new URL(import.meta.url));`,
      },
      'g.mjs': { 'g.mjs': 'const k = await K; export default () => k;' },
    };
    const program = `import { writeFileSync } from 'node:fs';
      import { evaluate, threshold } from '${pathToFileURL(join(ROOT, 'dist/index.js'))}';
      import { loadPolicy } from '${pathToFileURL(join(ROOT, 'dist/node/index.js'))}';
      const costOf = (policy) => evaluate({ ...${JSON.stringify(scenario)}, policy }).cost;
      for (const [name, files] of Object.entries(${JSON.stringify(cases)})) {
        for (const k of [2, 3]) {
          for (const file in files) writeFileSync(file, files[file].replace('K', k));
          const found = await loadPolicy(name);
          const now = typeof found === 'function' ? found() === k : costOf(found) === costOf(threshold(k));
          console.log(name, now);
        }
      }`;
    const cwd = folderWith({
      'package.json': '{"type": "module"}',
      'main.js': program,
      'node_modules/modern/package.json': '{"type": "module", "exports": {"import": "./a.js"}}',
      'node_modules/modern/a.js': 'export default 1;',
      'node_modules/old/index.js': 'exports.one = 1;',
    });
    const out = await outputOf(start(process.execPath, ['main.js'], { cwd }).ended);
    expect(out).toBe(
      Object.keys(cases)
        .map((name) => `${name} true\n`.repeat(2))
        .join(''),
    );
  });
});
