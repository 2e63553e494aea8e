// One figure of a comparison against another, with a point for each policy.
import type { Comparison } from '../../experiments/compare.js';
import { resultRows } from '../../experiments/sweep/rows.js';
import { chartOf, type Frame } from './chart.js';
import { namesOf, notesOnReadings, readingOf, type Figure, type Reading } from './figures.js';
import { kindFor, type ScaleKind } from './scale.js';
import { BOUND, errorBar, marker, stroke, styleOf } from './series.js';
import { lineKey, type Sheet } from './sheet.js';
import { cutTo, type Point } from './svg.js';

export interface ComparisonChoices {
  readonly x: Figure;
  readonly y: Figure;
  readonly scale?: ScaleKind;
}

const MARKER_SIZE = 1.35;
/** The legend marks all the policies that have no point. The line above the panel names a few. */
const NAMED = 4;

function notDrawn(points: readonly { name: string; absent?: string }[]): string | undefined {
  const missing = points.filter(({ absent }) => absent);
  const named = missing
    .slice(0, NAMED)
    .map(({ name, absent }) => `${cutTo(name, 200)} (${absent})`);
  const more = missing.length > NAMED ? ` and ${missing.length - NAMED} more` : '';
  return missing.length > 0 ? `Not drawn: ${named.join(', ')}${more}` : undefined;
}

const spanOf = ({ value, low, high }: Reading): number[] => [value, low, high];

export function comparisonSheet(
  comparison: Comparison<number>,
  { x, y, scale }: ComparisonChoices,
  scenario: string,
): Sheet {
  const rows = resultRows(comparison, { waits: true, perStation: false }, 2);
  const bound = x.bounded || y.bounded ? comparison.lowerBound : null;
  const boundOn = ({ bounded }: Figure): number[] => (bounded && bound !== null ? [bound] : []);
  const kind = scale ?? kindFor([...rows.map((row) => readingOf(row, y).value), ...boundOn(y)]);
  const showsBound = bound !== null && !(y.bounded && kind === 'log' && bound <= 0);
  const points = namesOf(rows).map((names, at) => {
    const [along, up] = [readingOf(rows[at], x), readingOf(rows[at], y, kind === 'log')];
    return { ...names, style: styleOf(at), along, up, absent: up.absent ?? along.absent };
  });
  const placed = points.filter(({ absent }) => !absent);

  function draw(frame: Frame): string[] {
    const at = (along: number, up: number): Point => [frame.x(along), frame.y(up)];
    const bars = placed.flatMap(({ style, along, up }) => [
      up.low < up.high ? errorBar(style, at(along.value, up.low), at(along.value, up.high)) : '',
      along.low < along.high
        ? errorBar(style, at(along.low, up.value), at(along.high, up.value))
        : '',
    ]);
    const boundLine = (value: number): Point[] =>
      y.bounded
        ? [0, frame.width].map((end) => [end, frame.y(value)])
        : [0, frame.height].map((end) => [frame.x(value), end]);
    return [
      showsBound ? stroke(BOUND, [boundLine(bound)]) : '',
      ...bars,
      ...placed.map(({ style, along, up }) =>
        marker(style, at(along.value, up.value), MARKER_SIZE),
      ),
    ];
  }

  const [alongs, ups] = [placed.map(({ along }) => along), placed.map(({ up }) => up)];
  return {
    title: `${y.title} against ${x.title}`,
    drawing: chartOf({
      x: { ...x, values: [...alongs.flatMap(spanOf), ...boundOn(x)] },
      y: { ...y, kind, values: [...ups.flatMap(spanOf), ...boundOn(y)] },
      panels: [{ title: notDrawn(points), draw }],
      columns: 1,
      width: 616,
      panelHeight: 320,
    }),
    legend: [
      ...points.map(({ name, suffix, style, absent }) => ({
        name,
        suffix: absent ? `${suffix} (${absent})` : suffix,
        key: marker(style, [8, 0], MARKER_SIZE),
      })),
      ...(showsBound ? [{ name: 'lower bound', key: lineKey(BOUND) }] : []),
    ],
    caption: [scenario, ...notesOnReadings(rows, [...alongs, ...ups], 'Bars')],
  };
}
