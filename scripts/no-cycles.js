// An ESLint rule against import cycles. It counts imports of types too, which the `no-cycle` of
// eslint-plugin-import passes over.
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The relative imports in a file's text: where each stands, and the source file that it names. */
function importsIn(text, file) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      at: pos,
      target: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')),
    }));
}

const scanned = new Map();

/** An editor keeps ESLint running, so a file is read again when it has changed. */
function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (scanned.get(file)?.changed !== changed) {
    scanned.set(file, { changed, imports: importsIn(readFileSync(file, 'utf8'), file) });
  }
  return scanned.get(file).imports;
}

/** The shortest chain of imports from one file to another, or null. */
function chainOf(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const { target } of importsOf(file)) {
      if (!chains.has(target)) chains.set(target, [...chain, target]);
    }
  }
  return null;
}

export const noCycles = {
  meta: {
    type: 'problem',
    messages: { cycle: 'Import cycle: {{chain}}. Move what they share to a file of its own.' },
  },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { at, target } of importsIn(sourceCode.text, filename)) {
        const files = chainOf(target, filename);
        if (!files) continue;
        const chain = [filename, ...files].map((file) => relative(dirname(filename), file));
        const loc = sourceCode.getLocFromIndex(at);
        report({ loc, messageId: 'cycle', data: { chain: chain.join(' → ') } });
      }
    },
  }),
};
