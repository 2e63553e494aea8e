// One series of a sweep in one panel. Its markup is bounded by the panel's width, not by its points.
import { greatest, groups, least, max, min } from 'd3-array';
import type { Frame } from './chart.js';
import type { Absence, Reading } from './figures.js';
import { errorBar, marker, stroke, type Style } from './series.js';
import { band, lines, type Point } from './svg.js';

export interface CurvePoint extends Reading {
  readonly x: number;
  /** Its place among the sorted values of the axis. */
  readonly index: number;
}

/** With more values on the axis than this, intervals are bands, and only some points get markers. */
export const MOST_MARKED = 30;
const MARKER_SPACING = 56;

/** The runs of neighbours on the axis. A line must not bridge a point that has no value. */
function stretchesOf(points: readonly CurvePoint[]): CurvePoint[][] {
  const stretches: CurvePoint[][] = [];
  points.forEach((point, at) => {
    if (point.index - 1 === points[at - 1]?.index) stretches[stretches.length - 1].push(point);
    else stretches.push([point]);
  });
  return stretches;
}

/** The points by pixel, in runs that no gap of a whole pixel breaks. */
function pixelRuns(points: readonly CurvePoint[], frame: Frame): CurvePoint[][][] {
  const runs: CurvePoint[][] = [];
  for (const stretch of stretchesOf(points)) {
    const run = runs.at(-1);
    const joins = run && frame.x(stretch[0].x) - frame.x(run[run.length - 1].x) < 1;
    if (joins) stretch.forEach((point) => run.push(point));
    else runs.push(stretch);
  }
  return runs.map((run) =>
    groups(run, ({ x }) => Math.floor(frame.x(x))).map(([, inPixel]) => inPixel),
  );
}

/** The lowest and the highest of a pixel's points, in their order. */
function extremes(pixel: readonly CurvePoint[]): CurvePoint[] {
  const ends = [least, greatest].map((pick) => pick(pixel, ({ value }: CurvePoint) => value));
  return [...new Set(ends as CurvePoint[])].sort((a, b) => a.index - b.index);
}

/** Points at least `spacing` apart. A `phase` from 0 to 1 keeps series from marking the same ones. */
function spaced(
  points: readonly CurvePoint[],
  frame: Frame,
  spacing: number,
  phase: number,
): CurvePoint[] {
  const start = frame.x(points[0].x);
  let next = start + phase * Math.min(spacing, frame.x(points[points.length - 1].x) - start);
  return points.filter(({ x }) => {
    const due = frame.x(x) >= next - 1e-9;
    if (due) next = frame.x(x) + spacing;
    return due;
  });
}

function intervalBands(points: readonly CurvePoint[], style: Style, frame: Frame): string[] {
  const simulated = points.filter(({ low, high }) => low <= high);
  return pixelRuns(simulated, frame).map((pixels) => {
    const edge = (of: (pixel: CurvePoint[]) => number | undefined): Point[] =>
      pixels.map((pixel) => [frame.x(pixel[0].x), frame.y(of(pixel) as number)]);
    const lows = edge((pixel) => min(pixel, ({ low }) => low));
    const highs = edge((pixel) => max(pixel, ({ high }) => high));
    return pixels.length === 1
      ? errorBar(style, lows[0], highs[0])
      : band(lows, highs, { class: 'interval', fill: style.colour, opacity: 0.2 });
  });
}

export interface CurveLook {
  readonly style: Style;
  readonly dense: boolean;
  readonly phase: number;
}

/** The line through the points that have a value, in order, with their intervals. */
export function curve(all: readonly CurvePoint[], look: CurveLook, frame: Frame): string[] {
  const { style, dense, phase } = look;
  const points = all.filter(({ absent }) => !absent);
  if (points.length === 0) return [];
  const at = (x: number, value: number): Point => [frame.x(x), frame.y(value)];
  const runs = pixelRuns(points, frame).map((pixels) => pixels.flatMap(extremes));
  const intervals = dense
    ? intervalBands(points, style, frame)
    : points
        .filter(({ low, high }) => low < high)
        .map(({ x, low, high }) => errorBar(style, at(x, low), at(x, high)));
  const alone = runs.filter(({ length }) => length === 1).flat();
  const crowded = dense || frame.width < 12 * points.length;
  const marked = crowded ? [...alone, ...spaced(points, frame, MARKER_SPACING, phase)] : points;
  const path = runs.map((run) => {
    const places = run.map(({ x, value }) => at(x, value));
    // With no marker, a point on its own would not show.
    if (places.length > 1 || style.marker !== undefined) return places;
    return [-9, 9].map((dx): Point => [places[0][0] + dx, places[0][1]]);
  });
  return [
    ...intervals,
    stroke(style, path),
    ...[...new Set(marked)].map(({ x, value }) => marker(style, at(x, value))),
  ];
}

/** The points that are `absent` for one reason, in a row of its lane. Neighbours are joined. */
export function absences(
  all: readonly CurvePoint[],
  [lane, row]: readonly [Absence, number],
  style: Style,
  frame: Frame,
): string[] {
  const points = all.filter(({ absent }) => absent === lane);
  if (points.length === 0) return [];
  const at = ({ x }: CurvePoint): Point => [frame.x(x), frame.lane(lane, row)];
  const runs = pixelRuns(points, frame).map((pixels) => pixels.flat());
  return [
    lines(
      runs.map((run) => [at(run[0]), at(run[run.length - 1])]),
      { stroke: style.colour, 'stroke-width': 0.75 },
    ),
    ...runs
      .flatMap((run) => spaced(run, frame, 12, 0))
      .map((point) => marker(style, at(point), 0.85)),
  ];
}
