import type { Prices } from '../model/cost.js';
import { InputError } from '../model/errors.js';
import { TOO_LARGE } from './cost.js';
import type { Evidence } from './evidence.js';
import { hardlyVaries, RareEvents, UNSEEN, weighsUnevenly } from './rare-events.js';
import {
  allowingFor,
  average,
  estimateSkewed,
  momentsOf,
  NO_ALLOWANCE,
  ratiosOf,
  reachOf,
  times,
  together,
  within,
  type Allowance,
  type Estimate,
  type Observed,
} from './statistics.js';
import type { System } from './system.js';

/** Why runs that have settled still give no cost. */
export interface Unbounded {
  readonly reason: string;
}

export interface CostEstimate extends Estimate {
  readonly allowance: Allowance;
  /** Whether the allowance for rare events is a large part of the interval. */
  readonly restsOnRareEvents: boolean;
}

/** Long busy periods weigh less in a linear long-run cost, which needs this share of the widening. */
const LINEAR_SHARE = 0.25;

/** Turns the evidence of one policy's runs into estimates with 95% intervals. */
export class Estimator {
  readonly #rare: RareEvents;

  constructor(
    readonly evidence: Evidence,
    readonly system: System,
    private readonly prices: Prices,
  ) {
    this.#rare = new RareEvents(evidence, system);
  }

  cost(): CostEstimate | Unbounded {
    const { evidence, prices } = this;
    const observed = evidence.observe('cost');
    const plain = estimateSkewed(observed, evidence.widening);
    if (!plain.interval.every(Number.isFinite)) return { reason: `The cost ${TOO_LARGE}` };
    const slow = this.#slowStation();
    if (slow >= 0) {
      return {
        reason: `Station ${slow} keeps a job for longer than a run, so events too rare to meet may change the cost for good. Use the exact method, or set a horizon.`,
      };
    }
    const unbounded = 'The cost may rest on queues longer than any run meets';
    let holding: Allowance;
    let seen = plain;
    try {
      if (this.#costIsLinear()) seen = estimateSkewed(observed, LINEAR_SHARE * evidence.widening);
      holding = this.#rare.holdingCost(prices, hardlyVaries(observed.blocks));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { reason: `${unbounded} (${error.message}) Set a capacity.` };
    }
    const allowance = times(
      together(
        holding,
        times(this.#unseen('transfers'), prices.transferCost),
        times(this.#unseen('losses'), prices.lossCost),
      ),
      evidence.costWeight,
    );
    const estimate = allowingFor(seen, allowance);
    if (!estimate.interval.every(Number.isFinite))
      return { reason: `${unbounded}. Set a capacity.` };
    const positive = holding.below === 0 && Array.from(observed.blocks).every((cost) => cost >= 0);
    return {
      ...within(estimate, positive ? 0 : -Infinity),
      allowance,
      restsOnRareEvents: Math.max(allowance.below, allowance.above) > reachOf(estimate) / 3,
    };
  }

  /**
   * A mean a slot of something that is counted.
   * @param observed Where it is one station's, and not all stations'.
   */
  rate(
    measure: 'transfers' | 'losses' | 'jobs',
    observed: Observed = this.evidence.observe(measure),
  ): Estimate {
    const { widening, eventWeight } = this.evidence;
    const allowance = times(this.#unseen(measure, observed), eventWeight);
    return within(allowingFor(estimateSkewed(observed, widening), allowance), 0);
  }

  /** The long-run mean wait, by Little's law. Null where no job was served. */
  meanWait(): Estimate | null {
    const [jobs, served] = [this.evidence.observe('jobs'), this.evidence.observe('served')];
    if (average(served.samples) === 0) return null;
    const ratios = {
      samples: ratiosOf(jobs.samples, served.samples),
      blocks: ratiosOf(jobs.blocks, average(served.blocks) > 0 ? served.blocks : jobs.blocks),
    };
    return this.wait(ratios, average(served.samples) / this.evidence.eventWeight);
  }

  /** A mean of the waits of `jobs` served jobs. */
  wait(observed: Observed, jobs: number): Estimate {
    const seen = estimateSkewed(observed, this.evidence.widening);
    const flat = this.system.random && hardlyVaries(observed.blocks);
    const unseen = flat ? this.#rare.slots / jobs : 0;
    return within(allowingFor(seen, { below: unseen, above: unseen }), 0);
  }

  /** The cost less that of `other`, whose runs met the same events, before any allowance. */
  pairedWith(other: Estimator): Estimate {
    const warmUp = Math.max(this.evidence.warmUp, other.evidence.warmUp);
    const [own, theirs] = [this, other].map(({ evidence }) => evidence.observe('cost', warmUp));
    const less = (part: keyof Observed): Float64Array =>
      Float64Array.from(own[part], (value, i) => value - theirs[part][i]);
    const observed = { samples: less('samples'), blocks: less('blocks') };
    const seen = estimateSkewed(
      observed,
      Math.max(this.evidence.widening, other.evidence.widening),
    );
    if (!hardlyVaries(observed.blocks)) return seen;
    // Policies that agreed so far may yet part, by about as much as one block differs from another.
    const error = Math.max(momentsOf(own.blocks).error, momentsOf(theirs.blocks).error);
    const unseen = (UNSEEN * error) / Math.sqrt(own.blocks.length);
    return allowingFor(seen, { below: unseen, above: unseen });
  }

  #costIsLinear(): boolean {
    const pricedLosses = this.system.canLose && this.prices.lossCost > 0;
    return this.evidence.slots !== null && !pricedLosses && this.#rare.isStraight(this.prices);
  }

  /** A station that jobs hardly ever reach or leave has no steady state that a run could show. */
  #slowStation(): number {
    const { slots } = this.evidence;
    const { stations, canSend, random } = this.system;
    if (slots === null || !random) return -1;
    const slow = stations.findIndex(
      ({ arrival, service, capacity }) =>
        Math.max(arrival, service) * slots < 1 && capacity > 0 && (canSend || service > 0),
    );
    return slow >= 0 && hardlyVaries(this.evidence.observe('transfers').blocks) ? slow : -1;
  }

  /** How many more or fewer of `measure` all runs together might have had. */
  #unseen(
    measure: 'transfers' | 'losses' | 'jobs',
    { blocks }: Observed = this.evidence.observe(measure),
  ): Allowance {
    const { random, lengthsVary, canSend, canLose } = this.system;
    const possible = { transfers: canSend, losses: canLose, jobs: lengthsVary }[measure];
    const flat = hardlyVaries(blocks);
    if (!random || !possible || !(flat || weighsUnevenly(this.prices))) return NO_ALLOWANCE;
    const unseen = measure === 'losses' ? this.#rare.losses : this.#rare.slots;
    const seen = average(blocks) / this.evidence.eventWeight;
    return { below: Math.min(unseen, seen), above: unseen };
  }
}
