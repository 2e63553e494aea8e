// Compiles each AssemblyScript kernel, src/**/NAME.as, into the module NAME.wasm.ts beside it.
// Those modules are committed, so the sources run and build without this step.
// With --check it writes nothing, and fails if a module is not what its source gives.
import console from 'node:console';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Buffer } from 'node:buffer';
import { basename, join, relative } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { parseArgs } from 'node:util';
import asc from 'assemblyscript/asc';

// No runtime and no data, so all of the imported memory is the caller's to lay out.
const OPTIONS = {
  optimizeLevel: 3,
  shrinkLevel: 0,
  enable: ['simd'],
  runtime: 'stub',
  noAssert: true,
  importMemory: true,
  noExportMemory: true,
};

async function moduleOf(path) {
  const { error, stderr, binary } = await asc.compileString(readFileSync(path, 'utf8'), OPTIONS);
  if (error) throw new Error(`${stderr}`.replaceAll('input.ts', path) || error.message);
  return [
    `// Made from ${basename(path)} by \`npm run build:kernels\`. Change that file, not this one.`,
    'export const code: string =',
    `  '${Buffer.from(binary).toString('base64')}';`,
    '',
  ].join('\n');
}

const { values, positionals } = parseArgs({
  options: { check: { type: 'boolean' } },
  allowPositionals: true,
});
const root = positionals[0] ?? fileURLToPath(new URL('../src', import.meta.url));

for (const name of readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.as'))) {
  const source = relative('.', join(root, name));
  const target = source.replace(/\.as$/, '.wasm.ts');
  try {
    const text = await moduleOf(source);
    if (existsSync(target) && readFileSync(target, 'utf8') === text) continue;
    if (values.check) throw new Error(`${target} is out of date. Run npm run build:kernels.`);
    writeFileSync(target, text);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
