import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { plotFile } from '../../src/node/plots/plot-file.js';
import { sizeIn } from '../../src/node/plots/size.js';
import { folderWith } from '../support/files.js';

const sheetWith = (name) => ({
  title: name,
  drawing: { size: { width: 300, height: 100 }, leastHeight: 200, draw: () => '' },
  legend: [{ name, key: '' }],
  caption: [name],
});
const SHEET = sheetWith('plain');

/** The start of a plot that version 0.1 wrote. */
const RELEASED =
  '<svg xmlns="http://www.w3.org/2000/svg" style="background:white;color:black;font-size:13px" viewBox="0 0 760 480" height="480" width="760" text-anchor="middle" font-size="10" font-family="system-ui, sans-serif" fill="currentColor" class="tacit-sweep"><style>';

function chunksOf(png) {
  const chunks = {};
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const end = at + 8 + png.readUInt32BE(at);
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
    chunks[png.toString('latin1', at + 4, at + 8)] = png.subarray(at + 8, end);
  }
  return chunks;
}

test('a PNG is sound, has the size asked for, shows its words, and is replaced without force', async () => {
  const path = join(folderWith(), 'a.PNG');
  const drawn = async (size, sheet = SHEET) => {
    const notes = (await plotFile(path, { force: false, size: sizeIn(size, '') })).write(sheet);
    const { IHDR, pHYs, IDAT } = chunksOf(readFileSync(path));
    const dpi = Math.round(pHYs.readUInt32BE(0) * 0.0254);
    return { size: [IHDR.readUInt32BE(0), IHDR.readUInt32BE(4), dpi], pixels: IDAT, notes };
  };
  expect(await drawn('4x3in')).toMatchObject({ size: [1200, 900, 300], notes: [] });
  const plain = await drawn('400x300');
  expect(plain.size).toEqual([400, 300, 96]);
  // The renderer takes only well-formed XML.
  const odd = await drawn('400x300', sheetWith('</text>&\u0001\uffff]]>中'));
  expect(odd.pixels).not.toEqual(plain.pixels);
  expect(odd.notes).toEqual([expect.stringContaining('lacks some letters')]);
  expect((await drawn('400x200')).notes).toEqual([expect.stringContaining('% taller')]);
});

test.each([
  ['a.svg', RELEASED],
  ['a.png', RELEASED],
  ['a.svg', ''],
])("%s is replaced where it is empty, or Tacit's own", async (name, content) => {
  const path = join(folderWith({ [name]: content }), name);
  for (const time of [1, 2]) (await plotFile(path, { force: false })).write(sheetWith(`${time}`));
  expect(readFileSync(path, 'latin1').slice(0, 4)).toBe(name === 'a.svg' ? '<svg' : '\x89PNG');
  expect(readFileSync(path, 'latin1')).toContain('tacit-plot');
});

test.each([
  ['a.svg', '<svg xmlns="http://www.w3.org/2000/svg"><g class="tacit-plot"/></svg>'],
  ['a.svg', `<?xml version="1.0"?>\n<!-- Edited by hand -->\n${RELEASED}`],
  ['a.png', Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')],
])("a user's own %s is replaced only by force", async (name, content) => {
  const path = join(folderWith({ [name]: content }), name);
  await expect(plotFile(path, { force: false })).rejects.toThrow(/left as it is.*--force/);
  expect(readFileSync(path)).toEqual(Buffer.from(content));
  (await plotFile(path, { force: true })).write(SHEET);
  expect(readFileSync(path)).not.toEqual(Buffer.from(content));
});

test('a file that appears during the work is left alone', async () => {
  const path = join(folderWith(), 'a.svg');
  const file = await plotFile(path, { force: false });
  writeFileSync(path, 'mine');
  expect(() => file.write(SHEET)).toThrow(/left as it is/);
  expect(readFileSync(path, 'utf8')).toBe('mine');
});
