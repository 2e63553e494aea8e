// PNG from SVG, by a renderer in WebAssembly and a font from a package: no browser, no system fonts.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import { refuse } from '../../model/checks.js';
import { codeOf } from '../files/file-error.js';
import { PLOT_CLASS } from './sheet.js';

const RENDERER = '@resvg/resvg-wasm';
const FONTS = '@fontsource/dejavu-sans';
const FAMILY = 'DejaVu Sans';

/** The signature and the header chunk, which other chunks must follow. */
const HEAD_BYTES = 33;
/** A text chunk's type and content, by which Tacit knows a PNG of its own. */
export const PNG_MARK = `tEXtSoftware\0${PLOT_CLASS}`;

/** Letters of the scripts that the font lacks. */
export const NOT_IN_FONT =
  /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Armenian}\p{sc=Georgian}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Common}])\p{L}/u;

/** The part of the renderer that is used. A build must not need an optional package's types. */
interface Renderer {
  initWasm(code: Uint8Array): Promise<void>;
  Resvg: new (svg: string, options: object) => { render(): { asPng(): Uint8Array } };
}

/** @param zoom Pixels of the PNG to one of the SVG. */
export type ToPng = (svg: string, zoom: number) => Uint8Array;

function chunk(typeAndData: Buffer): Buffer {
  const bytes = Buffer.alloc(typeAndData.length + 8);
  bytes.writeUInt32BE(typeAndData.length - 4);
  typeAndData.copy(bytes, 4);
  bytes.writeUInt32BE(crc32(typeAndData), bytes.length - 4);
  return bytes;
}

/** The pixels in a metre, from which a page gets the picture's printed size. */
function resolution(zoom: number): Buffer {
  const bytes = Buffer.from('pHYs\0\0\0\0\0\0\0\0\x01', 'latin1');
  for (const at of [4, 8]) bytes.writeUInt32BE(Math.round((96 * zoom) / 0.0254), at);
  return bytes;
}

async function load(): Promise<ToPng> {
  const require = createRequire(import.meta.url);
  const { initWasm, Resvg } = require(RENDERER) as Renderer;
  const fontFile = require.resolve(`${FONTS}/files/dejavu-sans-latin-400-normal.woff2`);
  const fontBuffers = [await readFile(fontFile)];
  await initWasm(await readFile(require.resolve(`${RENDERER}/index_bg.wasm`)));
  const font = { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY };
  return (svg, zoom) => {
    const png = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: zoom } }).render().asPng();
    return Buffer.concat([
      png.subarray(0, HEAD_BYTES),
      chunk(Buffer.from(PNG_MARK, 'latin1')),
      chunk(resolution(zoom)),
      png.subarray(HEAD_BYTES),
    ]);
  };
}

let loaded: Promise<ToPng> | undefined;

export async function pngRenderer(): Promise<ToPng> {
  try {
    return await (loaded ??= load());
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    refuse(
      'plot',
      `a .png needs two optional packages. Run: npm install ${RENDERER} ${FONTS}. Or give an .svg, which needs neither.`,
    );
  }
}
