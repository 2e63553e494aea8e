import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { outputOf, tacit, tacitJson } from '../support/processes.js';
import { expectClose } from '../support/runs.js';

test('with a capacity it points to --all-rules, which shows a split that is no threshold', async () => {
  const command = 'solve --arrival 0.9 --service 0.2 --initial 1,0 --capacity 2 --horizon 2';
  expect(await outputOf(tacit(command))).toMatch(
    /best threshold policy +4\.86\n[^]*Try --all-rules/,
  );
  expect(await outputOf(tacit(`${command} --all-rules`))).toMatch(
    /best policy +4\.392\n[^]*slot 0: station 0 sends at 1,/,
  );
});

test('--out does not replace a file of another kind', async () => {
  const folder = folderWith({ 's.json': '{"arrival": 0.1, "service": 0.5, "horizon": 2}' });
  expect(await tacit('solve s.json --out s.json', folder)).toMatchObject({
    code: 2,
    err: expect.stringContaining('is not a saved policy'),
  });
  expect(readFileSync(join(folder, 's.json'), 'utf8')).toContain('"horizon": 2}');
  expect(await tacit('solve s.json --out no/p.json', folder)).toMatchObject({ code: 2, out: '' });
});

test('a long-run policy is printed as a table, and saved', async () => {
  const folder = folderWith();
  const out = await outputOf(
    tacit(
      'solve --arrival 0.4 --capacity 2 --loss-cost 9 --transfer-cost 1 --max-nodes 2 --out best.json',
      folder,
    ),
  );
  expect(out).toMatch(/best policy found, and the best there is may cost up to/);
  expect(out).toMatch(
    /node +0 sends from +1 sends from +neither +only 0 +only 1 +both +time\n +0 .*%\n +1 .*%\n$/,
  );
  const { results } = await tacitJson('compare --policy best.json', folder);
  expectClose(results[0].cost, Number(/best policy found +(\S+)/.exec(out)[1]));
});

test('overload is unstable', async () => {
  expect(await tacitJson('solve --arrival 0.6')).toMatchObject({ cost: null, status: 'unstable' });
});
