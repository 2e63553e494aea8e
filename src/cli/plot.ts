// The plots of the commands. Each function refuses what it can before the work starts, and gives
// null where no plot is asked for. The code that draws is loaded only when one is.
import type { Solution } from '../index.js';
import type { Comparison } from '../experiments/compare.js';
import type { Row } from '../experiments/sweep/rows.js';
import { refuse } from '../model/checks.js';
import type { Scenario } from '../model/scenario.js';
import type { SlotRecord } from '../model/types.js';
import type { Sweep } from '../node/sweep/sweep.js';
import type { Flags } from './options.js';

export interface Plot<Result = void> {
  readonly path: string;
  /** Writes the file. */
  draw(result: Result): Promise<void>;
}

export interface RunPlot extends Plot {
  add(record: SlotRecord<number>): void;
}

export interface SweepPlot extends Plot {
  add(point: number, rows: readonly Row[]): void;
}

export interface PlottedRun {
  readonly scenario: Scenario<number>;
  readonly policy: unknown;
  readonly name: string;
  /** `Infinity` where only the horizon ends the run. */
  readonly slots: number;
}

function notYet({ plot }: Flags): null {
  return plot === undefined ? null : refuse('plot', 'this command draws nothing yet.');
}

export async function comparisonPlot(
  flags: Flags,
  scenario: Scenario<number>,
): Promise<Plot<Comparison<number>> | null> {
  void scenario;
  return notYet(flags);
}

export async function solutionPlot(
  flags: Flags,
  scenario: Scenario<number>,
): Promise<Plot<Solution> | null> {
  void scenario;
  return notYet(flags);
}

export async function runPlot(flags: Flags, run: PlottedRun): Promise<RunPlot | null> {
  void run;
  return notYet(flags);
}

export async function sweepPlot(flags: Flags, sweep: Sweep): Promise<SweepPlot | null> {
  const { format, parse } = await import('node:path');
  const { checkOwnOrNew, writeWhole } = await import('../node/files/write.js');
  const { SlimRows } = await import('../node/sweep/slim-rows.js');
  const { plot, out } = flags as { plot?: string | false; out?: string };
  const path = plot ?? (out && format({ ...parse(out), base: undefined, ext: '.svg' }));
  if (!path) return null;
  if (path === out) refuse('out', 'the rows and the plot need two files.');
  await checkOwnOrNew(path, 'class="tacit-sweep"', 'a plot of a sweep', '--plot');
  const rows = new SlimRows(sweep, ['policy', 'kind', 'cost', 'costLow', 'costHigh', 'lowerBound']);
  return {
    path,
    add: (point, added) => rows.add(point, added),
    async draw() {
      const { plotOf } = await import('../node/sweep/plot.js');
      writeWhole(path, plotOf([...rows], sweep.axes, 'cost'));
    },
  };
}
