// The whole picture: a drawing, with one legend and a caption below it.
import { marker, stroke, type Style } from './series.js';
import {
  cutTo,
  escaped,
  FAINT_INK,
  FONT_SIZE,
  INK,
  moved,
  SMALL,
  tag,
  text,
  widthOf,
  wrappedTo,
} from './svg.js';

/** The class of the root element, by which Tacit knows a plot of its own. */
export const PLOT_CLASS = 'tacit-plot';

/** In CSS pixels, 96 to the inch. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Drawing {
  /** The size that suits it. */
  readonly size: Size;
  readonly leastHeight: number;
  draw(size: Size): string;
}

export interface LegendEntry {
  readonly name: string;
  /** Follows the name, and is never cut. */
  readonly suffix?: string;
  /** Markup around the origin, `KEY_WIDTH` wide. */
  readonly key: string;
}

export interface Sheet {
  readonly title: string;
  readonly drawing: Drawing;
  readonly legend: readonly LegendEntry[];
  /** Sentences. */
  readonly caption: readonly (string | false | undefined)[];
  /** What was left out, for the user to be told at once. */
  readonly note?: string;
}

export interface Layout {
  readonly size?: Size;
  /** Leaves the caption to the description that a screen reader gets. */
  readonly bare?: boolean;
}

const MARGIN = 12;
const KEY_WIDTH = 32;
const KEY_GAP = 6;
const ENTRY_GAP = 16;
const LONGEST_NAME = 240;
const LEGEND_LINE = 19;
const CAPTION_LINE = 15;

export function lineKey(style: Style): string {
  const ends = [-KEY_WIDTH / 2, KEY_WIDTH / 2].map((x) => [x, 0] as const);
  return stroke(style, [ends]) + marker(style, [0, 0]);
}

export function areaKey(fill: string): string {
  return tag('rect', { x: -KEY_WIDTH / 2, y: -6, width: KEY_WIDTH, height: 12, fill });
}

/** Names that are alike once cut are told apart by their place in the list. */
function labelsOf(entries: readonly LegendEntry[], width: number): string[] {
  const cut = ({ name, suffix = '' }: LegendEntry, place = ''): string =>
    cutTo(name, Math.min(LONGEST_NAME, width - widthOf(place + suffix))) + place + suffix;
  const labels = entries.map((entry) => cut(entry));
  return labels.map((label, at) =>
    labels.indexOf(label) === labels.lastIndexOf(label) ? label : cut(entries[at], ` (${at + 1})`),
  );
}

/** Rows of entries, in as many aligned columns as fit. */
function legendOf(entries: readonly LegendEntry[], width: number): { svg: string; height: number } {
  const labels = labelsOf(entries, width - KEY_WIDTH - KEY_GAP);
  const startsOf = (columns: number): number[] => {
    const starts = [0];
    for (let column = 0; column < columns; column++) {
      const widths = labels.filter((_, at) => at % columns === column).map((name) => widthOf(name));
      starts.push(starts[column] + KEY_WIDTH + KEY_GAP + Math.max(0, ...widths) + ENTRY_GAP);
    }
    return starts;
  };
  let most = Math.max(1, entries.length);
  while (most > 1 && startsOf(most)[most] - ENTRY_GAP > width) most--;
  const rows = Math.ceil(entries.length / most);
  const even = Math.ceil(entries.length / rows);
  const columns = startsOf(even)[even] - ENTRY_GAP <= width ? even : most;
  const starts = startsOf(columns);
  const indent = Math.max(0, (width - starts[columns] + ENTRY_GAP) / 2);
  const drawn = entries.map(({ key }, at) =>
    moved(
      [
        indent + starts[at % columns] + KEY_WIDTH / 2,
        (Math.floor(at / columns) + 0.5) * LEGEND_LINE + 6,
      ],
      [key, text(labels[at], [KEY_WIDTH / 2 + KEY_GAP, 0])],
    ),
  );
  return { svg: tag('g', { class: 'legend' }, drawn), height: rows && rows * LEGEND_LINE + 6 };
}

/** The SVG and its size, which is taller than `asked` only where nothing would be left to see. */
export function laidOut(
  sheet: Sheet,
  { size: asked, bare }: Layout = {},
): { svg: string; size: Size } {
  const { title, drawing } = sheet;
  const width = asked?.width ?? Math.ceil(drawing.size.width) + 2 * MARGIN;
  const inner = width - 2 * MARGIN;
  const legend = legendOf(sheet.legend, inner);
  const caption = sheet.caption.filter(Boolean).join(' ');
  const rows = bare ? [] : wrappedTo(caption, inner, SMALL);
  const rest = 2 * MARGIN + legend.height + (rows.length && 8 + rows.length * CAPTION_LINE);
  const height = asked
    ? Math.max(asked.height, Math.ceil(drawing.leastHeight) + rest)
    : Math.ceil(drawing.size.height) + rest;
  const below = MARGIN + height - rest;
  const captionRows = rows.map((row, at) =>
    text(row, [MARGIN, below + legend.height + 8 + (at + 0.5) * CAPTION_LINE], {
      'font-size': SMALL,
    }),
  );
  const root = {
    class: PLOT_CLASS,
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': "'DejaVu Sans', Helvetica, Arial, sans-serif",
    'font-size': FONT_SIZE,
    fill: INK,
  };
  const parts = [
    tag('title', {}, [escaped(title)]),
    tag('desc', {}, [escaped(caption)]),
    tag('rect', { width, height, fill: 'white' }),
    moved([MARGIN, MARGIN], [drawing.draw({ width: inner, height: height - rest })]),
    moved([MARGIN, below], [legend.svg]),
    tag('g', { class: 'caption', fill: FAINT_INK }, captionRows),
  ];
  const svg = tag('svg', root, ['\n', ...parts.map((part) => `${part}\n`)]);
  return { svg: `${svg}\n`, size: { width, height } };
}
