import { compareWith } from '../../experiments/compare.js';
import { DEFAULT_POLICIES } from '../../experiments/experiment.js';
import { experimentFrom } from '../../node/job-spec.js';
import { Threads } from '../../node/threads/threads.js';
import { policiesFrom, scenarioFrom } from '../inputs.js';
import type { Flags } from '../options.js';
import { comparisonLines } from '../print/comparison.js';
import { timeLeft, withProgress } from '../print/progress.js';
import { scenarioLine } from '../print/scenario-line.js';
import { print, printJson, tell, wrapped } from '../print/terminal.js';
import { settingsFrom, threadsFrom } from '../values.js';

export default async function compare(flags: Flags, file?: string): Promise<void> {
  const settings = settingsFrom(flags);
  const threads = new Threads(threadsFrom(flags));
  const policies = await policiesFrom(flags, DEFAULT_POLICIES);
  const spec = { scenario: await scenarioFrom(flags, file, policies), settings, policies };
  const experiment = await experimentFrom(spec);
  if (settings.slots !== undefined && experiment.setup.model.horizon !== null) {
    tell(
      'note: the horizon sets the length of a run, so --slots plays no part. For a tighter interval, raise --replications.',
    );
  }
  const comparison = await withProgress((bar) => {
    let startedAt = 0;
    return compareWith(experiment, threads.runner(spec), ({ task, done }) => {
      if (done === 0) startedAt = performance.now();
      bar.show(done, task + timeLeft(startedAt, done));
    });
  });
  if (flags.json) printJson(comparison);
  else print([...wrapped(scenarioLine(spec.scenario)), '', ...comparisonLines(comparison)]);
}
