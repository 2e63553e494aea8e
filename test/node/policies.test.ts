import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { evaluate, solve } from '../../src/index.js';
import { loadPolicy, savePolicy } from '../../src/node/index.js';
import { folderWith, ROOT } from '../support/files.js';
import { outputOf, start } from '../support/processes.js';
import { expectClose, SECTION_5_3 } from '../support/runs.js';

const scenario = { ...SECTION_5_3, horizon: 4 };
const STORED = join(ROOT, 'test/fixtures/policy-v1.json');

describe('a saved policy', () => {
  test('costs what was found, under any spelling of its scenario', async () => {
    const path = join(folderWith(), 'best.json');
    savePolicy(path, await lastValueFrom(solve(scenario)), scenario);
    const respelt = {
      ...scenario,
      arrival: [0.1, 0.1],
      cost: { polynomial: [0, 0, 1, 0] },
      weights: [1, 1, 1, 1],
    };
    expectClose(
      evaluate({ ...scenario, policy: await loadPolicy(path, respelt) }).cost,
      30.04762815,
    );
  });

  test('of format version 1 opens', async () => {
    expectClose(
      evaluate({ ...scenario, policy: await loadPolicy(STORED, scenario) }).cost,
      30.04762815,
    );
  });

  test('is refused for another scenario', async () => {
    await expect(loadPolicy(STORED, { ...scenario, service: 0.6 })).rejects.toThrow(
      /different scenario, where service is \[0.5,0.5\], not \[0.6,0.6\]/,
    );
  });

  test.each([
    [(text) => text.slice(0, 300), /damaged: it is not whole JSON/],
    [(text) => text.replace('[[[2,', '[[[3,'), /damaged: it does not match its checksum/],
    [(text) => text.replace('"start":0', '"start":999'), /damaged: plan is wrong/],
    [(text) => text.replace('"version": 1', '"version": 99'), /format version 99.*Upgrade/],
    [() => 'null', /not a saved policy/],
  ])('that was changed is refused (%#)', async (change, message) => {
    const path = join(folderWith(), 'best.json');
    writeFileSync(path, change(readFileSync(STORED, 'utf8')));
    await expect(loadPolicy(path)).rejects.toThrow(message);
  });

  test('cannot hold a cost function', async () => {
    const solution = await lastValueFrom(solve(scenario));
    expect(() =>
      savePolicy(join(folderWith(), 'p.json'), solution, { ...scenario, cost: Math.sqrt }),
    ).toThrow(/a function cannot be saved/);
  });
});

describe('a module in a folder without packages', () => {
  const load = (name, source) => loadPolicy(join(folderWith({ [name]: source }), name));
  const ESM = "import { threshold } from 'tacit-routing';\nexport default threshold(2);";

  test.each([
    ['a.ts', `${ESM}\nenum Unused { A }\nconst typed: number = 1;`],
    ['a.js', ESM],
    ['a.mjs', ESM],
    ['a.cjs', "module.exports = require('tacit-routing').threshold(2);"],
  ])('loads as %s', async (name, source) => {
    expectClose(evaluate({ ...scenario, policy: await load(name, source) }).cost, 30.254412313);
  });

  test.each([
    ['const a = 1;\nexport default {{;', /a\.ts, line 2: the module did not load/],
    ['\n\nthrow new Error("boo");', /a\.ts, line 3: .*boo/],
    ['export const a = 1;', /no default export/],
    ['export default 5;', /default export: 5 is not a policy/],
  ])('that is wrong is named (%#)', (source, message) =>
    expect(load('a.ts', source)).rejects.toThrow(message),
  );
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
