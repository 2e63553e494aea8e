// Writes api/*.api.md from the declarations in dist. With --check, it fails where they differ.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ENTRIES = {
  'tacit-routing': 'dist/index.d.ts',
  'tacit-routing-node': 'dist/node/index.d.ts',
};

const { values } = parseArgs({
  options: { check: { type: 'boolean' }, package: { type: 'string', default: '.' } },
});
const root = resolve(values.package);

function configOf(name, scratch) {
  const entry = join(root, ENTRIES[name]);
  const compilerOptions = {
    target: 'ES2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
  };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve('api'),
        reportTempFolder: scratch,
        // The Node entry would repeat the types of the main one.
        includeForgottenExports: name === 'tacit-routing',
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
}

/** Makes one entry's report. Gives the names that it exports, and those that it only mentions. */
function report(name, scratch) {
  const mentioned = [];
  const config = configOf(name, scratch);
  const result = Extractor.invoke(config, {
    localBuild: !values.check,
    messageCallback(message) {
      message.handled = message.logLevel !== 'error';
      if (message.messageId === 'ae-forgotten-export') mentioned.push(message.text.split('"')[1]);
    },
  });
  if (result.errorCount > 0) process.exitCode = 1;
  if (values.check && result.apiReportChanged) {
    console.error(`api/${name}.api.md is out of date. If the change is meant, run: npm run api`);
    process.exitCode = 1;
  }
  const text = readFileSync(join(scratch, `${name}.api.md`), 'utf8');
  const exported = [...text.matchAll(/^export (?:abstract )?\w+ (\w+)/gm)].map(([, word]) => word);
  return { exported, mentioned };
}

const scratch = mkdtempSync(join(tmpdir(), 'tacit-api-'));
try {
  const reports = Object.keys(ENTRIES).map((name) => report(name, scratch));
  const exported = new Set(reports.flatMap(({ exported }) => exported));
  const mentioned = new Set(reports.flatMap(({ mentioned }) => mentioned));
  const unexported = [...mentioned].filter((name) => !exported.has(name)).sort();
  if (unexported.length > 0) {
    console.error(`Public signatures mention what no entry exports: ${unexported.join(', ')}`);
    process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
