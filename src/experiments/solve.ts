import { asyncScheduler, Observable } from 'rxjs';
import { HorizonSolver } from '../exact/solver/horizon/solver.js';
import type { Solution, Solver } from '../exact/solver/solution.js';
import { numberIn, optional, refuse, wholeNumber, yesOrNo } from '../model/checks.js';
import { setupOf, twoStations, type Scenario } from '../model/scenario.js';
import { LongRunSolver, MAX_NODES } from './solve/long-run.js';

export interface SolveOptions extends Scenario {
  /** The time to search for. Default 10. */
  readonly seconds?: number;
  /** With a horizon: searches every split of the lengths into send and keep, not only thresholds. */
  readonly allRules?: boolean;
  /** The memory that the search may hold, by its own estimate. Default 600. */
  readonly megabytes?: number;
  /** Without a horizon: the policy is a graph of at most this many nodes, from 1 to 200. */
  readonly maxNodes?: number;
}

export const DEFAULT_SECONDS = 10;

/** Milliseconds of search between turns of the event loop. */
const SLICE = 40;

/** Checks the options, and gives a function that starts a search by the clock `now`. */
export function solverFor(options: SolveOptions): (now: () => number) => Solver {
  const keys = ['seconds', 'allRules', 'megabytes', 'maxNodes'];
  const setup = twoStations(setupOf(options, keys), 'solve');
  const seconds = optional(options, 'seconds', numberIn(0, 1_000_000), DEFAULT_SECONDS);
  const allRules = optional(options, 'allRules', yesOrNo, false);
  const megabytes = optional(options, 'megabytes', numberIn(1, 1_000_000), 600);
  const maxNodes = optional(options, 'maxNodes', wholeNumber(1, MAX_NODES), null);
  const { horizon, bursts } = setup.model;
  return (now) => {
    if (setup.requests)
      refuse('traces', 'solve needs random arrivals. Give arrival in place of the logs.');
    if (bursts)
      refuse(
        'arrival',
        'solve takes no bursts. Give the chance of one job a slot, or use compare.',
      );
    const limits = { maxBytes: megabytes * 1e6, now, deadline: now() + 1000 * seconds };
    if (horizon === null) {
      if (allRules)
        refuse(
          'allRules',
          'needs a horizon. Without one, solve searches thresholds, and its bound holds for all rules.',
        );
      return new LongRunSolver(setup, maxNodes, limits);
    }
    if (maxNodes !== null)
      refuse('maxNodes', 'limits a long-run policy. Remove it, or remove the horizon.');
    return new HorizonSolver(setup, horizon, allRules, limits);
  };
}

/**
 * Searches for the best policy of two stations: over a horizon, or else for the long run. Each
 * emission is a whole answer with true bounds, and no worse than the one before. The last comes when
 * the policy is proved best or a limit is reached; unsubscribing stops the search sooner.
 *
 * An overloaded system has no long-run cost. It ends in a `LimitError` that starts with "unstable".
 *
 * @example
 * const { policy, cost } = await lastValueFrom(solve({ arrival: 0.4, service: 0.5, transferCost: 1 }));
 */
export function solve(options: SolveOptions): Observable<Solution> {
  const start = solverFor(options);
  return new Observable<Solution>((subscriber) => {
    const solver = start(() => performance.now());
    let nextReport = 0;
    const slice = (): void => {
      const now = performance.now();
      if (now >= nextReport || solver.status !== 'searching') {
        const solution = solver.solution();
        // Extracting a large policy takes time, which is kept to a tenth of the whole.
        nextReport = now + Math.max(100, 10 * (performance.now() - now));
        subscriber.next(solution);
        if (solution.status !== 'searching') subscriber.complete();
      }
      const end = performance.now() + SLICE;
      while (!subscriber.closed && solver.status === 'searching' && performance.now() < end)
        solver.step();
    };
    return asyncScheduler.schedule(function () {
      try {
        slice();
        if (!subscriber.closed) this.schedule();
      } catch (error) {
        subscriber.error(error);
      }
    });
  });
}
