import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { MAIN, outputOf, start } from '../support/processes.js';

const CASES = join(import.meta.dirname, 'cases');

/** Runs a line of bash in the folder of the cases, with `compare` for the command. */
function shell(line) {
  const compare = `compare() { "${process.execPath}" "${MAIN}" compare --policy never --no-waits "$@"; }`;
  return start('bash', ['-c', `${compare}; ${line}`], { cwd: CASES }).ended;
}

test('one command goes from pipes to an answer, and says what it read', async () => {
  const ended = shell(
    'cat proxy.log | compare --traces -,<(gzip -c browser.har) --slot 500ms --service 0.4 --json',
  );
  const { logs, horizon } = JSON.parse(await outputOf(ended));
  expect(horizon).toBe(55);
  expect(logs).toMatchObject([
    { file: '-', requests: 14, first: '2024-03-15T23:59:41.551', last: '2024-03-16T00:00:08.706' },
    { column: 'column "startedDateTime"', perSecond: expect.closeTo(14 / 27.155, 9), leftOut: {} },
  ]);
  expect((await ended).err).toMatch(
    /^station 0, standard input: 14 requests by .*, 0.516 a second, no row left out\.$/m,
  );
});

test('a named pipe is split by a column, and refused where it is given twice', async () => {
  const pipe = join(folderWith(), 'pipe');
  const split = shell(
    `mkfifo ${pipe}; cat two-servers.csv > ${pipe} & compare --traces '{file: ${pipe}, by: server}' --slot 1s --json`,
  );
  expect(JSON.parse(await outputOf(split)).logs).toMatchObject([{ requests: 5 }, { requests: 9 }]);
  expect(await shell(`compare --traces ${pipe},${pipe} --slot 1s`)).toMatchObject({
    code: 2,
    err: expect.stringContaining('only once'),
  });
});

test("logs from a flag replace a file's arrivals", async () => {
  const file = join(folderWith({ 's.yaml': 'arrival: 0.1\nservice: 0.9' }), 's.yaml');
  expect(await outputOf(shell(`compare ${file} --traces syslog.log,w3c.log --slot 1s`))).toContain(
    'Arrivals from logs, service 0.9',
  );
});

test('without a slot, the error suggests one', async () => {
  const { code, err } = await shell('compare --traces web-server.log,syslog.log --service 0.4');
  expect(code).toBe(2);
  expect(err).toMatch(/--slot: is missing.* Try 500ms/);
});

test('an endless pipe is refused at the limit', async () => {
  const { code, err } = await shell(
    "(head -3 syslog.log; yes '') | compare --traces -,w3c.log --slot 1s",
  );
  expect(code).toBe(2);
  expect(err).toMatch(/more than 50,000,000 lines/);
});
