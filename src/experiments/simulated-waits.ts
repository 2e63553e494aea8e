// Waiting percentiles of all runs pooled. Their intervals come from how independent groups differ.
import type { Estimator } from '../sinks/estimator.js';
import { UNSEEN } from '../sinks/rare-events.js';
import {
  around,
  estimateSkewed,
  ratiosOf,
  reachOf,
  type Interval,
  type Observed,
} from '../sinks/statistics.js';
import { sum } from '../sinks/sum.js';
import type { WaitCounts } from '../sinks/wait-tracker.js';
import { summarizeWaits, waitAtShare } from '../sinks/waiting-times.js';
import { PERCENTILES, type Waits } from './results.js';

function merged(groups: readonly WaitCounts[]): WaitCounts {
  const all: WaitCounts = new Map();
  for (const counts of groups)
    counts.forEach((jobs, wait) => all.set(wait, (all.get(wait) ?? 0) + jobs));
  return all;
}

function totalOf(counts: WaitCounts, value: (wait: number) => number): number {
  return sum(Array.from(counts, ([wait, jobs]) => jobs * value(wait)));
}

/** The mean of `value` over the jobs, group by group. */
function meanOf(groups: readonly WaitCounts[], value: (wait: number) => number): Observed {
  const samples = ratiosOf(
    groups.map((counts) => totalOf(counts, value)),
    groups.map((counts) => totalOf(counts, () => 1)),
  );
  return { samples, blocks: samples };
}

/**
 * Woodruff's interval: that of the share of jobs which wait no longer, read back as waits. It is
 * null where that share may be all jobs, since the percentile may then pass every wait seen.
 */
function percentileInterval(
  groups: readonly WaitCounts[],
  pooled: WaitCounts,
  share: number,
  widening: number,
): Interval | null {
  const wait = waitAtShare(pooled, share);
  const jobs = totalOf(pooled, () => 1);
  const reaches = [wait - 1, wait].map((limit) =>
    reachOf(
      estimateSkewed(
        meanOf(groups, (own) => +(own <= limit)),
        widening,
      ),
    ),
  );
  const reach = Math.max(UNSEEN / jobs, ...reaches);
  if (share + reach >= 1) return null;
  const [low, high] = [waitAtShare(pooled, share - reach), waitAtShare(pooled, share + reach)];
  // One whole number is still an estimate: it gets the error that it has between whole slots.
  return low < high ? [low, high] : around(wait, (reach * jobs) / (pooled.get(wait) ?? jobs));
}

export function simulatedWaits(groups: readonly WaitCounts[], estimator: Estimator): Waits {
  const pooled = merged(groups);
  const summary = summarizeWaits(pooled);
  const intervalOf = (key: 'mean' | (typeof PERCENTILES)[number]): Interval | null => {
    const value = summary[key];
    if (value === null || groups.length < 2) return null;
    if (!estimator.system.random) return [value, value];
    if (key === 'mean') return estimator.wait(meanOf(groups, Number), summary.count).interval;
    const share = Number(key.slice(1)) / 100;
    return percentileInterval(groups, pooled, share, estimator.evidence.widening);
  };
  const { mean, p50, p90, p95, p99 } = summary;
  const keys = ['mean', ...PERCENTILES] as const;
  const intervals = Object.fromEntries(keys.map((key) => [key, intervalOf(key)]));
  return { mean, p50, p90, p95, p99, intervals };
}
