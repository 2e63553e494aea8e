// The plots of the commands. Each function refuses what it can before the work starts, and gives
// null where no plot is asked for. The code that draws is loaded only when one is.
import { format, parse } from 'node:path';
import { refuse } from '../model/checks.js';
import type { Scenario } from '../model/scenario.js';
import type { Sweep } from '../node/sweep/sweep.js';
import type { Flags } from './options.js';
import type * as Plots from './plots.js';

type Opened<Open extends (...inputs: never[]) => unknown> = Promise<Awaited<
  ReturnType<Open>
> | null>;

async function plotsFor(flags: Flags): Promise<typeof Plots | null> {
  if (typeof flags.plot === 'string') return import('./plots.js');
  const idle = Object.keys(flags).find(
    (key) => key === 'force' || (key.startsWith('plot') && typeof flags[key] === 'string'),
  );
  if (idle) refuse(idle, 'is for a plot, and none is drawn. Add --plot with an .svg or .png file.');
  return null;
}

export async function comparisonPlot(
  flags: Flags,
  scenario: Scenario<number>,
): Opened<typeof Plots.ofComparison> {
  return (await plotsFor(flags))?.ofComparison(flags, scenario) ?? null;
}

export async function solutionPlot(
  flags: Flags,
  scenario: Scenario<number>,
): Opened<typeof Plots.ofSolution> {
  return (await plotsFor(flags))?.ofSolution(flags, scenario) ?? null;
}

export async function runPlot(flags: Flags, run: Plots.PlottedRun): Opened<typeof Plots.ofRun> {
  return (await plotsFor(flags))?.ofRun(flags, run) ?? null;
}

/** A sweep with `--out` is drawn beside that file, unless told otherwise. */
export async function sweepPlot(given: Flags, sweep: Sweep): Opened<typeof Plots.ofSweep> {
  const { out } = given;
  const beside =
    typeof out === 'string' ? format({ ...parse(out), base: undefined, ext: '.svg' }) : undefined;
  const flags = { ...given, plot: given.plot ?? beside };
  return (await plotsFor(flags))?.ofSweep(flags, sweep) ?? null;
}
