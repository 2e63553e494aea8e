import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { outputOf, start } from '../support/processes.js';

test('a program written for the release compiles against the build, and runs', async () => {
  const cwd = folderWith({ 'package.json': '{"type": "module"}' });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/tacit-routing'));
  for (const name of ['rxjs', '@types/node']) {
    mkdirSync(join(cwd, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  cpSync(join(ROOT, 'test/pins/program.ts'), join(cwd, 'program.ts'));
  const flags = '--strict --target es2022 --module nodenext program.ts'.split(' ');
  await outputOf(start(join(ROOT, 'node_modules/.bin/tsc'), flags, { cwd }).ended);
  expect(await outputOf(start(process.execPath, ['program.js'], { cwd }).ended)).toBe('ok\n');
});
