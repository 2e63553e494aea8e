import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { policiesFrom } from '../../src/cli/policy-inputs.js';
import { compare, cooldown, evaluate, hysteresis, threshold } from '../../src/index.js';
import { loadPolicy } from '../../src/node/index.js';
import { folderWith, ROOT } from '../support/files.js';
import { SECTION_5_3 } from '../support/runs.js';

const scenario = { ...SECTION_5_3, horizon: 4 };
const SAVED = readFileSync(join(ROOT, 'test/fixtures/policy-v1.json'), 'utf8');
const moduleOf = (exported) =>
  `import { hysteresis, threshold } from 'tacit-routing'; import { map } from 'rxjs';\nexport default ${exported};`;
const FILES = {
  'two.ts': moduleOf('(high: number, low: number) => hysteresis(high, low)'),
  'one.ts': moduleOf('(k) => threshold(k)'),
  'some.ts': moduleOf('async function (k, more = 0) { return threshold(k + more); }'),
  'rule.ts': moduleOf('threshold(2)'),
  'rule.ts:5+x.ts': moduleOf('threshold(3)'),
  'c++/a:1,b.ts': moduleOf('(k) => threshold(k)'),
  'controller.ts': moduleOf('({ station }) => map(() => station === 0)'),
  'broken.ts': moduleOf('(given) => given.nothing()'),
  'five.ts': moduleOf('(k) => k'),
  'best.json': SAVED,
  'best+1': SAVED,
  never: 'results that were sent here',
};

function enterFolder() {
  const before = process.cwd();
  process.chdir(folderWith(FILES));
  onTestFinished(() => process.chdir(before));
}
const costOf = (policy) => evaluate({ ...scenario, policy }).cost;

test.each([
  ['one.ts:4', threshold(4)],
  ['some.ts:1:2', threshold(3)],
  ['rule.ts+cooldown:2', cooldown(2)(threshold(2))],
  ['rule.ts:5+x.ts', threshold(3)],
  ['c++/a:1,b.ts:1+cooldown:1', cooldown(1)(threshold(1))],
  ['threshold:1+cooldown:2', cooldown(2)(threshold(1))],
  ['never', threshold(1000)],
])('%s', async (name, policy) => {
  enterFolder();
  expect(costOf(await loadPolicy(name))).toBe(costOf(policy));
});

test('numbers reach a module in their order', async () => {
  enterFolder();
  const costs = async (policy) =>
    (await compare({ ...scenario, policies: { policy }, method: 'simulate', replications: 50 }))
      .results;
  expect(await costs(await loadPolicy('two.ts:4:1'))).toEqual(await costs(hysteresis(4, 1)));
});

test('a saved policy takes modifiers, under any file name', async () => {
  enterFolder();
  const saved = await loadPolicy('best+1', scenario);
  expect(costOf(await loadPolicy('best.json+cooldown:2'))).toBe(costOf(cooldown(2)(saved)));
  expect(costOf(cooldown(2)(saved))).toBeGreaterThan(costOf(saved));
});

test.each([
  ['two.ts:4', /takes 2 numbers, not 1\. Write two\.ts:HIGH:LOW\./],
  ['two.ts', /takes 2 numbers, not 0\. Write two\.ts:HIGH:LOW\./],
  ['one.ts:1:2', /takes 1 number, not 2\. Write one\.ts:K\./],
  ['controller.ts:1', /takes no numbers, not 1\. Write controller\.ts\./],
  ['rule.ts:3', /is a policy, and takes no numbers/],
  ['best.json:3', /a saved policy takes no numbers/],
  ['one.ts:k', /"k" after one\.ts is not a number\. .*one\.ts:4/],
  ['one.ts:', /"" after one\.ts is not a number/],
  ['two.ts:1:4', /two\.ts, line 2: its default export, called with 1 and 4, threw/],
  ['five.ts:5', /called with 5: 5 is not a policy/],
  ['rule.ts+coldown:2', /Did you mean "cooldown:3"/],
  ['rule.ts+cooldown', /as in cooldown:3/],
  ['gone.ts:4+cooldown:2', /^gone\.ts: cannot read it: there is no such file/],
  ['signaling+chance:1/2', /as in chance:0\.5/],
])('%s is refused', async (name, message) => {
  enterFolder();
  await expect(loadPolicy(name)).rejects.toThrow(message);
});

test('a function of a number that is named without one says what is missing', async () => {
  enterFolder();
  const policies = { mine: await loadPolicy('one.ts') };
  await expect(compare({ ...scenario, policies })).rejects.toThrow(/name it as one\.ts:K/);
  const broken = { mine: await loadPolicy('broken.ts') };
  await expect(compare({ ...scenario, policies: broken })).rejects.toThrow(/is not a function$/);
});

test("a list is split at its commas, but not at a path's", async () => {
  enterFolder();
  const refs = await policiesFrom({ policy: ['never, c++/a:1,b.ts:2,rule.ts', 'never,mean'] });
  expect(refs.map(({ name, file }) => [name, file?.path])).toEqual([
    ['never', undefined],
    ['c++/a:1,b.ts:2', 'c++/a:1,b.ts'],
    ['rule.ts', 'rule.ts'],
    ['mean', undefined],
  ]);
});
