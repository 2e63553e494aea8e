import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { outputOf, startTacit, tacit, tacitJson } from '../support/processes.js';
import { expectClose, expectCovers } from '../support/runs.js';

test('the saved policy costs what solve said, exactly and by simulation', async () => {
  const folder = folderWith();
  const solved = await tacitJson(
    'solve --arrival 0.1 --initial 3,{1:0.9,5:0.1} --horizon 8 --out best.json',
    folder,
  );
  [solved.cost, solved.searchBound].forEach((value) => expectClose(value, 37.755686673));
  expectClose(solved.lowerBound, 37.493638968);
  expectClose((await tacitJson('compare --policy best.json', folder)).results[0].cost, solved.cost);
  expectCovers(
    (await tacitJson('compare --policy best.json --method simulate', folder)).results[0],
    solved.cost,
  );
  expect(await tacit('compare --policy best.json --horizon 9', folder)).toMatchObject({
    code: 2,
    err: expect.stringContaining('horizon is 8, not 9'),
  });
});

test.each(['--horizon 40', ''])(
  'Ctrl-C gives the best policy so far, with flags %j',
  async (more) => {
    const folder = folderWith();
    const flags = `--arrival 0.42 --service 0.7,0.3 --initial 6,0 --transfer-cost 1 ${more}`;
    const { child, ended } = startTacit(
      `solve ${flags.trim()} --seconds 1000 --megabytes 4000 --json --out best.json`,
      folder,
    );
    await sleep(6000);
    child.kill('SIGINT');
    const { cost, searchBound, signalingCost, status } = JSON.parse(await outputOf(ended));
    expect([status, searchBound < cost]).toEqual(['interrupted', true]);
    expect(cost).toBeLessThanOrEqual(signalingCost);
    expectClose((await tacitJson('compare --policy best.json', folder)).results[0].cost, cost);
  },
);
