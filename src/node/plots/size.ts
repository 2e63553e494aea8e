import { refuse } from '../../model/checks.js';
import { count, show } from '../../model/errors.js';
import type { Size } from './sheet.js';

export interface AskedSize extends Size {
  /** The pixels of a PNG to one of these. */
  readonly zoom: number;
}

const PRINT_ZOOM = 300 / 96;
const PIXELS_IN: Readonly<Record<string, number>> = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };
const LEAST = { width: 280, height: 200 };
const MOST = { pixels: 6000, inches: 20 };

/** Reads `800x500`, `12x8cm` or `5inx3.5in`. A size on paper is drawn at 300 dots an inch. */
export function sizeIn(text: string, key: string): AskedSize {
  const parts = /^(\d*\.?\d+)(px|in|cm|mm)?[x×](\d*\.?\d+)(px|in|cm|mm)?$/.exec(
    text.toLowerCase().replaceAll(' ', ''),
  );
  const unit = parts?.[4] ?? parts?.[2] ?? 'px';
  if (!parts || (parts[2] ?? unit) !== unit)
    refuse(key, `${show(text)} is not a size. Write it as 800x500 (pixels), 12x8cm or 5x3.5in.`);
  const [width, height] = [parts[1], parts[3]].map((side) => Math.round(+side * PIXELS_IN[unit]));
  const most = unit === 'px' ? MOST.pixels : MOST.inches * PIXELS_IN.in;
  if (width < LEAST.width || height < LEAST.height || Math.max(width, height) > most) {
    refuse(
      key,
      `${show(text)} is not allowed. Give at least ${LEAST.width}x${LEAST.height} pixels, which is 7.4x5.3cm, and at most ${count(MOST.pixels)} pixels or ${MOST.inches} inches a side.`,
    );
  }
  return { width, height, zoom: unit === 'px' ? 1 : PRINT_ZOOM };
}
