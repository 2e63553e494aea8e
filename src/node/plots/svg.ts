// SVG as text. Whatever is drawn as words goes through `text`, so a user's words never become markup.

type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Point = readonly [x: number, y: number];

export const FONT_SIZE = 12;
export const SMALL = 11;
export const INK = '#1a1a1a';
export const FAINT_INK = '#555555';

/** Rough widths of DejaVu Sans, in font sizes. The fonts that stand in for it are narrower. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ ,.'IJijl]/, 0.31],
  [/[-/:;\\|!()[\]frt]/, 0.38],
  [/[csz_*?L–]/, 0.53],
  [/[@%Wm…]/, 1],
  [/[#+<=>&^~MOQw×−≥]/, 0.84],
  [/[A-Z]/, 0.72],
  [/[\u2e80-\u{10ffff}]/u, 1.05],
];

/** What XML forbids, and what would reorder the text around it. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

export function escaped(words: string): string {
  return words
    .replace(UNPRINTABLE, '\ufffd')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');
}

const rounded = (value: number): number => Math.round(100 * value) / 100;

/** An element. `children` are markup. */
export function tag(name: string, attributes: Attributes, children?: readonly string[]): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`;
  });
  const start = `<${name}${written.join('')}`;
  return children ? `${start}>${children.join('')}</${name}>` : `${start}/>`;
}

export function moved([x, y]: Point, children: readonly string[]): string {
  return tag('g', { transform: `translate(${rounded(x)} ${rounded(y)})` }, children);
}

/** A line of words whose middle is at the height `y`. */
export function text(words: string, [x, y]: Point, attributes: Attributes = {}): string {
  const size = Number(attributes['font-size'] ?? FONT_SIZE);
  return tag('text', { x, y: y + 0.35 * size, ...attributes }, [escaped(words)]);
}

export function pointsText(points: readonly Point[]): string {
  return points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join(' ');
}

/** Lines through each of `stretches`. */
export function lines(stretches: readonly (readonly Point[])[], attributes: Attributes): string {
  const d = stretches.flatMap((points) => (points.length > 1 ? `M${pointsText(points)}` : []));
  return d.length > 0 ? tag('path', { d: d.join(''), fill: 'none', ...attributes }) : '';
}

/** The area between two lines that run the same way. */
export function band(
  low: readonly Point[],
  high: readonly Point[],
  attributes: Attributes,
): string {
  return tag('polygon', { points: pointsText([...low, ...high.toReversed()]), ...attributes });
}

export function widthOf(words: string, size: number = FONT_SIZE): number {
  let width = 0;
  for (const letter of words) width += WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 0.63;
  return width * size;
}

export function widest(texts: readonly string[], size: number = FONT_SIZE): number {
  return Math.max(0, ...texts.map((words) => widthOf(words, size)));
}

/** `words`, with as much cut from their middle as it takes to fit. */
export function cutTo(words: string, width: number, size: number = FONT_SIZE): string {
  if (widthOf(words, size) <= width) return words;
  const letters = [...words];
  for (let kept = Math.min(letters.length >> 1, Math.ceil(width / size) * 2); kept > 0; kept--) {
    const cut = [...letters.slice(0, kept), '…', ...letters.slice(-kept)].join('');
    if (widthOf(cut, size) <= width) return cut;
  }
  return '…';
}

export function wrappedTo(prose: string, width: number, size: number = FONT_SIZE): string[] {
  const rows: string[] = [];
  for (const word of prose.split(' ')) {
    const longer = `${rows.at(-1)} ${word}`;
    if (rows.length > 0 && widthOf(longer, size) <= width) rows[rows.length - 1] = longer;
    else rows.push(cutTo(word, width, size));
  }
  return rows;
}
