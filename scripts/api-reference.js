// Writes the part of docs/reference/api.md below its marker, from the declarations in dist. With
// --check, it fails where that differs.
import { readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { itemOf } from './api-items.js';

const PAGE = 'docs/reference/api.md';
const MARKER =
  '<!-- Made by `npm run api`. To change what follows, edit the doc comments in src. -->';
const ENTRIES = ['dist/index.d.ts', 'dist/node/index.d.ts'];

/** The title of each folder of `src`, in the page's order. */
const SECTIONS = {
  model: 'Scenarios and errors',
  policies: 'Policies',
  operators: 'Controllers and operators',
  streams: 'Streams',
  sinks: 'Sinks',
  exact: 'Exact answers',
  experiments: 'Comparing and solving',
  node: 'From `tacit-routing/node`',
};

const program = ts.createProgram(ENTRIES, {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  strict: true,
  types: [],
});
const checker = program.getTypeChecker();

function exportsOf(entry) {
  const file = program.getSourceFile(entry);
  if (!file) throw new Error(`${entry} is missing. Run: npm run api`);
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const path = symbol.declarations[0].getSourceFile().fileName;
    const folder = entry.includes('/node/') ? 'node' : path.match(/.*dist\/([^/]+)\//)?.[1];
    if (!(folder in SECTIONS)) throw new Error(`${alias.name}: add its folder to SECTIONS.`);
    return { name: alias.name, symbol, folder };
  });
}

const items = ENTRIES.flatMap(exportsOf).sort((a, b) => a.name.localeCompare(b.name, 'en'));
const exported = new Set(items.map(({ symbol }) => symbol));
const isFunction = ({ symbol }) =>
  symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable);

const sections = Object.entries(SECTIONS).flatMap(([folder, title]) => {
  const own = items.filter((item) => item.folder === folder);
  const ordered = [...own.filter(isFunction), ...own.filter((item) => !isFunction(item))];
  return [`## ${title}`, ...ordered.map((item) => itemOf(item, checker, exported))];
});

const page = readFileSync(PAGE, 'utf8');
const text = [page.split(MARKER)[0], MARKER, ...sections].join('\n\n');
const made = await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });
if (!process.argv.includes('--check')) writeFileSync(PAGE, made);
else if (made !== page) {
  console.error(`${PAGE} is out of date. Run: npm run api`);
  process.exitCode = 1;
}
