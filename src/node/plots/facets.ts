// How a sweep's grid is spread over panels, and what its axes are called.
import { cross, range } from 'd3-array';
import type { Axis } from '../../experiments/sweep/grid.js';
import { count } from '../../model/errors.js';
import { numberText, type AxisSpec } from './scale.js';

const MAX_PANELS = 12;
/** An axis with no more values than this has a tick at each. */
const MAX_TICKS = 12;

const TITLES = new Map([
  ['arrival', 'arrival probability'],
  ['arrival.poisson', 'mean arrivals a slot (Poisson)'],
  ['service', 'service probability'],
  ['initial', 'initial length'],
  ['capacity', 'capacity'],
  ['horizon', 'horizon, in slots'],
  ['transferCost', 'transfer cost'],
  ['lossCost', 'loss cost'],
]);

/** A log scale for values that grow by a factor, such as 2, 4, 8, 16, 32. */
export function axisSpecOf({ name, index, values }: Axis): AxisSpec {
  const words = TITLES.get(name.replace(/\[\d+\]/, ''));
  const sorted = Float64Array.from(values).sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const middle = sorted[(sorted.length - 1) >> 1];
  const geometric = sorted.length > 2 && least > 0 && middle - least < 0.15 * (most - least);
  return {
    title: words ? words + (index === null ? '' : ` at station ${index}`) : name,
    values,
    kind: geometric && most >= 30 * least ? 'log' : 'linear',
    whole: values.every(Number.isInteger),
    tight: true,
    ticks: values.length <= MAX_TICKS ? [...sorted] : undefined,
  };
}

export interface Facets {
  /** For each panel, the value of each of the axes. */
  readonly panels: readonly (readonly number[])[];
  readonly titles: readonly string[];
  readonly columns: number;
  /** What was left out. */
  readonly note?: string;
}

/** A panel for each setting of `axes`. Of too many, it keeps values spread over each axis. */
export function facetsOf(axes: readonly Axis[]): Facets {
  const kept = axes.map(({ values }) => Math.min(values.length, MAX_PANELS));
  while (kept.reduce((a, b) => a * b, 1) > MAX_PANELS) kept[kept.indexOf(Math.max(...kept))]--;
  const chosen = axes.map(({ values }, at) =>
    range(kept[at]).map((i) => values[Math.round((i * (values.length - 1)) / (kept[at] - 1 || 1))]),
  );
  const panels = chosen.reduce<number[][]>(
    (settings, values) => cross(settings, values, (setting, value) => [...setting, value]),
    [[]],
  );
  const several = kept.filter((size) => size > 1);
  const byLast = several.length > 1 && several[several.length - 1] <= 4;
  const cuts = axes.flatMap(({ name, values }, at) =>
    kept[at] < values.length ? `${kept[at]} of the ${count(values.length)} values of ${name}` : [],
  );
  return {
    panels,
    titles: panels.map((setting) =>
      setting.map((value, at) => `${axes[at].name} = ${numberText(value)}`).join(', '),
    ),
    columns: byLast
      ? several[several.length - 1]
      : panels.length === 4
        ? 2
        : Math.min(3, panels.length),
    note: cuts.length > 0 ? `The plot's panels show ${cuts.join(' and ')}.` : undefined,
  };
}
