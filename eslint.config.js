import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noCycles } from './scripts/no-cycles.js';

/** The folders of `src` that each folder may import from. docs/architecture.md gives the reasons. */
const MAY_IMPORT = {
  model: [],
  policies: ['model'],
  operators: ['model', 'policies'],
  streams: ['model', 'policies', 'operators'],
  sinks: ['model'],
  exact: ['model', 'policies'],
  experiments: ['model', 'policies', 'operators', 'streams', 'sinks', 'exact'],
  node: ['model', 'policies', 'operators', 'streams', 'sinks', 'exact', 'experiments'],
  cli: ['model', 'policies', 'operators', 'streams', 'sinks', 'exact', 'experiments', 'node'],
};
const WITHOUT_RXJS = ['model', 'policies', 'exact'];
const WITH_NODE = ['node', 'cli'];

const NO_RXJS = { regex: '^rxjs(/|$)', message: 'This folder is free of RxJS.' };
const NO_NODE = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This code runs in a browser. What needs Node goes in src/node.',
};
const PUBLIC_ONLY = {
  regex: '^(\\.\\./)+(src|dist)/',
  message: 'Import from tacit-routing or tacit-routing/node, as a user would.',
};

function forbidding(files, patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function layer([folder, allowed]) {
  const others = Object.keys(MAY_IMPORT).filter((name) => ![folder, ...allowed].includes(name));
  const barred = [
    ...others.map((name) => `${name}/`),
    ...(WITH_NODE.includes(folder) ? [] : ['index\\.js$']),
  ];
  const message = `src/${folder} imports from: ${allowed.join(', ') || 'no other folder'}.`;
  return forbidding(`src/${folder}/**`, [
    ...(barred.length > 0 ? [{ regex: `^(\\.\\./)+(${barred.join('|')})`, message }] : []),
    ...(WITHOUT_RXJS.includes(folder) ? [NO_RXJS] : []),
    ...(WITH_NODE.includes(folder) ? [] : [NO_NODE]),
  ]);
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['{src,web}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['{scripts,test}/**/*.js'], languageOptions: { globals: { console: 'readonly' } } },
  {
    files: ['{src,web,bench}/**/*.ts'],
    plugins: { tacit: { rules: { 'no-cycles': noCycles } } },
    rules: { 'tacit/no-cycles': 'error' },
  },
  Object.entries(MAY_IMPORT).map(layer),
  forbidding('{web,examples,bench}/**', [PUBLIC_ONLY]),
);
