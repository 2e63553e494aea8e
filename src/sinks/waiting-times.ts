import type { OperatorFunction } from 'rxjs';
import { setupForSink, type Scenario } from '../model/scenario.js';
import type { SlotRecord } from '../model/types.js';
import { fold } from './fold.js';
import { sum } from './sum.js';
import { WaitTracker, type WaitCounts } from './wait-tracker.js';

/** The slots that served jobs spent in the system. All but `count` are null when none was served. */
export interface WaitingTimes {
  readonly count: number;
  readonly mean: number | null;
  /** The shortest time within which half of the jobs left; likewise for the others. */
  readonly p50: number | null;
  readonly p90: number | null;
  readonly p95: number | null;
  readonly p99: number | null;
  readonly max: number | null;
}

/** The shortest wait within which at least `share` of the jobs left. There must be some. */
export function waitAtShare(counts: WaitCounts, share: number): number {
  const entries = [...counts].sort(([a], [b]) => a - b);
  // The margin keeps 0.95 of 20 jobs at 19, whatever its rounding.
  let wanted = share * sum(entries.map(([, jobs]) => jobs)) * (1 - 1e-15);
  return (entries.find(([, jobs]) => (wanted -= jobs) <= 0) ?? entries[entries.length - 1])[0];
}

export function summarizeWaits(counts: WaitCounts): WaitingTimes {
  const count = sum([...counts.values()]);
  const at = (share: number): number | null => (count === 0 ? null : waitAtShare(counts, share));
  return {
    count,
    mean: count === 0 ? null : sum(Array.from(counts, ([wait, jobs]) => wait * jobs)) / count,
    p50: at(0.5),
    p90: at(0.9),
    p95: at(0.95),
    p99: at(0.99),
    max: at(1),
  };
}

/**
 * Emits, when the run ends, the waiting times of that run. A job that enters in slot t and leaves
 * in slot u has spent u - t. Jobs that were there at the start, were lost, or are still waiting
 * do not count. Given a scenario with logs, the wait at the door counts too.
 */
export function waitingTimes(
  scenario: Partial<Scenario<number>> = {},
): OperatorFunction<SlotRecord<number>, WaitingTimes> {
  const { requests } = setupForSink(scenario);
  return fold(() => {
    const tracker = new WaitTracker(requests);
    return { add: (record) => tracker.add(record), result: () => summarizeWaits(tracker.counts) };
  });
}
