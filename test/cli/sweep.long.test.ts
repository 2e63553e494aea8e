import {
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { MAIN, outputOf, start, startTacit, tacit, until } from '../support/processes.js';

const read = (folder, name) =>
  existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '';
const SMALL = 'sweep --vary arrival=0.1:0.3:0.1 --policy signaling,never --no-plot';

describe.each(['csv', 'ndjson'])('a %s file', (format) => {
  const out = `a.${format}`;

  test.each([
    ['of another experiment', (stored) => stored, ' --seed 2', /another experiment/],
    [
      'of a newer format',
      (stored) => stored.replaceAll('sweep/1', 'sweep/2'),
      '',
      /format version 2/,
    ],
    ['that is no sweep', () => 'my notes', '', /does not hold this experiment/],
  ])('%s is left alone', async (_, change, flags, message) => {
    const content = change(read(ROOT, `test/fixtures/sweep-v1.${format}`));
    const folder = folderWith({ [out]: content });
    expect(await tacit(`${SMALL} --out ${out}${flags}`, folder)).toMatchObject({
      code: 2,
      err: expect.stringMatching(message),
    });
    expect(read(folder, out)).toBe(content);
  });

  test('resumes from any cut to the same bytes', async () => {
    const folder = folderWith();
    await outputOf(tacit(`${SMALL} --out ${out}`, folder));
    const whole = read(folder, out);
    const insidePoint = whole.indexOf('\n', whole.lastIndexOf('signaling')) + 1;
    for (const cut of [5, insidePoint, insidePoint + 40, whole.length - 1]) {
      writeFileSync(join(folder, out), whole.slice(0, cut));
      await outputOf(tacit(`${SMALL} --out ${out}`, folder));
      expect(read(folder, out)).toBe(whole);
    }
  });
});

test('after Ctrl-C and kill -9, on any threads, it ends as an unbroken sweep does', async () => {
  const folder = folderWith();
  const command =
    'sweep --vary arrival=0.1:0.4:0.02 --policy signaling,never --method simulate --slots 500000 --no-plot --out';
  const lines = () => read(folder, 'a.csv').split('\n').length;
  for (const signal of ['SIGINT', 'SIGKILL']) {
    const before = lines();
    const { child, ended } = startTacit(`${command} a.csv --threads 2`, folder);
    await until(() => lines() > before + 3);
    child.kill('SIGSTOP');
    expect(await tacit(`${command} a.csv`, folder)).toMatchObject({
      code: 2,
      err: expect.stringContaining('is writing it'),
    });
    child.kill(signal);
    child.kill('SIGCONT');
    await ended;
    expect(child.signalCode).toBe(signal);
  }
  await Promise.all([
    outputOf(tacit(`${command} a.csv --threads 2`, folder)),
    outputOf(tacit(`${command} b.csv --threads 1`, folder)),
  ]);
  expect(read(folder, 'a.csv')).toBe(read(folder, 'b.csv'));
});

describe('a lock from another machine or container', () => {
  const MARK = JSON.stringify({ scope: 'elsewhere', pid: 1, start: '1', token: 'a' });

  test.each([-60, 0, 3600])('last renewed at %d s from now is taken over', async (seconds) => {
    const folder = folderWith({ 'a.csv.tacit-lock': MARK, 'a.csv.tacit-draft': 'point,' });
    const time = Date.now() / 1000 + seconds;
    utimesSync(join(folder, 'a.csv.tacit-lock'), time, time);
    await outputOf(tacit(`${SMALL} --out a.csv`, folder));
    expect(readdirSync(folder)).toEqual(['a.csv']);
  });

  test('is respected while it is renewed', async () => {
    const folder = folderWith({ 'a.csv.tacit-lock': MARK });
    const renew = () => utimesSync(join(folder, 'a.csv.tacit-lock'), new Date(), new Date());
    const timer = setInterval(renew, 500);
    onTestFinished(() => clearInterval(timer));
    expect(await tacit(`${SMALL} --out a.csv`, folder)).toMatchObject({
      code: 2,
      err: expect.stringContaining('is writing it'),
    });
    expect([readdirSync(folder), read(folder, 'a.csv.tacit-lock')]).toEqual([
      ['a.csv.tacit-lock'],
      MARK,
    ]);
  });
});

describe('a sweep whose policy holds the main thread', () => {
  const BUSY = `import { existsSync, writeFileSync } from 'node:fs';
    import { map } from 'rxjs';
    export default () => {
      writeFileSync('busy', '');
      while (!existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      return map(() => false);
    };`;
  async function startBusy() {
    const folder = folderWith({ 'busy.js': BUSY });
    const command =
      'sweep --vary horizon=5,6 --policy busy.js --replications 2 --threads 1 --no-plot --out a.csv';
    const sweep = startTacit(command, folder);
    await until(() => existsSync(join(folder, 'busy')));
    return { folder, ...sweep };
  }

  test('still renews its lock, and ends at Ctrl-C', async () => {
    const { folder, child, ended } = await startBusy();
    const times = new Set();
    await until(() => times.add(statSync(join(folder, 'a.csv.tacit-lock')).mtimeMs).size > 2);
    child.kill('SIGINT');
    await ended;
    expect(child.signalCode).toBe('SIGINT');
  });

  test.each([
    ['a.csv.tacit-lock', /another sweep took it over/],
    ['a.csv', /changed or removed/],
  ])('writes no more once someone has replaced %s', async (name, message) => {
    const { folder, ended } = await startBusy();
    rmSync(join(folder, name));
    writeFileSync(join(folder, name), 'theirs');
    const before = read(folder, 'a.csv');
    writeFileSync(join(folder, 'go'), '');
    expect(await ended).toMatchObject({ code: 2, err: expect.stringMatching(message) });
    expect([read(folder, 'a.csv'), read(folder, name)]).toEqual([before, 'theirs']);
  });
});

test('100,000 points resume in a heap of 100 MB', async () => {
  const folder = folderWith();
  const command = 'sweep --vary lossCost=1:100000:1 --horizon 1 --threads 1 --no-plot --out a.csv';
  const first = startTacit(command, folder);
  await until(() => read(folder, 'a.csv').split('\n').length > 5);
  first.child.kill('SIGKILL');
  await first.ended;
  const [header, ...rows] = read(folder, 'a.csv').split('\n').slice(0, 5);
  const pointAt = (_, at) => rows.map((row) => row.replace('0,1,', `${at},${at + 1},`)).join('\n');
  const points = Array.from({ length: 100_000 }, pointAt);
  const fileOf = (list) => `${header}\n${list.join('\n')}\n`;
  writeFileSync(join(folder, 'a.csv'), fileOf(points.slice(0, -1).reverse()));
  const { code, err } = await tacit(command, folder, { NODE_OPTIONS: '--max-old-space-size=100' });
  expect([code, err]).toEqual([0, expect.stringContaining('holds 99,999 of 100,000')]);
  expect(read(folder, 'a.csv') === fileOf(points)).toBe(true);
});

test('one thread works in 2 GB of address space', async () => {
  const words = [process.execPath, MAIN, ...`${SMALL} --threads 1 --out a.csv`.split(' ')];
  const folder = folderWith();
  await outputOf(
    start('bash', ['-c', 'ulimit -v 2000000; exec "$@"', '-', ...words], { cwd: folder }).ended,
  );
  expect(read(folder, 'a.csv').split('\n')).toHaveLength(8);
});

test('there may be 256 threads, and no more', async () => {
  const command = 'sweep --vary horizon=1 --policy never --threads';
  await outputOf(tacit(`${command} 256`));
  expect(await tacit(`${command} 257`)).toMatchObject({
    code: 2,
    err: expect.stringContaining('1 to 256'),
  });
});

test("draws a plot with the bound, in which a policy's name stays text", async () => {
  const name = '=<b>&.js';
  const folder = folderWith({
    [name]: "import { never } from 'tacit-routing';\nexport default never();",
  });
  const command = `sweep --vary arrival=0.1,0.2 --policy ${name} --method simulate --slots 5000 --out a.csv`;
  await outputOf(tacit(command, folder));
  const [rows, svg] = [read(folder, 'a.csv'), read(folder, 'a.svg')];
  expect(rows).toContain(`,'${name},`);
  expect(svg).toContain('=&lt;b&gt;&amp;.js');
  expect(svg).toContain('lower bound');

  expect((await tacit(command, folder)).err).toContain('holds 2 of 2 points');
  expect([read(folder, 'a.csv'), readdirSync(folder).sort()]).toEqual([
    rows,
    [name, 'a.csv', 'a.svg'],
  ]);
});
