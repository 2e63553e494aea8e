import type { Setup } from '../model/scenario.js';
import { count } from '../model/errors.js';
import { stationsOf } from '../model/types.js';
import { observedIn, type Series } from '../sinks/batch-means.js';
import { Estimator, type CostEstimate, type Unbounded } from '../sinks/estimator.js';
import {
  evidenceOfTotals,
  longRunEvidence,
  type Evidence,
  type Unsettled,
} from '../sinks/evidence.js';
import {
  average,
  NO_ALLOWANCE,
  reachOf,
  together,
  type Allowance,
  type Observed,
} from '../sinks/statistics.js';
import { sum } from '../sinks/sum.js';
import { systemOf, type PolicyTraits } from '../sinks/system.js';
import type { WaitCounts } from '../sinks/wait-tracker.js';
import { costAfter, discountedSlots } from './cut-off.js';
import { batchesOf, jobsOf, type JobResult, type Size } from './jobs.js';
import { isLongRun, WAITS_WARM_UP } from './run-size.js';
import { batchEnd, MEASURES, piecesOf, STATION_MEASURES, type Measure } from './tally.js';

/** A discounted run must go on until a slot weighs no more than this. */
const LAST_WEIGHT = 1e-5;

/** All replications of one policy, and the estimates that they support. */
export class Sample {
  /** Null for runs that still drift, or are too short to tell. They have no estimates. */
  readonly estimator: Estimator | null = null;
  readonly unsettled: Unsettled | null = null;
  /** The total over the horizon or under the discount, or the long-run mean a slot. */
  readonly cost: CostEstimate | Unbounded;
  /** What the slots after a discounted run could cost. It is part of the cost's interval. */
  readonly cutOff: Allowance = NO_ALLOWANCE;
  readonly #sums: Float64Array;
  readonly #batches: number;

  constructor(
    private readonly setup: Setup<number>,
    traits: PolicyTraits,
    readonly size: Size,
    private readonly results: readonly JobResult[],
  ) {
    const { model, requests } = setup;
    this.#batches = batchesOf(setup, size.slots);
    this.#sums = new Float64Array(size.replications * this.#batches * MEASURES.length);
    results.reduce((at, { sums }) => (this.#sums.set(sums, at), at + sums.length), 0);
    const system = systemOf(model, size.slots, requests !== null, traits);
    const evidence = isLongRun(model)
      ? longRunEvidence((measure) => this.#series(measure), size.slots, system)
      : this.#totals();
    if ('needed' in evidence) {
      this.unsettled = evidence;
      this.cost = { reason: whyUnsettled(evidence, size) };
      return;
    }
    this.estimator = new Estimator(evidence, system, model);
    this.cost = this.estimator.cost();
    if (model.horizon !== null || isLongRun(model) || 'reason' in this.cost) return;
    this.cutOff = costAfter(model, size.slots, traits.neverSends);
    this.cost = withCutOff(this.cost, this.cutOff);
  }

  /** The waits in each job, which are independent of each other; null where none were tracked. */
  get waits(): readonly WaitCounts[] | null {
    return this.results[0].waits && this.results.flatMap(({ waits }) => (waits ? [waits] : []));
  }

  /** Whether the queues had forgotten their start when the counting of waits began. */
  get waitsHaveSettled(): boolean {
    if (!this.estimator) return false;
    const { evidence } = this.estimator;
    const first = Math.round(WAITS_WARM_UP * this.#batches);
    if (evidence.warmUp <= first) return true;
    const jobs = this.estimator.rate('jobs');
    const early = average(evidence.observe('jobs', first).samples);
    return Math.abs(early - jobs.mean) <= 2 * reachOf(jobs);
  }

  /** One station's mean a slot after the warm-up. Each job's runs together are a sample. */
  ofStation(station: number, measure: (typeof STATION_MEASURES)[number]): Observed {
    const { model } = this.setup;
    const pieces = piecesOf(this.#batches);
    const at = (piece: number): number =>
      (piece * stationsOf(model) + station) * STATION_MEASURES.length +
      STATION_MEASURES.indexOf(measure);
    const end = (piece: number): number => batchEnd(this.size.slots, pieces, piece);
    const slots = (piece: number): number =>
      discountedSlots(model, end(piece - 1), end(piece)) || 1;
    const sums = this.results.map(({ stations }) =>
      Array.from({ length: pieces }, (_, piece) => stations[at(piece)] / slots(piece)),
    );
    // Jobs may differ by a replication. Each gets the mean, and its own departure from its share of it.
    const { replications } = this.size;
    const jobs = jobsOf(0, this.size);
    const means = sums[0].map((_, piece) => sum(sums.map((job) => job[piece])) / replications);
    const series = sums.map((job, i) =>
      job.map((total, piece) => {
        const share = (jobs[i].to - jobs[i].from) * means[piece];
        return means[piece] + ((total - share) * jobs.length) / replications;
      }),
    );
    const warmUp = Math.ceil(((this.estimator?.evidence.warmUp ?? 0) * pieces) / this.#batches);
    return observedIn(series, warmUp);
  }

  #sum(measure: Measure, replication: number, batch: number): number {
    return this.#sums[
      (replication * this.#batches + batch) * MEASURES.length + MEASURES.indexOf(measure)
    ];
  }

  #series(measure: Measure): Series {
    const end = (batch: number): number => batchEnd(this.size.slots, this.#batches, batch);
    const slots = (batch: number): number =>
      measure === 'longest' || measure === 'shortest' ? 1 : end(batch) - end(batch - 1);
    return Array.from({ length: this.size.replications }, (_, replication) => {
      const run = new Float64Array(this.#batches);
      for (let batch = 0; batch < run.length; batch++)
        run[batch] = this.#sum(measure, replication, batch) / slots(batch);
      return run;
    });
  }

  #totals(): Evidence | Unsettled {
    const { model } = this.setup;
    const { slots, replications } = this.size;
    if (model.horizon === null) {
      const needed = Math.ceil(Math.log(LAST_WEIGHT) / Math.log(model.discount ?? 0));
      if (slots < needed) return { needed, growing: false };
    }
    return evidenceOfTotals(
      (measure) => new Float64Array(replications).map((_, run) => this.#sum(measure, run, 0)),
      discountedSlots(model, 0, slots),
      model.weights?.reduce((most, weight) => Math.max(most, weight), 0) ?? 1,
    );
  }
}

function whyUnsettled({ needed, growing }: Unsettled, { slots }: Size): string {
  const runs = `Runs of ${count(slots)} slots`;
  if (needed > slots) {
    const enough = Number((1.05 * needed).toPrecision(2));
    return `${runs} are too short for this scenario, which needs ${count(enough)} or more. Raise slots, or leave it out.`;
  }
  return growing
    ? `${runs} drift upwards from start to end. The policy is likely to be unstable; if it is not, raise slots.`
    : `${runs} still drift, or are too short to tell. Raise slots. If it never settles, the policy may be unstable.`;
}

function withCutOff(cost: CostEstimate, cutOff: Allowance): CostEstimate | Unbounded {
  const interval = [cost.interval[0] - cutOff.below, cost.interval[1] + cutOff.above] as const;
  if (interval.every(Number.isFinite))
    return { ...cost, interval, allowance: together(cost.allowance, cutOff) };
  return {
    reason:
      'The cost may grow faster than the discount falls, so the slots after a run cannot be bounded. Set a horizon or a capacity.',
  };
}
