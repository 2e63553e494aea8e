import { extname, format as formatPath, parse as parsePath, resolve } from 'node:path';
import { DEFAULT_POLICIES } from '../../experiments/experiment.js';
import { axesOf } from '../../experiments/sweep/grid.js';
import { inOrder, type Row } from '../../experiments/sweep/rows.js';
import { oneOf, optional, refuse } from '../../model/checks.js';
import { count, InputError } from '../../model/errors.js';
import { toModel } from '../../model/scenario.js';
import { checkOwnOrNew, writeWhole } from '../../node/files/write.js';
import { localRunner } from '../../node/sweep/local-runner.js';
import { ResultsFile } from '../../node/sweep/results-file.js';
import { rowFormat } from '../../node/sweep/row-formats.js';
import { PLOT_CLASS, Sweep, type PointRunner } from '../../node/sweep/sweep.js';
import { Threads } from '../../node/threads/threads.js';
import { policiesFrom, scenarioFrom } from '../inputs.js';
import type { Flags } from '../options.js';
import { timeLeft, withProgress, type ProgressBar } from '../print/progress.js';
import { tell } from '../print/terminal.js';
import { queueFrom, settingsFrom, threadsFrom } from '../values.js';

async function sweepFrom(flags: Flags, file: string | undefined): Promise<Sweep> {
  const axes = axesOf((flags.vary as string[] | undefined) ?? []);
  const policies = await policiesFrom(flags, DEFAULT_POLICIES);
  // The grid overrides the file and the flags, which need not give its keys.
  const varied = Object.fromEntries(
    axes.filter(({ index }) => index === null).map(({ key, values }) => [key, values[0]]),
  );
  const scenario = await scenarioFrom(flags, file, policies, varied).catch((error: unknown) => {
    const ofGrid = error instanceof InputError && (error.key ?? '') in varied;
    throw ofGrid ? new InputError(`--vary ${error.message}`) : error;
  });
  const sweep = new Sweep({ scenario, settings: settingsFrom(flags), policies }, axes);
  await sweep.check();
  return sweep;
}

async function runnerFrom(flags: Flags): Promise<PointRunner> {
  if (typeof flags.redis !== 'string') return localRunner(new Threads(threadsFrom(flags)));
  const { connect } = await import('../../node/redis/connection.js');
  const { redisRunner } = await import('../../node/redis/redis-runner.js');
  const queue = queueFrom(flags);
  return redisRunner(await connect(flags.redis), queue, tell);
}

async function plotPathFrom({ plot }: Flags, out: string | undefined): Promise<string | undefined> {
  const beside = out && formatPath({ ...parsePath(out), base: undefined, ext: '.svg' });
  const path = plot === false ? undefined : ((plot as string | undefined) ?? beside);
  if (path === undefined) return undefined;
  if (out && resolve(path) === resolve(out))
    refuse('out', 'the rows and the plot need two files. Give a .csv or .ndjson file.');
  await checkOwnOrNew(path, `class="${PLOT_CLASS}"`, 'a plot of a sweep', '--plot');
  return path;
}

function share(points: number, { size }: Sweep): string {
  return `${count(points)} of ${count(size)} points`;
}

/** Computes the points that `finished` lacks, adds them to it, and gives their notes. */
async function finish(
  sweep: Sweep,
  run: PointRunner,
  finished: Map<number, Row[]>,
  bar: ProgressBar,
  write: (rows: Row[]) => void,
): Promise<Set<string>> {
  const points = [...Array(sweep.size).keys()].filter((point) => !finished.has(point));
  const notes = new Set<string>();
  const [startedAt, resumedAt] = [performance.now(), finished.size];
  const show = (): void => {
    const left = timeLeft(startedAt, (finished.size - resumedAt) / (points.length || 1));
    bar.show(finished.size / sweep.size, share(finished.size, sweep) + left);
  };
  show();
  await run(sweep, points, (point, comparison) => {
    const rows = sweep.rowsAt(point, comparison);
    write(rows);
    finished.set(point, rows);
    comparison.notes.forEach((note) => notes.add(note));
    show();
  });
  return notes;
}

export default async function sweepCommand(flags: Flags, file?: string): Promise<void> {
  const sweep = await sweepFrom(flags, file);
  const out = flags.out as string | undefined;
  const byName = /^\.(nd)?jsonl?$/i.test(extname(out ?? '')) ? 'ndjson' : 'csv';
  const format = rowFormat(
    optional(flags, 'format', oneOf(['csv', 'ndjson'] as const), byName),
    sweep.columns,
  );
  const plotPath = await plotPathFrom(flags, out);
  const run = await runnerFrom(flags);
  const results = out === undefined ? null : await ResultsFile.open(out, sweep, format);
  const finished = new Map(results?.points);
  if (finished.size > 0) tell(`Resuming: ${out} holds ${share(finished.size, sweep)}.`);
  if (!results) process.stdout.write(format.header);

  // Ctrl-C is left to kill the process, which is at once even in a long exact computation.
  const notes = await withProgress(
    (bar) =>
      finish(sweep, run, finished, bar, (rows) =>
        results ? results.append(rows) : process.stdout.write(format.write(rows)),
      ),
    results !== null || !process.stdout.isTTY, // rows on the terminal would break into the bar
  );
  results?.rewrite(finished);
  notes.forEach((note) => tell(`note: ${note}`));
  if (plotPath) {
    const { plotOf } = await import('../../node/sweep/plot.js');
    const longRun = toModel(sweep.specAt(0).scenario).horizon === null;
    writeWhole(
      plotPath,
      plotOf(inOrder(finished), sweep.axes, longRun ? 'cost a slot' : 'total cost'),
    );
  }
  const written = [out, plotPath].filter(Boolean);
  if (written.length > 0) tell(`Wrote ${share(finished.size, sweep)} to ${written.join(' and ')}.`);
}
