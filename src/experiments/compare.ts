import { doorReport, type DoorReport } from '../model/door.js';
import type { Seed } from '../model/random.js';
import { stationsOf, type PerStation } from '../model/types.js';
import { Costing, type Watcher } from './costing.js';
import { differenceOf } from './difference.js';
import { experimentOf, type CompareOptions } from './experiment.js';
import { inTurn, type Experiment, type Runner } from './jobs.js';
import { notesOn, notesOnPolicies, notesOnWaits } from './notes.js';
import type { PolicyResult } from './results.js';

/** What `compare` finds. */
export interface Comparison<N extends number = 2> {
  /**
   * The centralized optimum of two stations, or the pooled bound of more. Null for logs, for an
   * overloaded system, and past the limits.
   */
  readonly lowerBound: number | null;
  /** An estimate of what the truncation changed in the lower bound. */
  readonly lowerBoundError: number | null;
  readonly results: readonly PolicyResult[];
  /** The row with the least cost; of equals, the first. */
  readonly best: string | null;
  /** The number of slots that costs are summed over; null where there is no end. */
  readonly horizon: number | null;
  /** Only where costs are discounted totals. */
  readonly discount?: number;
  /** Only where there are more than two. Costs are those of all stations together. */
  readonly stations?: number;
  /** How much was simulated of each policy, if anything was. A row says where it had less. */
  readonly simulation: {
    readonly slots: number;
    readonly replications: number;
    readonly seed: Seed;
  } | null;
  /** With logs, what happened at each station's door, its admission queue. */
  readonly doors?: PerStation<DoorReport, N>;
  /** What a reader of the numbers should know. */
  readonly notes: readonly string[];
}

/** Costs that agree to this share are equal: it is more than rounding and truncation leave. */
export const TIE = 1e-9;

function bestOf(rows: readonly PolicyResult[]): number {
  const least = Math.min(...rows.map(({ cost }) => cost ?? Infinity));
  return rows.findIndex(({ cost }) => cost !== null && cost <= least + TIE * Math.abs(least));
}

export async function compareWith(
  experiment: Experiment,
  run: Runner,
  watcher: Watcher = {},
): Promise<Comparison<number>> {
  const { setup, policies, settings } = experiment;
  const { model, requests, door } = setup;
  const costing = new Costing(experiment, run, watcher);
  await costing.costAll();
  const bound = await costing.lowerBound();

  const costed = policies.map((_, i) => ({
    row: costing.rowOf(i),
    sample: costing.sampler.samples.get(i),
  }));
  const best = costed[bestOf(costed.map(({ row }) => row))];
  const [largest] = costed
    .flatMap(({ sample }) => sample?.size ?? [])
    .sort((a, b) => b.slots - a.slots || b.replications - a.replications);
  return {
    lowerBound: bound.cost,
    lowerBoundError: bound.cost === null ? null : bound.error,
    results: costed.map(({ row, sample }) => ({
      ...row,
      ...(sample && sample.size.slots < largest.slots && { slots: sample.size.slots }),
      ...(row.cost !== null && bound.cost !== null && { aboveLowerBound: row.cost - bound.cost }),
      ...(best && differenceOf({ row, sample }, best)),
    })),
    best: best?.row.policy ?? null,
    horizon: model.horizon,
    ...(model.discount !== undefined && { discount: model.discount }),
    ...(stationsOf(model) > 2 && { stations: stationsOf(model) }),
    simulation: largest ? { ...largest, seed: settings.seed } : null,
    ...(requests && { doors: requests.map((log) => doorReport(log, model.horizon ?? 0, door)) }),
    notes: [
      ...notesOnPolicies(policies, costing),
      ...notesOn(model),
      ...(settings.waits ? notesOnWaits(model) : []),
      ...(bound.cost === null && !bound.unstable ? [bound.advice] : []),
    ],
  };
}

/**
 * Costs several policies on one scenario: exactly wherever that can be done, and otherwise by
 * simulation on common random numbers.
 *
 * @example
 * const { results } = await compare({ arrival: 0.4, service: 0.5, policies: { signaling: signaling(), eager } });
 */
export async function compare(options: CompareOptions): Promise<Comparison>;
export async function compare(options: CompareOptions<number>): Promise<Comparison<number>>;
export async function compare(options: CompareOptions): Promise<Comparison>;
export async function compare(
  options: CompareOptions | CompareOptions<number>,
): Promise<Comparison<number>> {
  const experiment = experimentOf(options);
  return compareWith(experiment, inTurn(experiment), { onProgress: options.onProgress });
}
