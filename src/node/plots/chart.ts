// Panels in a grid, with their axes.
import { range } from 'd3-array';
import { scaleOf, type AxisSpec, type Scale } from './scale.js';
import type { Drawing, Size } from './sheet.js';
import { FAINT_INK, lines, moved, SMALL, tag, text, widest, wrappedTo, type Point } from './svg.js';

/** Where values lie in a panel. */
export interface Frame extends Size {
  x(value: number): number;
  y(value: number): number;
  /** The height of a row in one of the chart's `lanes`. */
  lane(name: string, row: number): number;
}

export interface Panel {
  readonly title?: string;
  /** An axis of its own, in a chart of one column. */
  readonly y?: AxisSpec;
  draw(frame: Frame): string[];
}

export interface Chart {
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  readonly panels: readonly Panel[];
  readonly columns: number;
  /** Strips above each panel for points that have no place on its scale, with their rows. */
  readonly lanes?: ReadonlyMap<string, number>;
  readonly width: number;
  readonly panelHeight: number;
}

const LINE = 15;
const LANE_ROW = 11;
const LANE_PAD = 3;
const GAP = { x: 18, y: 12 };
/** Keeps markers at the ends of a scale clear of the frame. */
const INSET = 10;
const TICK = 4;
const LEAST_PANEL = 56;
const FRAME = '#777777';
const GRID = '#e6e6e6';
const MIDDLE = { 'text-anchor': 'middle' };

function titleOf({ title, kind }: AxisSpec): string {
  return kind === 'log' ? `${title} (log scale)` : title;
}

const labelsOf = ({ ticks }: Scale): string[] => ticks.map(({ label }) => label);

/** The scale with the most ticks whose labels keep apart. */
function scaleAlong(spec: AxisSpec, width: number): Scale {
  const fits = (scale: Scale): boolean => {
    const places = scale.ticks.map(({ value }) => scale.share(value) * (width - 2 * INSET));
    const room = Math.min(...places.slice(1).map((place, at) => place - places[at]));
    return room >= widest(labelsOf(scale), SMALL) + 10;
  };
  const steps = range(Math.max(2, Math.min(7, Math.round(width / 60))), 0, -1);
  const scales = [
    ...(spec.ticks ? [scaleOf(spec, 1)] : []),
    ...steps.map((count) => scaleOf({ ...spec, ticks: undefined }, count)),
  ];
  return scales.find(fits) ?? scales[scales.length - 1];
}

function axes(x: Scale, y: Scale, frame: Frame, labelled: { x: boolean; y: boolean }): string[] {
  const { width, height } = frame;
  const across = y.ticks.map(({ value }) => frame.y(value));
  const along = x.ticks.map(({ value }) => frame.x(value));
  const level = (at: number, from: number, to: number): Point[] => [
    [from, at],
    [to, at],
  ];
  const upright = (at: number): Point[] => [
    [at, height],
    [at, height + TICK],
  ];
  const small = { 'font-size': SMALL };
  const xLabels = labelsOf(x).map((label, at) => text(label, [along[at], height + 13], small));
  const yLabels = labelsOf(y).map((label, at) => text(label, [-TICK - 3, across[at]], small));
  return [
    lines(
      across.map((at) => level(at, 0, width)),
      { stroke: GRID },
    ),
    tag('rect', { width, height, fill: 'none', stroke: FRAME }),
    lines([...across.map((at) => level(at, -TICK, 0)), ...along.map(upright)], { stroke: FRAME }),
    labelled.x ? tag('g', { class: 'x-ticks', ...MIDDLE }, xLabels) : '',
    labelled.y ? tag('g', { class: 'y-ticks', 'text-anchor': 'end' }, yLabels) : '',
  ];
}

/** Each lane's top, from the panel's, and its height. The first is the highest. */
function lanePlaces({ lanes }: Chart): Map<string, { top: number; height: number }> {
  let top = 0;
  return new Map(
    [...(lanes ?? [])].reverse().map(([name, rows]) => {
      const height = rows * LANE_ROW + 2 * LANE_PAD;
      top -= height + 3;
      return [name, { top, height }];
    }),
  );
}

/** The upright title of an axis, in `rows`, whose middle is at the height `y`. */
function sideTitle(rows: readonly string[], y: number): string {
  const drawn = rows.map((row, at) => text(row, [0, (at + 0.4) * LINE], MIDDLE));
  return moved([0, y], [tag('g', { transform: 'rotate(-90)' }, drawn)]);
}

export function chartOf(chart: Chart): Drawing {
  const { panels, columns } = chart;
  const rows = Math.ceil(panels.length / columns);
  const lanes = lanePlaces(chart);
  const laneHeight = -Math.min(0, ...[...lanes.values()].map(({ top }) => top));
  const titlesIn = (width: number): string[][] =>
    panels.map(({ title }) => (title ? wrappedTo(title, width, SMALL) : []));
  const headOf = (titles: readonly string[][]): number =>
    laneHeight + LINE * Math.max(...titles.map(({ length }) => length));
  const foot = 40;
  const heightWith = (panel: number): number =>
    rows * (panel + headOf(titlesIn(chart.width / columns - 50)) + GAP.y) - GAP.y + foot;

  function draw(size: Size): string {
    const roughWidth = (size.width - 80) / columns - GAP.x;
    const titles = titlesIn(roughWidth);
    const head = headOf(titles);
    const height = Math.max(20, (size.height - foot + GAP.y) / rows - head - GAP.y);
    const topOf = (at: number): number => head + Math.floor(at / columns) * (height + head + GAP.y);

    const steps = Math.max(2, Math.min(7, Math.round(height / 45)));
    const shared = scaleOf(chart.y, steps);
    const scales = panels.map(({ y }) => (y ? scaleOf(y, steps) : shared));
    const sharedEnd = topOf(panels.findLastIndex(({ y }) => !y)) + height;
    const sides = [
      { spec: chart.y, from: head, to: sharedEnd },
      ...panels.flatMap(({ y }, at) =>
        y ? { spec: y, from: topOf(at), to: topOf(at) + height } : [],
      ),
    ].map(({ spec, from, to }) => ({
      rows: wrappedTo(titleOf(spec), Math.max(90, to - from + 20)),
      middle: (from + to) / 2,
    }));
    const sideWidth = LINE * Math.max(...sides.map((side) => side.rows.length)) + 5;
    const [tickWidth, laneWidth] = [scales.flatMap(labelsOf), [...lanes.keys()]].map((labels) =>
      widest(labels, SMALL),
    );
    // Only between two rows does the upright title pass a lane's name.
    const left = TICK + 4 + Math.max(sideWidth + tickWidth, (rows > 1 ? sideWidth : 0) + laneWidth);
    const overhang = widest(labelsOf(scaleAlong(chart.x, roughWidth)), SMALL) / 2 - INSET;
    const width = Math.max(
      2 * INSET + 4,
      (size.width - left - Math.max(0, overhang) + GAP.x) / columns - GAP.x,
    );
    const x = scaleAlong(chart.x, width);

    const drawn = panels.map((panel, at) => {
      const frame: Frame = {
        width,
        height,
        x: (value) => INSET + x.share(value) * (width - 2 * INSET),
        y: (value) => height - INSET - scales[at].share(value) * (height - 2 * INSET),
        lane: (name, row) => (lanes.get(name)?.top ?? 0) + LANE_PAD + (row + 0.5) * LANE_ROW,
      };
      const first = at % columns === 0;
      const strips = [...lanes].flatMap(([name, { top, height: tall }]) => [
        tag('rect', { y: top, width, height: tall, fill: '#f1f1f1' }),
        first
          ? text(name, [-TICK - 3, top + tall / 2], {
              'font-size': SMALL,
              'text-anchor': 'end',
              fill: FAINT_INK,
            })
          : '',
      ]);
      return moved(
        [left + (at % columns) * (width + GAP.x), topOf(at)],
        [
          ...titles[at].map((row, line) =>
            text(row, [0, (line + 0.4) * LINE - head], { 'font-size': SMALL }),
          ),
          ...strips,
          ...axes(x, scales[at], frame, { x: at >= panels.length - columns, y: first }),
          tag('g', { class: 'data' }, panel.draw(frame)),
        ],
      );
    });
    return [
      ...drawn,
      ...sides.map((side) => sideTitle(side.rows, side.middle)),
      text(titleOf(chart.x), [(left + size.width) / 2, size.height - 8], MIDDLE),
    ].join('\n');
  }

  return {
    size: { width: chart.width, height: heightWith(chart.panelHeight) },
    leastHeight: heightWith(LEAST_PANEL),
    draw,
  };
}
