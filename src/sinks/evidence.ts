// What simulated runs show, ready to be made into estimates: whole runs where costs are totals,
// and the settled part of each in the long run.
import {
  blocksOf,
  hasSettled,
  MIN_BATCHES,
  observedIn,
  risesSteadily,
  warmUpOf,
  type Series,
} from './batch-means.js';
import { average, momentsOf, type Observed } from './statistics.js';
import { relaxationTime, type System } from './system.js';

/** Figures that add up over slots and stations. `jobs` is the total of the opening lengths. */
export type Summed = 'cost' | 'jobs' | 'transfers' | 'losses' | 'served';

/** The extremes of one station's opening length. */
export type Extreme = 'longest' | 'shortest';

export interface Evidence {
  /** Means a slot; but the cost is a total where it is not a long-run cost. */
  observe(measure: Summed, warmUp?: number): Observed;
  /** One for each block. */
  extremes(measure: Extreme): ArrayLike<number>;
  readonly replications: number;
  /** The length of a long run; null for totals. */
  readonly slots: number | null;
  /** The batches left out at the start of each run. */
  readonly warmUp: number;
  readonly blockSlots: number;
  /** The most that one event adds to a mean a slot. */
  readonly eventWeight: number;
  /** The most that a cost of 1 in one slot of one run adds to the estimated cost. */
  readonly costWeight: number;
  /** The share by which every interval widens, because the runs hold few busy periods. */
  readonly widening: number;
  /** False where longer runs would be worth their time. */
  readonly ample: boolean;
}

/** Long runs that support no estimate. */
export interface Unsettled {
  /** The slots that a run needs by the load alone. Its own may have been more, and still too few. */
  readonly needed: number;
  /** Whether the queues grew at a steady rate from start to end. */
  readonly growing: boolean;
}

/**
 * The relaxation times that all runs together must hold, by the load and by their own variance.
 * The second is a noisy figure that is lowest in the runs that mislead most, so it asks for less.
 */
interface Standard {
  readonly byLoad: number;
  readonly byVariance: number;
}

/** Below this, intervals cover too seldom however they are widened. */
const LEAST: Standard = { byLoad: 1500, byVariance: 800 };

/** What runs are lengthened to, where their length is free. */
export const AMPLE: Standard = { byLoad: 4000, byVariance: 2000 };

/** A run forgets its start in a few relaxation times, and most of it must come after that. */
const RELAXATIONS_A_RUN = 40;

/** Above this skewness, what MSER would cut off a cost is its peaks and not a warm-up. */
const PEAKED = 0.3;

export function slotsNeeded(system: System, replications: number, standard: Standard): number {
  const relaxations = Math.max(RELAXATIONS_A_RUN, standard.byLoad / replications);
  return Math.max(MIN_BATCHES, Math.ceil(relaxations * relaxationTime(system)));
}

/** The relative standard error of the mean number of jobs; below one job, its plain error. */
function errorOfJobs({ samples, blocks }: Observed): number {
  const { mean, error } = momentsOf(samples);
  return Math.max(error, momentsOf(blocks).error) / (mean + 1);
}

/**
 * The slots to drop for the start's sake, which MSER does not see where it is hidden in the noise
 * of each batch. Many runs or stations lower the error, and leave the start's bias as it is.
 * @param memory The slots that one station needs to forget its past.
 * @param relaxation As `relaxationTime`: less than `memory` where stations move on their own.
 */
function leastWarmUp(memory: number, relaxation: number, runs: number, slots: number): number {
  const squaredBias = (runs * memory ** 2) / (relaxation * slots); // roughly, in standard errors
  return squaredBias > 0.64 ? memory * (4 + 2 * Math.log(Math.max(1, squaredBias))) : 0;
}

/** The integrated correlation time of the runs, in batches. It is never below half of one. */
function correlationTime(series: Series, warmUp: number): number {
  const batches = momentsOf(series.flatMap((run) => Array.from(run).slice(warmUp)));
  const blocks = momentsOf(blocksOf(series, warmUp).flat());
  return (blocks.error / batches.error) ** 2 / 2 || 0;
}

function extremeOf(measure: Extreme): (run: ArrayLike<number>, from: number, to: number) => number {
  const pick = measure === 'longest' ? Math.max : Math.min;
  return (run, from, to) => {
    let extreme = run[from];
    for (let batch = from + 1; batch < to; batch++) extreme = pick(extreme, run[batch]);
    return extreme;
  };
}

/** @param seriesOf Gives each batch's mean a slot, or its extreme. */
export function longRunEvidence(
  seriesOf: (measure: Summed | Extreme) => Series,
  slots: number,
  system: System,
): Evidence | Unsettled {
  // Queues can drift where a flat cost does not show it.
  const jobs = seriesOf('jobs');
  const priced = seriesOf('cost');
  // Costs that overflowed are left for the estimator to report.
  const costs = priced.every((run) => Number.isFinite(average(run))) ? priced : jobs;
  const [replications, batches] = [jobs.length, jobs[0].length];
  const needed = slotsNeeded(system, replications, LEAST);
  if (batches < MIN_BATCHES) return { needed, growing: false };
  const unsettled = { needed, growing: risesSteadily(jobs) };
  if (slots < needed) return unsettled;

  let warmUp = warmUpOf(jobs);
  if (Math.abs(momentsOf(observedIn(costs, warmUp).blocks).skewness) <= PEAKED)
    warmUp = Math.max(warmUp, warmUpOf(costs));
  const keptSlots = (): number => replications * slots * (1 - warmUp / batches);
  const error = errorOfJobs(observedIn(jobs, warmUp));
  const seen = (keptSlots() * error ** 2) / 2;
  const relaxation = Math.max(relaxationTime(system), seen);
  const correlated = (correlationTime(jobs, warmUp) * slots) / batches;
  const memory = Math.max(relaxation, Math.min(system.stations.length * seen, correlated));
  const start = leastWarmUp(memory, relaxation, replications, slots);
  warmUp = Math.max(warmUp, Math.round((batches * start) / slots));
  if (warmUp > batches / 2 || 2 / error ** 2 < LEAST.byVariance) return unsettled;
  if (!hasSettled(costs, warmUp) || !hasSettled(jobs, warmUp)) return unsettled;

  return {
    observe: (measure, from = warmUp) => observedIn(seriesOf(measure), from),
    extremes: (measure) => blocksOf(seriesOf(measure), warmUp, extremeOf(measure)).flat(),
    replications,
    slots,
    warmUp,
    blockSlots: keptSlots() / replications / blocksOf(jobs, warmUp)[0].length,
    eventWeight: 1 / keptSlots(),
    costWeight: 1 / keptSlots(),
    // Set by measuring the coverage of linear to cubic costs.
    widening: 13 * Math.sqrt((2 * relaxation) / keptSlots()),
    ample: 2 / error ** 2 >= AMPLE.byVariance,
  };
}

/**
 * Runs over a horizon or under a discount, each of which gives one sample.
 * @param totalsOf Gives each run's total, or its extreme.
 * @param slots The slots of a run, each counted at its discount.
 */
export function evidenceOfTotals(
  totalsOf: (measure: Summed | Extreme) => Float64Array,
  slots: number,
  largestWeight: number,
): Evidence {
  const observe = (measure: Summed): Observed => {
    const totals = totalsOf(measure);
    const samples = measure === 'cost' ? totals : totals.map((total) => total / (slots || 1));
    return { samples, blocks: samples };
  };
  const jobs = observe('jobs');
  const replications = jobs.samples.length;
  return {
    observe,
    extremes: totalsOf,
    replications,
    slots: null,
    warmUp: 0,
    blockSlots: slots,
    eventWeight: 1 / (replications * (slots || 1)),
    costWeight: largestWeight / replications,
    // Set by measuring. A few runs cannot show how skewed their cost is.
    widening: 4 * errorOfJobs(jobs) + 2.5 / replications,
    ample: true,
  };
}
