// A figure of a sweep against one key, with a panel for each setting of the others.
import type { Axis } from '../../experiments/sweep/grid.js';
import type { Row } from '../../experiments/sweep/rows.js';
import { chartOf, type Frame } from './chart.js';
import { absences, curve, MOST_MARKED, type CurvePoint } from './curve.js';
import { axisSpecOf, facetsOf } from './facets.js';
import {
  ABSENCES,
  columnsFor,
  namesOf,
  notesOnReadings,
  numberIn,
  readingOf,
  type Figure,
} from './figures.js';
import { kindFor, type ScaleKind } from './scale.js';
import { BOUND, styleOf } from './series.js';
import { lineKey, type Sheet } from './sheet.js';

export interface SweepChoices {
  readonly x: Axis;
  readonly y: Figure;
  readonly scale?: ScaleKind;
}

/** More series than this share the rows of a lane. */
const LANE_ROWS = 8;
const LAYOUTS = [
  { width: 616, panelHeight: 320 },
  { width: 736, panelHeight: 230 },
  { width: 856, panelHeight: 170 },
  { width: 936, panelHeight: 160 },
];

/** The points of one policy, or of the bound, in each panel. */
type Series = CurvePoint[][];

export function sweepColumns({ y }: SweepChoices): string[] {
  return [...columnsFor(y), 'lowerBound'];
}

function seriesOf(
  rows: Iterable<Row>,
  others: readonly Axis[],
  panels: readonly (readonly number[])[],
  { x, y, scale }: SweepChoices,
): { policies: Row[]; series: Series[]; bound: Series } {
  const panelOf = new Map(panels.map((setting, panel) => [setting.join(), panel]));
  const indexOf = new Map(x.values.toSorted((a, b) => a - b).map((value, at) => [value, at]));
  const byPolicy = new Map<unknown, { first: Row; series: Series }>();
  const bound: Series = panels.map(() => []);
  let lastPoint: unknown;
  for (const row of rows) {
    const panel = panelOf.get(others.map(({ name }) => row[name]).join());
    if (panel === undefined) continue;
    const along = numberIn(row[x.name]);
    const index = indexOf.get(along) as number;
    const pointOf = (cells: Row): CurvePoint => {
      const { value, low, high, absent, rough } = readingOf(cells, y, scale === 'log');
      return { x: along, index, value, low, high, absent, rough };
    };
    const policy = byPolicy.get(row.policy) ?? { first: row, series: panels.map(() => []) };
    byPolicy.set(row.policy, policy);
    policy.series[panel].push(pointOf(row));
    if (y.bounded && row.point !== lastPoint) {
      const stations = y.column === 'costPerStation' ? numberIn(row.stations) : 1;
      bound[panel].push(pointOf({ [y.column]: numberIn(row.lowerBound) / stations }));
    }
    lastPoint = row.point;
  }
  const found = [...byPolicy.values()];
  const series = found.map((policy) => policy.series);
  for (const points of [...series, bound].flat()) points.sort((a, b) => a.index - b.index);
  return { policies: found.map(({ first }) => first), series, bound };
}

/** @param rows Those of a point come together, and have `point` and the value of each axis. */
export function sweepSheet(
  rows: Iterable<Row>,
  axes: readonly Axis[],
  choices: SweepChoices,
  scenario: string,
): Sheet {
  const { x, y, scale } = choices;
  const others = axes.filter((axis) => axis !== x);
  const { panels, titles, columns, note } = facetsOf(others);
  const { policies, series, bound } = seriesOf(rows, others, panels, choices);
  const readings = series.flat(2);
  const bounds = bound.flat().filter(({ absent }) => !absent);
  const placed = [...readings.filter(({ absent }) => !absent), ...bounds];
  const dense = x.values.length > MOST_MARKED;
  const lanes = ABSENCES.map((name) => ({
    name,
    members: series.filter((each) => each.flat().some(({ absent }) => absent === name)),
  })).filter(({ members }) => members.length > 0);

  const drawPanel = (panel: number, frame: Frame): string[] => [
    ...series.flatMap((each, at) => {
      const style = styleOf(at);
      return [
        ...curve(each[panel], { style, dense, phase: at / series.length }, frame),
        ...lanes.flatMap(({ name, members }) =>
          absences(each[panel], [name, members.indexOf(each) % LANE_ROWS], style, frame),
        ),
      ];
    }),
    ...curve(bound[panel], { style: BOUND, dense, phase: 0 }, frame),
  ];

  const along = axisSpecOf(x);
  return {
    title: `${y.title} against ${along.title}`,
    drawing: chartOf({
      x: along,
      y: {
        ...y,
        kind: scale ?? kindFor(placed.map(({ value }) => value)),
        values: placed.flatMap(({ value, low, high }) => (low < high ? [low, value, high] : value)),
      },
      panels: titles.map((title, panel) => ({ title, draw: (frame) => drawPanel(panel, frame) })),
      columns,
      lanes: new Map(lanes.map(({ name, members }) => [name, Math.min(LANE_ROWS, members.length)])),
      ...LAYOUTS[columns - 1],
    }),
    legend: [
      ...namesOf(policies).map((names, at) => ({ ...names, key: lineKey(styleOf(at)) })),
      ...(bounds.length > 0 ? [{ name: 'lower bound', key: lineKey(BOUND) }] : []),
    ],
    caption: [scenario, note, ...notesOnReadings(policies, readings, dense ? 'Bands' : 'Bars')],
    note,
  };
}
