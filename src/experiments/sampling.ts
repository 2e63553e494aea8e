// Simulates policies on common random numbers: each for as long as its load needs, and then all
// together at larger sizes until they are precise.
import { count } from '../model/errors.js';
import { isPurePolicy } from '../policies/bound.js';
import { AMPLE, slotsNeeded } from '../sinks/evidence.js';
import { estimateMean, reachOf } from '../sinks/statistics.js';
import { ANY_POLICY, systemOf, type PolicyTraits } from '../sinks/system.js';
import { jobsOf, type Experiment, type JobResult, type Runner, type Size } from './jobs.js';
import { isLongRun, maxReplications, MAX_SLOTS } from './run-size.js';
import { Sample } from './sample.js';

/** What a comparison is doing, and the share of that step which is done. */
export interface Progress {
  readonly task: string;
  readonly done: number;
}

/** How many times its first size a simulation may grow to, for each reason. */
const PATIENCE = {
  load: 1024,
  /** Runs that are asked for a precision, and do not settle or meet too few costly events. */
  precision: 256,
  /** Runs that do not settle by their own variance. */
  rule: 64,
  /** Streams are too slow to wait for more. */
  controller: 16,
};

/** How many times wider the interval is than asked. */
export function excessWidth({ cost }: Sample, precision: number): number {
  if ('reason' in cost || reachOf(cost) === 0) return 0;
  return reachOf(cost) / (precision * Math.abs(cost.mean));
}

/** The usual length, doubled until it suits the load. A hopeless load keeps it, and is told so. */
function firstSize({ setup: { model }, settings }: Experiment<number>): Size {
  const { slots, replications, slotsGiven } = settings;
  if (slotsGiven || !isLongRun(model)) return { slots, replications };
  const system = systemOf(model, slots, false, ANY_POLICY);
  const growth = slotsNeeded(system, replications, AMPLE) / slots;
  if (growth <= 1 || growth > 2 * PATIENCE.load) return { slots, replications };
  return { slots: slots * Math.min(PATIENCE.load, 2 ** Math.ceil(Math.log2(growth))), replications };
}

export class Sampler {
  /** By the number of the policy. */
  readonly samples = new Map<number, Sample>();
  readonly #first: Size;
  /** The result of a policy's first job, where that was run ahead. */
  readonly #trials = new Map<number, JobResult>();

  constructor(
    private readonly experiment: Experiment<number>,
    private readonly traits: readonly PolicyTraits[],
    private readonly run: Runner,
    private readonly report: (progress: Progress) => void,
  ) {
    this.#first = firstSize(experiment);
  }

  /** Runs a policy's first job, and gives the milliseconds that all its jobs would take so. */
  async timeOf(policy: number): Promise<number> {
    const jobs = jobsOf(policy, this.#first);
    const startedAt = performance.now();
    const [result] = await this.run([jobs[0]], this.#progress(policy, this.#first));
    this.#trials.set(policy, result);
    return (performance.now() - startedAt) * jobs.length;
  }

  /** Simulates one policy, with longer runs while it needs them and may have them. */
  async settle(policy: number): Promise<void> {
    let size: Size | null = this.#first;
    while (size) size = this.#lengthened(policy, await this.#simulate(policy, size));
  }

  /** Simulates the policies that have a cost again, all at one size, until each is precise. */
  async sharpen(precision: number): Promise<void> {
    const { model } = this.experiment.setup;
    const rare = new Set<number>();
    for (;;) {
      const samples = [...this.samples].filter(([, { cost }]) => !('reason' in cost));
      let next: Size | null = null;
      for (const [policy, sample] of samples) {
        if (!('reason' in sample.cost) && sample.cost.restsOnRareEvents) rare.add(policy);
        const { slots, replications } = sample.size;
        let growth = growthFor(sample, precision);
        // Rare events can ask for days of work, which a precision alone should not start.
        if (rare.has(policy)) growth = Math.min(growth, this.#room(policy, sample.size));
        const size = isLongRun(model)
          ? { slots: Math.min(MAX_SLOTS, Math.ceil(slots * growth)), replications }
          : { slots, replications: Math.min(maxReplications(model), Math.ceil(replications * growth)) };
        if (workOf(size) > workOf(sample.size) && (!next || workOf(size) > workOf(next))) next = size;
      }
      if (!next) return;
      for (const [policy, { size }] of samples) {
        const slots = Math.max(size.slots, next.slots);
        const own = { slots, replications: Math.max(size.replications, next.replications) };
        if (workOf(own) > workOf(size)) await this.#simulate(policy, own);
      }
    }
  }

  /** The factor by which a policy's simulation may still grow, for want of settling or of events. */
  #room(policy: number, size: Size): number {
    const { policies, settings } = this.experiment;
    const ofRule = settings.precision === null ? PATIENCE.rule : PATIENCE.precision;
    const isRule = isPurePolicy(policies[policy].policy);
    const patience = isRule || settings.slotsGiven ? ofRule : PATIENCE.controller;
    return (patience * workOf(this.#first)) / workOf(size);
  }

  #lengthened(policy: number, sample: Sample): Size | null {
    const { setup, settings } = this.experiment;
    const { size, unsettled, estimator, cost, cutOff } = sample;
    const mayGrow = !settings.slotsGiven || (settings.precision !== null && unsettled);
    if (!mayGrow || setup.model.horizon !== null) return null;
    let growth = 1;
    if (unsettled) {
      const hopeless = unsettled.growing && setup.model.capacity.includes(Infinity);
      if (!hopeless) growth = 4 ** Math.ceil(Math.log2(Math.max(2, unsettled.needed / size.slots)) / 2);
    } else if (!estimator?.evidence.ample || (sample.waits && !sample.waitsHaveSettled)) growth = 4;
    else if (!('reason' in cost)) {
      const negligible = Math.max(0.01 * reachOf(cost), 1e-12 * Math.abs(cost.mean));
      if (cutOff.below + cutOff.above > negligible && size.slots < 8 * this.#first.slots) growth = 2;
    }
    const slots = size.slots * growth;
    // What the load is known to need is worth more patience than runs that may never settle.
    const byLoad = unsettled && unsettled.needed > size.slots && !settings.slotsGiven;
    const room = byLoad ? (PATIENCE.load * settings.slots) / size.slots : this.#room(policy, size);
    return growth > 1 && growth <= room && slots <= MAX_SLOTS ? { ...size, slots } : null;
  }

  async #simulate(policy: number, size: Size): Promise<Sample> {
    const trial = this.#trials.get(policy);
    this.#trials.delete(policy);
    const jobs = jobsOf(policy, size);
    const advance = this.#progress(policy, size);
    if (trial) advance(size.slots * jobs[0].to);
    const rest = trial ? jobs.slice(1) : jobs;
    const results = [...(trial ? [trial] : []), ...(rest.length > 0 ? await this.run(rest, advance) : [])];
    const sample = new Sample(this.experiment.setup, this.traits[policy], size, results);
    this.samples.set(policy, sample);
    return sample;
  }

  #progress(policy: number, size: Size): (slots: number) => void {
    const { name } = this.experiment.policies[policy];
    const task = `simulating ${name}, ${count(size.replications)} runs of ${count(size.slots)} slots`;
    let played = 0;
    this.report({ task, done: 0 });
    return (slots) => this.report({ task, done: (played += slots) / (workOf(size) || 1) });
  }
}

function workOf({ slots, replications }: Size): number {
  return slots * replications;
}

/** The factor by which a simulation must grow to be precise; 1 if it need not. */
function growthFor(sample: Sample, precision: number): number {
  const excess = excessWidth(sample, precision);
  if (excess <= 1 || !sample.estimator) return 1;
  // Student's interval narrows with the root of the work, and what is added to it with the work.
  const plain = estimateMean(sample.estimator.evidence.observe('cost').samples);
  const plainExcess = reachOf(plain) / (precision * Math.abs(plain.mean)) || 0;
  return Math.min(100, Math.max(2, 1.3 * plainExcess ** 2, 1.3 * excess));
}
