import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { refuse } from '../../model/checks.js';
import { count, show } from '../../model/errors.js';
import { failedTo, FileError } from '../files/file-error.js';
import { checkWritable, writeWhole } from '../files/write.js';
import { NOT_IN_FONT, PNG_MARK, pngRenderer } from './png.js';
import { laidOut, PLOT_CLASS, type Layout, type Sheet } from './sheet.js';
import type { AskedSize } from './size.js';

/** `tacit-sweep` marks the plots of version 0.1. */
const OWN_SVG = new RegExp(`^<svg\\s[^>]*class="(${PLOT_CLASS}|tacit-sweep)"`);
const DEFAULT_ZOOM = 2;

export interface PlotOptions extends Layout {
  readonly force: boolean;
  readonly size?: AskedSize;
}

export interface PlotFile {
  readonly path: string;
  /** Writes the whole picture or nothing, and gives what the user should know of it. */
  write(sheet: Sheet): string[];
}

function startOf(path: string): string {
  try {
    const bytes = Buffer.alloc(1000);
    const file = openSync(path, 'r');
    try {
      return bytes.toString('latin1', 0, readSync(file, bytes));
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw failedTo('read', path, error);
  }
}

function checkReplaceable(path: string, force: boolean): void {
  checkWritable(path);
  if (force || !existsSync(path)) return;
  const start = startOf(path);
  if (start === '' || OWN_SVG.test(start)) return;
  if (start.startsWith('\x89PNG') && start.includes(PNG_MARK)) return;
  throw new FileError(
    path,
    null,
    "it exists and is not a plot of Tacit's, so it is left as it is. Give another --plot, or add --force to replace it.",
  );
}

/** Refuses at once whatever would keep a plot from being written to `path`. */
export async function plotFile(path: string, options: PlotOptions): Promise<PlotFile> {
  const { force, size } = options;
  const kind = /\.(svg|png)$/i.exec(path)?.[1].toLowerCase();
  if (!kind) refuse('plot', `${show(path)} names no kind of plot. End it in .svg or .png.`);
  checkReplaceable(path, force);
  const toPng = kind === 'png' ? await pngRenderer() : null;
  return {
    path,
    write(sheet) {
      const { svg, size: drawn } = laidOut(sheet, options);
      // Long work may lie between the first check and this one.
      checkReplaceable(path, force);
      writeWhole(path, toPng ? toPng(svg, size?.zoom ?? DEFAULT_ZOOM) : svg);
      const notes = [
        sheet.note,
        size &&
          drawn.height > size.height &&
          `the plot is ${count((100 * drawn.height) / size.height - 99.5)}% taller than --plot-size says, to hold its panels, legend and caption.`,
        toPng &&
          NOT_IN_FONT.test(svg) &&
          "the font of a .png lacks some letters of the policies' names. An .svg uses the reader's fonts.",
      ];
      return notes.filter((note) => typeof note === 'string');
    },
  };
}
