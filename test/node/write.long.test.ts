import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { MAIN, outputOf, start, tacit } from '../support/processes.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

describe('where a file cannot pass 1,024 bytes', () => {
  const FAILED = { code: 2, err: expect.stringMatching(/^error: .*cannot write it.*ulimit -f/m) };
  const cramped = (command, cwd, redirect = '') =>
    start(
      'bash',
      [
        '-c',
        `ulimit -f 1; exec "$@" ${redirect}`,
        '-',
        process.execPath,
        MAIN,
        ...command.split(' '),
      ],
      { cwd },
    ).ended;

  test('a saved policy survives', async () => {
    const stored = read(ROOT, 'test/fixtures/policy-v1.json');
    const folder = folderWith({ 'p.json': stored });
    const weights = Array(60).fill(1.0000000000001).join(',');
    const command = `solve --horizon 60 --weights ${weights} --capacity 1 --seconds 0.1 --out p.json`;
    expect(await cramped(command, folder)).toMatchObject(FAILED);
    expect([readdirSync(folder), read(folder, 'p.json')]).toEqual([['p.json'], stored]);
  });

  test('output that is cut short is a failure', async () => {
    expect(await cramped('compare --horizon 3 --json', folderWith(), '> a.json')).toMatchObject({
      code: 1,
      err: expect.stringContaining('cannot write the output'),
    });
  });

  test('a sweep keeps whole points, and a finished one survives', async () => {
    const folder = folderWith();
    const command = 'sweep --vary horizon=1:9:1 --policy never,signaling --no-plot --out a.csv';
    expect(await cramped(command, folder)).toMatchObject(FAILED);
    const begun = read(folder, 'a.csv');
    expect(begun).toMatch(/,signaling,.*,x\w{15}\n$/);
    await outputOf(tacit(command, folder));
    const whole = read(folder, 'a.csv');
    expect(whole.startsWith(begun)).toBe(true);
    expect(await cramped(command, folder)).toMatchObject(FAILED);
    expect([readdirSync(folder), read(folder, 'a.csv')]).toEqual([['a.csv'], whole]);
  });
});
