import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { program } from '../../src/cli/program.js';
import * as main from '../../src/index.js';
import { SCENARIO_KEYS } from '../../src/model/scenario.js';
import * as node from '../../src/node/index.js';
import { folderWith, ROOT, writeFiles } from '../support/files.js';
import { blocksOf, PAGES, patternOf } from '../support/manual.js';
import { MAIN, outputOf, start, tacit, until } from '../support/processes.js';
import { startRedis } from '../support/services.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** A reader's project with Tacit installed, and a way to run shell commands in it. */
async function project() {
  const folder = folderWith({ 'package.json': '{"type": "module"}' });
  const bin = join(folder, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  writeFileSync(join(bin, 'tacit'), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`, {
    mode: 0o755,
  });
  symlinkSync(join(ROOT, 'node_modules/.bin/jiti'), join(bin, 'jiti'));
  symlinkSync(ROOT, join(folder, 'node_modules/tacit-routing'));
  for (const name of ['rxjs', '@types', 'react', 'react-dom', 'happy-dom'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  const PATH = [bin, join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  // Offline, npx cannot fetch a stranger's package of the same name.
  const env = {
    ...process.env,
    PATH,
    npm_config_offline: 'true',
    REDIS_URL: (await startRedis()).url,
  };

  /** With `serves`, the command goes on running, and has worked once it has said something. */
  async function run(command, serves) {
    const running = start(
      'bash',
      ['-e', '-o', 'pipefail', '-c', serves ? `exec ${command}` : command],
      { cwd: folder, env, detached: serves },
    );
    if (!serves) return outputOf(running.ended);
    // The whole group, since npx leaves its child behind.
    onTestFinished(() => void process.kill(-running.child.pid, 'SIGKILL'));
    expect(await until(() => running.err)).toContain('Ctrl-C stops');
    return running.out;
  }
  return { folder, run, env };
}

describe.each(PAGES)('%s', (page) => {
  test('has examples that run, and print what it shows', async () => {
    const { folder, run } = await project();
    const compile = (name) =>
      `tsc --strict --skipLibCheck --target es2022 --module nodenext --jsx react-jsx --outDir built ${name}`;
    let output;
    let markdown = read(page);
    for (const { language, tag, code, index, source } of blocksOf(markdown)) {
      const file = tag.match(/^file=(.+)/)?.[1];
      if (file) {
        writeFiles(folder, { [file]: code });
        if (language === 'ts') await run(compile(file));
      } else if (tag === 'checkout') {
        for (const line of code.trim().split('\n'))
          expect(read('.ci/run').split('\n')).toContain(line);
        output = code.includes('npm start') ? await outputOf(tacit('compare')) : undefined;
      } else if (language === 'sh') output = await run(code, tag === 'serves');
      else if (language === 'ts') {
        writeFiles(folder, { [`at${index}.ts`]: code });
        output = await run(`${compile(`at${index}.ts`)} && node built/at${index}.js`);
      } else if (process.env.UPDATE_DOCS && !patternOf(code).test(output)) {
        markdown = markdown.replace(source, () => `\`\`\`text\n${output}\`\`\``);
        writeFileSync(join(ROOT, page), markdown);
      } else expect([language, output]).toEqual(['text', expect.stringMatching(patternOf(code))]);
    }
    for (const [, image] of markdown.matchAll(/!\[[^\]]*\]\(([^)]+\.svg)\)/g)) {
      const shown = join(dirname(page), image);
      const drawn = readFileSync(join(folder, basename(image)), 'utf8');
      if (process.env.UPDATE_DOCS) writeFileSync(join(ROOT, shown), drawn);
      expect(read(shown) === drawn, `${shown} is what the page's command draws`).toBe(true);
    }
  });

  test('has links that lead somewhere', () => {
    const links = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('the reference names every export, key and flag', () => {
  const missing = (page, names) =>
    names.filter((name) => !new RegExp(`\`${name}\\b`).test(read(`docs/reference/${page}.md`)));
  const flags = program().commands.flatMap(({ options }) =>
    options.filter(({ hidden }) => !hidden).map(({ long }) => long),
  );
  expect(missing('api', [...Object.keys(main), ...Object.keys(node)])).toEqual([]);
  expect(missing('scenario', SCENARIO_KEYS)).toEqual([]);
  expect(missing('commands', flags)).toEqual([]);
});

test.each(program().commands.map((command) => command.name()))(
  'the example in the help of %s runs',
  async (name) => {
    const { run, env } = await project();
    const [, example] = (await outputOf(tacit([name, '--help']))).match(/Example:\n {2}(.*)/);
    expect(example).toContain(`tacit ${name}`);
    await run(example.replace(/redis:\S+/, env.REDIS_URL), ['worker', 'explore'].includes(name));
  },
);
