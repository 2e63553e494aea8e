import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { outputOf, start, until } from '../support/processes.js';
import { startRedis } from '../support/services.js';

// What `npm run` puts into the environment would point npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name),
  ),
);
const sh = (command, cwd) => outputOf(start('bash', ['-ec', command], { cwd, env }).ended);
const tool = (name) => JSON.stringify(join(ROOT, 'node_modules/.bin', name));

/** A repository of the working tree without its builds, so that no other test's `dist` is touched. */
async function freshRepository() {
  const folder = folderWith();
  const names = await sh('git ls-files --cached --others --exclude-standard', ROOT);
  for (const name of names.trim().split('\n')) cpSync(join(ROOT, name), join(folder, name));
  await sh(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
    folder,
  );
  return folder;
}

const SOURCES = {
  'npm pack': async () => {
    const repository = await freshRepository();
    await sh('npm ci --ignore-scripts --no-audit && npm pack', repository);
    const tarball = join(
      repository,
      readdirSync(repository).find((name) => name.endsWith('.tgz')),
    );
    await sh(`${tool('publint')} run --strict "${tarball}"`, repository);
    return tarball;
  },
  'a git URL': async () => `git+file://${await freshRepository()}`,
};

test('in a clone, npx tacit runs without building again', async () => {
  const clone = await freshRepository();
  await sh('npm ci --no-audit', clone);
  const builtAt = () => statSync(join(clone, 'dist/index.js')).mtimeMs;
  const before = builtAt();
  expect(await sh('npx tacit run --slots 1', clone)).toContain('"t":0');
  expect(builtAt()).toBe(before);
});

const COST =
  'console.log(evaluate({ arrival: 0.4, service: 0.5, policy: signaling() }).cost?.toFixed(4), typeof loadScenario);';
const APP = {
  'package.json': '{}',
  'rule.ts':
    "import { threshold, type Rule } from 'tacit-routing';\nconst rule: Rule = threshold(3);\nexport default rule;",
  'import.mjs': `import { evaluate, signaling } from 'tacit-routing';\nimport { loadScenario } from 'tacit-routing/node';\n${COST}`,
  'require.cjs': `const { evaluate, signaling } = require('tacit-routing');\nconst { loadScenario } = require('tacit-routing/node');\n${COST}`,
  'types.mts': `import { map, take } from 'rxjs';
    import { simulate, type Controller } from 'tacit-routing';
    import { loadScenario } from 'tacit-routing/node';
    const eager: Controller = () => map(({ ready }) => ready >= 2);
    simulate({ ...(await loadScenario('s.yaml')), policy: eager }).pipe(take(1));
    // @ts-expect-error: a name is no policy
    simulate({ arrival: 0.4, service: 0.5, policy: 'signaling' });`,
  'index.html': '<script type="module" src="./app.js"></script>',
  'app.js': "import * as tacit from 'tacit-routing';\nglobalThis.tacit = tacit;",
};

/** The packages that an install cannot do without, Tacit and RxJS included. */
async function requiredPackages(app) {
  const installed = JSON.parse(await sh("npm query '*'", app));
  const at = new Map(installed.map((node) => [node.location, node]));
  const required = new Set(['node_modules/tacit-routing']);
  for (const location of required) {
    for (const next of at.get(location).to) {
      if (!at.get(next).optional) required.add(next);
    }
  }
  return [...required];
}

async function expectMapsToResolve(app) {
  const dist = join(app, 'node_modules/tacit-routing/dist');
  const built = readdirSync(dist, { recursive: true }).filter((name) =>
    /^(?!web).*\.(js|d\.ts)$/.test(name),
  );
  expect(built).toEqual(expect.arrayContaining(['index.js', 'index.d.ts']));
  const unresolved = built.filter((name) => {
    const { sources } = JSON.parse(readFileSync(join(dist, `${name}.map`), 'utf8'));
    return !existsSync(join(dist, dirname(name), sources[0]));
  });
  expect(unresolved).toEqual([]);
  const failing = `require('tacit-routing').toModel({ arrival: 2, service: 0.5 })`;
  expect(await sh(`node --enable-source-maps -e "${failing}" 2>&1 || true`, app)).toMatch(
    /tacit-routing\/src\/model\/[\w-]+\.ts:\d+/,
  );
}

test.each(Object.keys(SOURCES))('the package works in an empty folder, from %s', async (source) => {
  const app = folderWith(APP);
  await sh(`npm install --no-audit "${await SOURCES[source]()}"`, app);
  const required = await requiredPackages(app);
  expect(required).toEqual(expect.arrayContaining(['node_modules/rxjs', 'node_modules/tslib']));
  expect(required.length, required.join('\n')).toBeLessThanOrEqual(45);
  await expectMapsToResolve(app);

  expect(await sh('npx tacit compare --policy signaling,rule.ts', app)).toMatch(
    /signaling +exact +8\.06019161.*\nrule\.ts +exact/,
  );
  await sh(
    'npx tacit sweep --vary arrival=0.1:0.4:0.05 --policy rule.ts --method simulate --slots 2000000 --threads 2 --out a.csv',
    app,
  );
  expect(readFileSync(join(app, 'a.csv'), 'utf8').match(/rule\.ts/g)).toHaveLength(7);
  expect(readFileSync(join(app, 'a.svg'), 'utf8')).toContain('rule.ts');
  expect(await sh('npx tacit worker --redis redis://127.0.0.1:1 2>&1 || true', app)).toContain(
    'npm install bullmq ioredis',
  );

  const server = start('npx', ['tacit', 'explore', '--port', '0'], {
    cwd: app,
    env,
    detached: true,
  });
  onTestFinished(() => void process.kill(-server.child.pid, 'SIGKILL'));
  const [url] = await until(() => server.out.match(/http:\S+/));
  const [script] = (await (await fetch(url)).text()).match(/assets\/[^"]+\.js/);
  expect((await fetch(url + script)).status).toBe(200);

  expect(await sh('node import.mjs && node require.cjs', app)).toBe('3.0048 function\n'.repeat(2));
  for (const resolution of ['--module nodenext', '--module esnext --moduleResolution bundler']) {
    await sh(`${tool('tsc')} --noEmit --strict --target es2022 ${resolution} types.mts`, app);
  }

  // Vite warns where it has to stand in for a Node module.
  expect(await sh(`${tool('vite')} build --logLevel warn 2>&1`, app)).toBe('');
  const assets = join(app, 'dist/assets');
  const bundle = readFileSync(join(assets, readdirSync(assets)[0]));
  const [, minified, gzipped] = readFileSync(join(ROOT, 'docs/guides/embedding.md'), 'utf8').match(
    /(\d+) kB\s+minified\s+and\s+(\d+) kB\s+gzipped/,
  );
  expect(Math.abs(bundle.length / 1000 - minified)).toBeLessThan(0.1 * minified);
  expect(Math.abs(gzipSync(bundle).length / 1000 - gzipped)).toBeLessThan(0.1 * gzipped);
});

const PACED = `import { asapScheduler, lastValueFrom, map, observeOn, pipe, count } from 'rxjs';
  import { simulate } from 'tacit-routing';
  const policy = () => pipe(observeOn(asapScheduler), map(({ ready }) => ready >= 2));
  const run$ = simulate({ arrival: 0.4, service: 0.5, policy, horizon: 5000, timeSlice: 1 });
  console.log(await lastValueFrom(run$.pipe(count())));`;

test('the lowest versions of the peers work, without the optional packages', async () => {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const built = folderWith({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  cpSync(join(ROOT, 'dist'), join(built, 'dist'), { recursive: true });
  const lowest = Object.entries(manifest.peerDependencies).map(
    ([name, range]) => `${name}@${range.match(/\d+\.\d+\.\d+/)}`,
  );
  const app = folderWith({ 'package.json': '{}', 'paced.mjs': PACED });
  await sh(
    `npm install --no-audit --omit=optional --install-links "${built}" ${lowest.join(' ')}`,
    app,
  );

  expect(await sh('node paced.mjs', app)).toBe('5000\n');

  const { url } = await startRedis();
  const main = 'node_modules/tacit-routing/dist/cli/main.js';
  const worker = start(process.execPath, [main, 'worker', '--redis', url, '--threads', '1'], {
    cwd: app,
  });
  await Promise.race([worker.ended, until(() => worker.err)]);
  expect(worker.err).toContain('Ctrl-C stops');
  const sweep = `node ${main} sweep --vary arrival=0.1,0.2`;
  await sh(`${sweep} --redis ${url} --out spread.csv && ${sweep} --out local.csv`, app);
  const read = (name) => readFileSync(join(app, name), 'utf8');
  expect(read('spread.csv')).toBe(read('local.csv'));
  expect(read('spread.svg')).toContain('signaling');
});
