import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { evaluate, solve } from '../../src/index.js';
import { loadPolicy, savePolicy } from '../../src/node/index.js';
import { folderWith, ROOT } from '../support/files.js';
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
