import { blame, RunError } from '../../model/errors.js';
import type { Seed } from '../../model/random.js';
import type { Setup } from '../../model/scenario.js';
import { bind, type PurePolicy } from '../../policies/bound.js';
import type { Advance, Engine, Tally } from '../tally.js';
import { giveTurn, turnIsDue } from '../turns.js';
import type { Runs } from './runs.js';
import { SteppedRuns } from './stepped-runs.js';
import { fitsTable, TableRuns } from './table-runs.js';

/**
 * Runs a rule without streams, along the same path as `simulate`. It walks a table where it can.
 * If the states turn out not to repeat, it plays that replication again, and the rest, slot by slot.
 */
export function batchEngine(
  setup: Setup<number>,
  policy: PurePolicy<number>,
  advance: Advance,
): Engine {
  const bound = bind(policy, setup.model);
  let table = fitsTable(setup) ? new TableRuns(setup, bound) : null;
  let stepped: SteppedRuns | undefined;
  let reported = 0;

  async function finishes(runs: Runs, seed: Seed, tally: Tally): Promise<boolean> {
    runs.start(seed, tally);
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
    table?.close();
    table = null;
  }

  return {
    async play(seed, tally) {
      reported = 0;
      if (table) {
        if (await finishes(table, seed, tally)) return;
        close();
        tally.restart();
      }
      await finishes((stepped ??= new SteppedRuns(setup, bound)), seed, tally);
    },
    close,
  };
}
