import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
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

test('the checks of the API report and reference fail once an export is added', async () => {
  const cwd = folderWith();
  for (const name of ['package.json', '.prettierrc.json', 'dist', 'api', 'docs/reference/api.md']) {
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  const check = (script) =>
    start(process.execPath, [join(ROOT, 'scripts', script), '--check'], { cwd }).ended;
  await outputOf(check('api-report.js'));
  await outputOf(check('api-reference.js'));

  const entry = join(cwd, 'dist/node/index.d.ts');
  const added = 'interface Hidden { a: 1 }\nexport declare function added(option: Hidden): void;\n';
  writeFileSync(entry, added + readFileSync(entry, 'utf8'));
  expect(await check('api-report.js')).toMatchObject({
    code: 1,
    err: expect.stringMatching(/node\.api\.md is out of date[^]*no entry exports: .*Hidden/),
  });
  expect(await check('api-reference.js')).toMatchObject({
    code: 1,
    err: expect.stringContaining('api.md is out of date'),
  });
});
