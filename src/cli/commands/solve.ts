import { lastValueFrom, takeWhile, tap, type Observable } from 'rxjs';
import type { Solution } from '../../exact/solver/solution.js';
import { DEFAULT_SECONDS, solve as search } from '../../experiments/solve.js';
import { UnstableError } from '../../experiments/solve/long-run.js';
import type { Scenario } from '../../model/scenario.js';
import { checkOwnOrNew } from '../../node/files/write.js';
import { POLICY_FORMAT, savePolicy } from '../../node/saved-policy-writer.js';
import { scenarioFrom } from '../inputs.js';
import type { Flags } from '../options.js';
import { solutionPlot } from '../plot.js';
import { exact } from '../print/numbers.js';
import { withProgress } from '../print/progress.js';
import { gapText, solutionReport, unstableReport } from '../print/solution.js';
import { print, printJson, tell } from '../print/terminal.js';
import { asCount, asNumber, asText, valuesOf } from '../values.js';

/** The last answer, or the one after Ctrl-C. */
function lastOf(solutions$: Observable<Solution>, seconds: number): Promise<Solution> {
  let interrupted = false;
  // Not once: under npx, one Ctrl-C arrives twice.
  process.on('SIGINT', () => (interrupted = true));
  const startedAt = performance.now();
  return withProgress((bar) =>
    lastValueFrom(
      solutions$.pipe(
        tap((solution) => {
          const spent = (performance.now() - startedAt) / 1000 / seconds;
          bar.show(spent || 0, `cost ${exact(solution.cost)}, gap ${gapText(solution)}`);
        }),
        takeWhile(() => !interrupted, true),
      ),
    ),
  );
}

export default async function solve(flags: Flags, file?: string): Promise<void> {
  // The search refuses more than two stations, and bursts.
  const scenario = (await scenarioFrom(flags, file)) as Scenario;
  const limits = valuesOf(flags, {
    seconds: asNumber,
    megabytes: asNumber,
    allRules: asText,
    maxNodes: asCount,
  });
  const solutions$ = search({ ...scenario, ...limits });
  const out = flags.out as string | undefined;
  if (out !== undefined) await checkOwnOrNew(out, POLICY_FORMAT, 'a saved policy', '--out');
  const plot = await solutionPlot(flags, scenario);
  let solution: Solution;
  try {
    solution = await lastOf(solutions$, Number(limits.seconds ?? DEFAULT_SECONDS));
  } catch (error) {
    // "Unstable" is an answer, unless a policy was to be saved or drawn.
    if (!(error instanceof UnstableError) || out !== undefined || plot) throw error;
    const { advice } = error;
    if (flags.json) printJson({ cost: null, status: 'unstable', unstable: true, advice });
    else print(unstableReport(advice, scenario));
    return;
  }
  const { cost, searchBound, lowerBound, signalingCost, allRules, name, graph } = solution;
  const status = solution.status === 'searching' ? 'interrupted' : solution.status;
  if (flags.json)
    printJson({ cost, searchBound, lowerBound, signalingCost, allRules, status, name, graph });
  else print(solutionReport(solution, scenario));
  if (out !== undefined) {
    savePolicy(out, solution, scenario);
    tell(`Saved. Use it with: tacit compare --policy ${out},signaling`);
  }
  await plot?.draw(solution);
}
