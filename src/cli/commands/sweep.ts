import { extname } from 'node:path';
import { axesOf, keysAt, type Axis } from '../../experiments/sweep/grid.js';
import { parametersIn } from '../../experiments/sweep/parameters.js';
import type { Row } from '../../experiments/sweep/rows.js';
import { isPlainObject, oneOf, optional } from '../../model/checks.js';
import { count, InputError } from '../../model/errors.js';
import type { Scenario } from '../../model/scenario.js';
import { suffixOf } from '../../node/job-spec.js';
import { localRunner } from '../../node/sweep/local-runner.js';
import { ResultsFile } from '../../node/sweep/results-file.js';
import { rowFormat } from '../../node/sweep/row-formats.js';
import { Sweep, type PointRunner } from '../../node/sweep/sweep.js';
import { Threads } from '../../node/threads/threads.js';
import { scenarioFrom } from '../inputs.js';
import type { Flags } from '../options.js';
import { sweepPlot } from '../plot.js';
import { policiesFrom } from '../policy-inputs.js';
import { timeLeft, withProgress, type ProgressBar } from '../print/progress.js';
import { tell } from '../print/terminal.js';
import { queueFrom, settingsFrom, threadsFrom } from '../values.js';

/** Notes that differ from point to point must not bury the rest. */
const MAX_NOTES = 10;

/** Someone who varies `arrival` in a scenario with bursts may have meant to keep them. */
async function noteReplacedBursts(
  axes: readonly Axis[],
  scenarioWith: (keys: Record<string, unknown>) => Promise<Scenario<number>>,
): Promise<void> {
  const chances = axes.filter(({ key, name }) => key === 'arrival' && !name.endsWith('.poisson'));
  if (chances.length === 0) return;
  const others = Object.entries(keysAt(axes, 0)).filter(([key]) => key !== 'arrival');
  const given = await scenarioWith(Object.fromEntries(others)).catch(() => null);
  const laws = [given?.arrival].flat();
  const replaced = chances.find(({ index }) =>
    index === null ? laws.some(isPlainObject) : isPlainObject(laws[index] ?? laws[0]),
  );
  if (!replaced) return;
  tell(
    `note: ${replaced.name} is the chance of a single arrival, and replaces the scenario's bursts. For a Poisson mean, vary ${replaced.name}.poisson.`,
  );
}

async function sweepFrom(flags: Flags, file: string | undefined): Promise<Sweep> {
  const policies = await policiesFrom(flags);
  const axes = axesOf(
    (flags.vary as string[] | undefined) ?? [],
    policies.flatMap((ref) => parametersIn(suffixOf(ref))),
  );
  // The grid overrides the file and the flags, which need not give its keys.
  const varied = keysAt(axes, 0);
  const scenario = await scenarioFrom(flags, file, policies, varied).catch((error: unknown) => {
    const ofGrid = error instanceof InputError && (error.key ?? '') in varied;
    throw ofGrid ? new InputError(`--vary ${error.message}`) : error;
  });
  await noteReplacedBursts(axes, (keys) => scenarioFrom(flags, file, policies, keys));
  return new Sweep({ scenario, settings: settingsFrom(flags), policies }, axes);
}

async function runnerFrom(flags: Flags, sweep: Sweep): Promise<PointRunner> {
  if (typeof flags.redis !== 'string') return localRunner(new Threads(threadsFrom(flags)));
  const { connect } = await import('../../node/redis/connection.js');
  const { redisRunner } = await import('../../node/redis/redis-runner.js');
  const { checkStorable } = await import('../../node/redis/stored-sweep.js');
  const queue = queueFrom(flags);
  checkStorable(sweep);
  return redisRunner(await connect(flags.redis), queue, tell);
}

function share(points: number, { size }: Sweep): string {
  return `${count(points)} of ${count(size)} points`;
}

/** Computes the points that are not `resumed`, and gives their notes. */
async function finish(
  sweep: Sweep,
  run: PointRunner,
  resumed: ReadonlySet<number>,
  bar: ProgressBar,
  write: (point: number, rows: readonly Row[]) => void,
): Promise<string[]> {
  const points = [...Array(sweep.size).keys()].filter((point) => !resumed.has(point));
  const notes = new Set<string>();
  const startedAt = performance.now();
  let computed = 0;
  const show = (): void => {
    const finished = resumed.size + computed;
    const left = timeLeft(startedAt, computed / (points.length || 1));
    bar.show(finished / sweep.size, share(finished, sweep) + left);
  };
  show();
  await run(sweep, points, (result) => {
    write(result.point, result.rows);
    result.notes.forEach((note) => notes.add(note));
    computed++;
    show();
  });
  const more = notes.size - MAX_NOTES;
  return more > 1
    ? [
        ...[...notes].slice(0, MAX_NOTES),
        `${count(more)} more notes. For those of a point, run tacit compare there.`,
      ]
    : [...notes];
}

export default async function sweepCommand(flags: Flags, file?: string): Promise<void> {
  const sweep = await sweepFrom(flags, file);
  const out = flags.out as string | undefined;
  const byName = /^\.(nd)?jsonl?$/i.test(extname(out ?? '')) ? 'ndjson' : 'csv';
  const format = rowFormat(
    optional(flags, 'format', oneOf(['csv', 'ndjson'] as const), byName),
    sweep.columns,
  );
  const plot = await sweepPlot(flags, sweep);
  if (out !== undefined) await ResultsFile.check(out, sweep, format);
  await sweep.check();
  const run = await runnerFrom(flags, sweep);
  const resumed = new Set<number>();
  const resume = (point: number, rows: readonly Row[]): void => {
    resumed.add(point);
    plot?.add(point, rows);
  };
  const results = out === undefined ? null : await ResultsFile.open(out, sweep, format, resume);
  if (resumed.size > 0) tell(`Resuming: ${out} holds ${share(resumed.size, sweep)}.`);
  if (!results) process.stdout.write(format.header);
  const write = (point: number, rows: readonly Row[]): void => {
    if (results) results.append(point, rows);
    else process.stdout.write(format.write(rows));
    plot?.add(point, rows);
  };

  // On this machine Ctrl-C is left to kill the process, which is at once even in a long computation.
  const notes = await withProgress(
    (bar) => finish(sweep, run, resumed, bar, write),
    results !== null || !process.stdout.isTTY, // rows on the terminal would break into the bar
  );
  results?.close();
  notes.forEach((note) => tell(`note: ${note}`));
  await plot?.draw();
  const written = [out, plot?.path].filter(Boolean);
  if (written.length > 0) tell(`Wrote ${share(sweep.size, sweep)} to ${written.join(' and ')}.`);
}
