import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { outputOf, startTacit, tacit } from '../support/processes.js';
import { axisOf, captionOf, circlesIn, groupsIn, wordsIn } from './reading.js';

const COMMANDS = [
  ['compare --horizon 5 --json', /^Arrival 0.4, .* totals over 5 slots/],
  ['run --slots 20 --seed 7 --format csv', /policy is signaling, and the seed is 7/],
  ['solve --arrival 0.1 --initial 0,4 --horizon 3', /The best threshold policy costs/],
  ['solve --max-nodes 2 --capacity 3 --transfer-cost 1 --seconds 60 --json', /A node gives/],
  ['sweep --vary service[1]=0.6,0.7 --horizon 4 --threads 1', /service 0.5 and varied/],
];

async function plotted(command) {
  const folder = folderWith();
  const out = await outputOf(tacit(`${command} --plot a.svg`, folder));
  return { out, svg: readFileSync(join(folder, 'a.svg'), 'utf8') };
}

test.each(COMMANDS)('%s prints the same with a plot, and captions it', async (command, caption) => {
  const { out, svg } = await plotted(command);
  expect(out).toBe(await outputOf(tacit(command)));
  expect(captionOf(svg)).toMatch(caption);
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
});

test('the flags choose the figure, the key, the scale and the size', async () => {
  const { svg } = await plotted(
    'sweep --vary service=0.5 --vary arrival=0.1,0.2,0.4 --policy never --plot-x arrival --plot-y waits --plot-scale log --plot-size 500x400 --no-plot-caption',
  );
  expect(svg).toContain('width="500" height="400"');
  expect(wordsIn(svg)).toContain('mean wait, in slots (log scale)');
  expect(captionOf(svg)).toBe('');
  const y = axisOf(svg, 'y', true);
  expect(circlesIn(groupsIn(svg, 'data')[0]).map(([, up]) => y(up))).toEqual(
    [0.1, 0.2, 0.4].map((arrival) => expect.closeTo((1 - arrival) / (0.5 - arrival), 2)),
  );
});

test.each([
  ...COMMANDS.map(([command]) => [`${command} --plot a.pdf`, /--plot: .* \.svg or \.png/]),
  ['compare --plot none/a.svg', /no such file or folder/],
  ['compare --plot-y losses', /--plot-y: is for a plot/],
  ['compare --plot a.svg --plot-y loss', /Did you mean "losses"/],
  ['compare --plot a.svg --plot-y p95', /Add --waits/],
  ['compare --plot a.svg --plot-y cost --plot-x cost', /the same figure/],
  ['run --plot a.svg', /Add --slots/],
  ['solve --horizon 2 --out a.svg --plot a.svg', /two files/],
  ['sweep --vary arrival=0.1 --out a.csv --plot-x service', /Use one of: arrival/],
])('%s is refused before any work', async (command, message) => {
  const folder = folderWith();
  expect(await tacit(command, folder)).toEqual({
    code: 2,
    out: '',
    err: expect.stringMatching(message),
  });
  expect(readdirSync(folder)).toEqual([]);
});

test.each(['@resvg/', '@fontsource/'])('without %s only a PNG is refused', async (scope) => {
  const folder = folderWith({
    'hide.cjs': `const Module = require('node:module');
      const resolve = Module._resolveFilename;
      Module._resolveFilename = (name, ...rest) =>
        resolve(name.replace('${scope}', '@not-installed/'), ...rest);`,
  });
  const drawn = (name) =>
    tacit(`run --slots 3 --plot ${name}`, folder, { NODE_OPTIONS: '--require ./hide.cjs' });
  expect(await drawn('a.png')).toEqual({
    code: 2,
    out: '',
    err: expect.stringContaining('npm install @resvg/resvg-wasm @fontsource/dejavu-sans'),
  });
  await outputOf(drawn('a.svg'));
  expect(readdirSync(folder).sort()).toEqual(['a.svg', 'hide.cjs']);
});

test('a run whose reader leaves says that it drew nothing', async () => {
  const { child, ended } = startTacit('run --slots 10000000 --plot a.svg', folderWith());
  child.stdout.once('data', () => child.stdout.destroy());
  expect((await ended).err).toContain('a.svg is not written');
});

test('a long run is drawn in a small heap, to a small file', async () => {
  const folder = folderWith();
  const command = 'run --slots 500000 --policy never --format csv --plot a.svg';
  await outputOf(tacit(command, folder, { NODE_OPTIONS: '--max-old-space-size=40' }));
  expect(readFileSync(join(folder, 'a.svg')).length).toBeLessThan(60_000);
});
