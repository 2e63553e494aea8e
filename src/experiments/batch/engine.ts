import { blame, RunError } from '../../model/errors.js';
import type { Seed } from '../../model/random.js';
import type { Setup } from '../../model/scenario.js';
import { bind, type PurePolicy } from '../../policies/bound.js';
import type { Advance, Engine, Tally } from '../tally.js';
import { giveTurn, turnIsDue } from '../turns.js';
import { PairedRuns } from './paired-runs.js';
import type { Runs } from './runs.js';
import { SteppedRuns } from './stepped-runs.js';
import { fitsTable, TableRuns } from './table-runs.js';

/** How much an engine has to play at least, and whether it follows jobs. */
export interface Workload {
  readonly slotsInAll: number;
  readonly waits: boolean;
}

/**
 * Runs a rule without streams, along the same path as `simulate`. It tries a quick way first: the
 * table for two stations, or the kernel for paired ranges. If the run outgrows that, it plays the
 * replication again, and all later ones, slot by slot. The sums are the same either way.
 */
export function batchEngine(
  setup: Setup<number>,
  policy: PurePolicy<number>,
  { slotsInAll, waits }: Workload,
): Engine {
  const bound = bind(policy, setup.model);
  let quick: Runs | null = fitsTable(setup)
    ? new TableRuns(setup, bound, slotsInAll)
    : PairedRuns.for(setup, bound, waits);
  let stepped: SteppedRuns | undefined;
  let reported = 0;

  async function finishes(
    runs: Runs,
    seed: Seed,
    tally: Tally,
    advance: Advance,
  ): Promise<boolean> {
    if (!runs.start(seed, tally)) return false;
    while (runs.t < tally.slots) {
      try {
        if (!runs.playTo(Math.min(tally.slots, runs.t + runs.stride))) return false;
      } catch (error) {
        throw error instanceof RunError ? blame('the rule', error, null, runs.t) : error;
      }
      if (runs.t > reported) advance(runs.t - reported);
      reported = Math.max(reported, runs.t);
      if (turnIsDue()) await giveTurn();
    }
    return true;
  }

  function close(): void {
    quick?.close?.();
    quick = null;
  }

  return {
    async play(seed, tally, advance) {
      reported = 0;
      if (quick) {
        if (await finishes(quick, seed, tally, advance)) return;
        close();
        tally.restart();
      }
      await finishes((stepped ??= new SteppedRuns(setup, bound)), seed, tally, advance);
    },
    close,
  };
}
