// Each command's flags and results, as a picture. The commands reach it through plot.ts.
import { resolve } from 'node:path';
import type { Solution } from '../exact/solver/solution.js';
import type { Comparison } from '../experiments/compare.js';
import type { Axis } from '../experiments/sweep/grid.js';
import type { Row } from '../experiments/sweep/rows.js';
import { oneOf, optional, refuse } from '../model/checks.js';
import { DEFAULT_SEED } from '../model/random.js';
import { toModel, type Scenario } from '../model/scenario.js';
import type { SlotRecord } from '../model/types.js';
import { comparisonSheet } from '../node/plots/comparison.js';
import { FIGURE_NAMES, figureOf, type Figure, type FigureName } from '../node/plots/figures.js';
import { plotFile } from '../node/plots/plot-file.js';
import { RunSummary } from '../node/plots/run-summary.js';
import { runSheet } from '../node/plots/run.js';
import type { ScaleKind } from '../node/plots/scale.js';
import { shortNames } from '../node/plots/series.js';
import type { Sheet, Size } from '../node/plots/sheet.js';
import { sizeIn } from '../node/plots/size.js';
import { solutionSheet } from '../node/plots/solution.js';
import { sweepColumns, sweepSheet } from '../node/plots/sweep.js';
import { SlimRows } from '../node/sweep/slim-rows.js';
import type { Sweep } from '../node/sweep/sweep.js';
import type { Flags } from './options.js';
import { exact } from './print/numbers.js';
import { scenarioLine } from './print/scenario-line.js';
import { tell } from './print/terminal.js';

export interface Plot<Result = void> {
  readonly path: string;
  /** Writes the file. */
  draw(result: Result): Promise<void>;
}

export interface PlottedRun {
  readonly scenario: Scenario<number>;
  readonly policy: unknown;
  readonly name: string;
  /** `Infinity` where only a horizon ends the run. */
  readonly slots: number;
}

/** @param quiet For a command that itself says what it wrote. */
async function plotOf<Result = void>(
  flags: Flags,
  sheetOf: (result: Result, size?: Size) => Sheet,
  quiet = false,
): Promise<Plot<Result>> {
  const path = String(flags.plot);
  if (typeof flags.out === 'string' && resolve(path) === resolve(flags.out))
    refuse('out', 'the results and the plot need two files. Give another name.');
  const size = optional(flags, 'plotSize', (text, key) => sizeIn(String(text), key), undefined);
  const file = await plotFile(path, {
    force: flags.force === true,
    size,
    bare: flags.plotCaption === false,
  });
  return {
    path,
    async draw(result) {
      file.write(sheetOf(result, size)).forEach((note) => tell(`note: ${note}`));
      if (!quiet) tell(`Wrote the plot to ${path}.`);
    },
  };
}

function figureFrom(
  flags: Flags,
  key: string,
  fallback: FigureName,
  scenario: Scenario<number>,
  perStation = false,
): Figure {
  const name = optional(flags, key, oneOf(FIGURE_NAMES), fallback);
  const figure = figureOf(name, toModel(scenario), perStation);
  if (figure.followsJobs && !(flags.waits ?? scenario.requests !== undefined))
    refuse(key, `${name} is not worked out here unless you ask. Add --waits.`);
  return figure;
}

function scaleFrom(flags: Flags): ScaleKind | undefined {
  return optional(flags, 'plotScale', oneOf<ScaleKind>(['linear', 'log']), undefined);
}

/** The scenario's line, without what its costs mean: an axis says that, where it shows them. */
function captionOf(scenario: Scenario<number>, showsCost: boolean, axes?: readonly Axis[]): string {
  const line = scenarioLine(scenario, axes);
  return showsCost || toModel(scenario).horizon !== null ? line : line.replace(/ Costs are .*/, '');
}

export function ofComparison(
  flags: Flags,
  scenario: Scenario<number>,
): Promise<Plot<Comparison<number>>> {
  const y = figureFrom(flags, 'plotY', flags.plotX === 'cost' ? 'transfers' : 'cost', scenario);
  const x = figureFrom(flags, 'plotX', y.column === 'transfers' ? 'cost' : 'transfers', scenario);
  if (x.column === y.column) refuse('plotX', 'is the same figure as --plot-y. Give another.');
  const choices = { x, y, scale: scaleFrom(flags) };
  const caption = captionOf(scenario, x.bounded || y.bounded);
  return plotOf(flags, (comparison) => comparisonSheet(comparison, choices, caption));
}

export function ofSolution(flags: Flags, scenario: Scenario<number>): Promise<Plot<Solution>> {
  const model = toModel(scenario);
  return plotOf(flags, (solution, size) => {
    const { name, cost, signalingCost, status, allRules } = solution;
    const kind = allRules || model.horizon === null ? 'policy' : 'threshold policy';
    const best = `The best ${kind}${status === 'proved' ? '' : ' found'}${name ? `, ${name},` : ''}`;
    const against =
      Number.isFinite(signalingCost) && name !== 'signaling'
        ? `; signaling costs ${exact(signalingCost, 6)}`
        : '';
    const about = `${scenarioLine(scenario)} ${best} costs ${exact(cost, 6)}${against}.`;
    return solutionSheet(solution, model, about, size);
  });
}

export async function ofRun(
  flags: Flags,
  { scenario, policy, name, slots }: PlottedRun,
): Promise<Plot & { add(record: SlotRecord<number>): void }> {
  const model = toModel(scenario);
  const length = Math.min(slots, model.horizon ?? Infinity);
  if (length === Infinity) refuse('plot', 'needs a run that ends. Add --slots, such as 100.');
  if (length === 0) refuse('plot', 'a run of no slots has nothing to draw. Raise --slots.');
  const summary = new RunSummary(policy, model, length);
  const [short] = shortNames([name]);
  const line = scenarioLine(scenario).replace(/ Costs are .*/, '');
  const caption = `${line} The policy is ${short}, and the seed is ${flags.seed ?? DEFAULT_SEED}.`;
  const plot = await plotOf(flags, () => runSheet(summary, short, caption));
  // A reader such as head ends the run, and that is otherwise no failure.
  const unfinished = (code: number): void => {
    if (code === 0) tell(`note: the output was closed early, so ${plot.path} is not written.`);
  };
  process.once('exit', unfinished);
  return {
    path: plot.path,
    add: (record) => summary.add(record),
    draw() {
      process.off('exit', unfinished);
      return plot.draw();
    },
  };
}

export async function ofSweep(
  flags: Flags,
  sweep: Sweep,
): Promise<Plot & { add(point: number, rows: readonly Row[]): void }> {
  const { axes } = sweep;
  const { scenario } = sweep.specAt(0);
  const names = axes.map(({ name }) => name);
  const first = axes.find(({ values }) => values.length > 1) ?? axes[0];
  const along = optional(flags, 'plotX', oneOf(names), first.name);
  const choices = {
    x: axes[names.indexOf(along)],
    y: figureFrom(flags, 'plotY', 'cost', scenario, names.includes('stations')),
    scale: scaleFrom(flags),
  };
  const rows = new SlimRows(sweep, sweepColumns(choices));
  const caption = (): string => captionOf(scenario, choices.y.bounded, axes);
  const plot = await plotOf(flags, () => sweepSheet(rows, axes, choices, caption()), true);
  return { ...plot, add: (point, added) => rows.add(point, added) };
}
