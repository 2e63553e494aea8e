// When a simulation is made larger, by how much, and when to give up.
import { isPurePolicy } from '../policies/bound.js';
import { AMPLE, slotsNeeded, type Unsettled } from '../sinks/evidence.js';
import { estimateMean, reachOf } from '../sinks/statistics.js';
import { ANY_POLICY, systemOf } from '../sinks/system.js';
import type { Experiment, Size } from './jobs.js';
import { isLongRun, maxReplications, MAX_SLOTS } from './run-size.js';
import type { Sample } from './sample.js';

/** How many times its first size a simulation may grow to, for each reason. */
const PATIENCE = {
  /** What the load is known to need. This counts from the usual size. */
  load: 1024,
  /** Runs that are asked for a precision, and do not settle or meet too few costly events. */
  precision: 256,
  /** Runs that do not settle, and may never. */
  rule: 64,
  /** Streams are too slow to wait for more. */
  controller: 16,
  /** Discounted runs whose cut-off still shows in the interval. */
  cutOff: 8,
};

export function workOf({ slots, replications }: Size): number {
  return slots * replications;
}

/** How many times wider the interval is than asked. */
export function excessWidth({ cost }: Sample, precision: number): number {
  if ('reason' in cost || reachOf(cost) === 0) return 0;
  return reachOf(cost) / (precision * Math.abs(cost.mean));
}

/** The usual length, doubled until it suits the load. A hopeless load keeps it, and is told so. */
export function firstSize({ setup: { model }, settings }: Experiment): Size {
  const { slots, replications, slotsGiven } = settings;
  if (slotsGiven || !isLongRun(model)) return { slots, replications };
  const needed = slotsNeeded(systemOf(model, slots, false, ANY_POLICY), replications, AMPLE);
  const growth = 2 ** Math.ceil(Math.log2(needed / slots));
  if (growth <= 1 || growth > 2 * PATIENCE.load) return { slots, replications };
  return { slots: slots * Math.min(PATIENCE.load, growth), replications };
}

/** Chooses the sizes of one policy's simulations, each from the sample before. */
export class Growth {
  #metRareEvents = false;

  constructor(
    private readonly experiment: Experiment,
    private readonly policy: number,
    private readonly first: Size,
  ) {}

  /** Longer runs, where they are needed for an estimate and may be had; else null. */
  toSettle(sample: Sample): Size | null {
    const { setup, settings } = this.experiment;
    const { size, unsettled, estimator, cost, cutOff } = sample;
    if (setup.model.horizon !== null) return null;
    if (unsettled) return this.#pastDrift(size, unsettled);
    if (settings.slotsGiven || 'reason' in cost) return null;
    if (!estimator?.evidence.ample || (sample.waits && !sample.waitsHaveSettled))
      return lengthened(size, 4, this.#patience * this.first.slots);
    const negligible = Math.max(0.01 * reachOf(cost), 1e-12 * Math.abs(cost.mean));
    if (cutOff.below + cutOff.above <= negligible) return null;
    return lengthened(size, 2, PATIENCE.cutOff * this.first.slots);
  }

  /** A larger size, where the interval is too wide and more may be simulated; else null. */
  toSharpen(sample: Sample, precision: number): Size | null {
    const { model } = this.experiment.setup;
    const { size, estimator, cost } = sample;
    const excess = excessWidth(sample, precision);
    if (excess <= 1 || !estimator || 'reason' in cost) return null;
    // Student's interval narrows with the root of the work, and what is added to it with the work.
    const plain = estimateMean(estimator.evidence.observe('cost').samples);
    const plainExcess = reachOf(plain) / (precision * Math.abs(plain.mean)) || 0;
    let growth = Math.min(100, Math.max(2, 1.3 * plainExcess ** 2, 1.3 * excess));
    // Rare events can ask for days of work, which a precision alone should not start.
    this.#metRareEvents ||= cost.restsOnRareEvents;
    if (this.#metRareEvents)
      growth = Math.min(growth, (this.#patience * workOf(this.first)) / workOf(size));
    const grown = (count: number, most: number): number =>
      Math.min(most, Math.ceil(count * growth));
    const next = isLongRun(model)
      ? { ...size, slots: grown(size.slots, MAX_SLOTS) }
      : { ...size, replications: grown(size.replications, maxReplications(model)) };
    return workOf(next) > workOf(size) ? next : null;
  }

  get #patience(): number {
    const { policies, settings } = this.experiment;
    if (!settings.slotsGiven && !isPurePolicy(policies[this.policy].policy))
      return PATIENCE.controller;
    return settings.precision === null ? PATIENCE.rule : PATIENCE.precision;
  }

  #pastDrift(size: Size, { needed, growing }: Unsettled): Size | null {
    const { setup, settings } = this.experiment;
    const hopeless = growing && setup.model.capacity.includes(Infinity);
    if (settings.precision === null && (settings.slotsGiven || hopeless)) return null;
    if (needed <= size.slots) return lengthened(size, 4, this.#patience * this.first.slots);
    const growth = 4 ** Math.ceil(Math.log2(needed / size.slots) / 2);
    return lengthened(size, growth, PATIENCE.load * settings.slots);
  }
}

function lengthened(size: Size, growth: number, mostSlots: number): Size | null {
  const slots = size.slots * growth;
  return slots <= Math.min(mostSlots, MAX_SLOTS) ? { ...size, slots } : null;
}
