import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadKernel, reserve } from '../../src/exact/wasm/kernel.js';

const build = (...args) =>
  spawnSync(process.execPath, ['scripts/build-kernels.js', ...args], { encoding: 'utf8' });

test('every committed kernel is what its source gives', () => {
  expect(build('--check')).toMatchObject({ status: 0, stderr: '' });
});

test('a kernel is built, loaded and grown, and found stale once its source changes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tacit-kernel-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (body) =>
    writeFileSync(join(folder, 'peek.as'), `export function peek(at: usize): i32 { ${body} }`);

  write('return load<i32>(at);');
  expect(build(folder).status).toBe(0);
  const kernel = loadKernel(
    /'(.*)'/.exec(readFileSync(join(folder, 'peek.wasm.ts'), 'utf8'))[1],
    8,
  );
  expect(reserve(kernel, 200_004)).toBe(true);
  new DataView(kernel.memory.buffer).setInt32(200_000, 7, true);
  expect(kernel.exports.peek(200_000)).toBe(7);
  expect(reserve(kernel, 2 ** 40)).toBe(false);

  write('return -load<i32>(at);');
  expect(build('--check', folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('peek.wasm.ts is out of date'),
  });
  write('return missing;');
  expect(build(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('peek.as(1,') });
});
