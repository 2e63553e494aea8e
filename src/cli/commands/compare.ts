import { compareWith, type Comparison } from '../../experiments/compare.js';
import type { Watcher } from '../../experiments/costing.js';
import { experimentFrom } from '../../node/job-spec.js';
import { Threads } from '../../node/threads/threads.js';
import { readScenario } from '../inputs.js';
import type { Flags } from '../options.js';
import { comparisonPlot } from '../plot.js';
import { policiesFrom } from '../policy-inputs.js';
import { comparisonLines } from '../print/comparison.js';
import { withLiveRows } from '../print/live-rows.js';
import { progressLabel, withProgress } from '../print/progress.js';
import { scenarioLine } from '../print/scenario-line.js';
import { print, printJson, tell, wrapped } from '../print/terminal.js';
import { settingsFrom, threadsFrom } from '../values.js';

/** Shows the rows as they come where the table is meant for this terminal, and else a bar. */
function watched(
  names: readonly string[],
  flags: Flags,
  work: (watcher: Watcher) => Promise<Comparison<number>>,
): Promise<Comparison<number>> {
  const onTerminal = process.stdout.isTTY && process.stderr.isTTY && process.env.TERM !== 'dumb';
  if (onTerminal && !flags.json) return withLiveRows(names, work);
  const label = progressLabel();
  return withProgress((bar) =>
    work({ onProgress: (progress) => bar.show(progress.done, label(progress)) }),
  );
}

export default async function compare(flags: Flags, file?: string): Promise<void> {
  const settings = settingsFrom(flags);
  const threads = new Threads(threadsFrom(flags));
  const policies = await policiesFrom(flags);
  const { scenario, logs } = await readScenario(flags, file, policies);
  const spec = { scenario, settings, policies };
  const experiment = await experimentFrom(spec);
  if (settings.slots !== undefined && experiment.setup.model.horizon !== null) {
    tell(
      'note: the horizon sets the length of a run, so --slots plays no part. For a tighter interval, raise --replications.',
    );
  }
  const plot = await comparisonPlot(flags, scenario);
  const names = experiment.policies.map(({ name }) => name);
  const comparison = await watched(names, flags, (watcher) =>
    compareWith(experiment, threads.runner(spec), watcher),
  );
  if (flags.json) printJson({ ...comparison, logs });
  else {
    const lines = comparisonLines(comparison, flags.perStation === true);
    print([...wrapped(scenarioLine(scenario)), '', ...lines]);
  }
  await plot?.draw(comparison);
}
