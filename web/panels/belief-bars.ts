// The part of the picture that all stations know: supports, beliefs and thresholds.
import { shape } from '../dom.js';
import { widened, type Known } from '../slot.js';
import type { Layout, Row } from './layout.js';
import { percent } from './story.js';

const NARROWEST_BAR = 4;

/** The least widths of a bar with a tiny number, a larger one, and a per cent sign too. */
const FOR_NUMBER = 11;
const FOR_FULL_SIZE = 18;
const FOR_SIGN = 30;

export function label(x: number, y: number, text: string, kind = ''): SVGElement {
  return shape('text', { x, y, class: kind }, text);
}

export function beliefBars(known: Known, { foot }: Row, layout: Layout): SVGElement[] {
  const { x, cell, bar, longest, isRoomy } = layout;
  const span = (low: number, high: number, inset: number): { x: number; width: number } => ({
    x: x(low) - cell / 2 + inset,
    width: Math.max(2, (Math.min(high, longest) - low + 1) * cell - 2 * inset),
  });
  const support = known.runs
    .filter(([low]) => low <= longest)
    .map(([low, high]) =>
      shape('rect', { ...span(low, high, 0), y: foot - bar, height: bar, class: 'possible' }),
    );
  const { from, width, chances } = widened(known.belief, NARROWEST_BAR / cell);
  const tallest = Math.max(...chances);
  const room = width * cell;
  const bars = chances.flatMap((chance, bin) => {
    if (chance === 0) return [];
    const first = from + bin * width;
    const place = span(first, first + width - 1, Math.min(2, room / 10));
    const height = Math.max(1, (bar * chance) / tallest);
    const drawn = shape('rect', { ...place, y: foot - height, height, class: 'chance' });
    if (room < FOR_NUMBER) return [drawn];
    const text = percent(chance, known.lowest === known.highest) + (room >= FOR_SIGN ? '%' : '');
    const y = isRoomy ? foot - height - 3 : foot - 3;
    const size = room < FOR_FULL_SIZE ? 'tiny' : isRoomy ? '' : 'small';
    return [drawn, label(place.x + place.width / 2, y, text, `number ${size}`)];
  });
  return [...support, ...bars];
}

/** The lengths that `bracket` guesses, as a bracket over the bars. */
export function guess({ range }: Known, { foot }: Row, layout: Layout): SVGElement[] {
  const { x, cell, bar, longest, isRoomy } = layout;
  if (!range || range.lowest > longest) return [];
  const [start, end] = [x(range.lowest) - cell / 2, x(Math.min(range.highest, longest)) + cell / 2];
  const y = foot - bar - (isRoomy ? 15 : 1);
  return [shape('path', { d: `M${start},${y + 6}V${y}H${end}V${y + 6}`, class: 'guess' })];
}

/** A line that a queue must pass for a job to be sent. */
export function thresholdLine(known: Known, row: Row, layout: Layout, at: number): SVGElement[] {
  const { x, cell, longest, isRoomy, right, left, height } = layout;
  const isBarred = known.threshold === Infinity;
  const length = isBarred ? known.unmodified : known.threshold;
  const edge = x(Math.min(length, longest + 1)) - cell / 2;
  const line = {
    d: `M${edge},${row.top}V${row.bottom}`,
    class: isBarred ? 'threshold barred' : 'threshold',
  };
  const drawn = length <= longest ? [shape('path', line)] : [];
  if (!isRoomy || length === Infinity) return drawn;
  const text = isBarred ? 'may not send now' : `sends from ${length.toLocaleString('en')}`;
  const anchor = edge > right - 60 ? 'end' : edge < left + 30 ? 'start' : '';
  return [...drawn, label(edge, at === 0 ? 12 : height - 4, text, `strong ${anchor}`)];
}
