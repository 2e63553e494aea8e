// Simulates policies on common random numbers, and again at a larger size until they are precise.
import { count } from '../model/errors.js';
import { radiusOf } from '../sinks/statistics.js';
import { jobsOf, type Experiment, type Runner, type Size } from './jobs.js';
import { MAX_SLOTS, maxReplications } from './run-size.js';
import { Sample } from './sample.js';

/** What a comparison is doing, and the share of that step which is done. */
export interface Progress {
  readonly task: string;
  readonly done: number;
}

/** A run that drifts is lengthened up to this many times its first size. */
const PATIENCE = 256;

/** How many times wider the interval is than asked. */
export function excessWidth(sample: Sample, precision: number): number {
  const { cost } = sample;
  return radiusOf(cost) === 0 ? 0 : radiusOf(cost) / (precision * Math.abs(cost.mean));
}

/** The factor by which the next round must grow for this policy's sake; 1 if it need not. */
function growthFor(sample: Sample, { precision, slots }: Experiment['settings']): number {
  if (precision === null) return 1;
  if (!sample.settled) return sample.size.slots < PATIENCE * slots ? 4 : 1;
  const excess = excessWidth(sample, precision);
  return excess <= 1 ? 1 : Math.min(100, Math.max(2, 1.3 * excess ** 2));
}

function larger(
  { slots, replications }: Size,
  growth: number,
  model: Experiment['setup']['model'],
): Size {
  return model.horizon === null
    ? { slots: Math.min(MAX_SLOTS, Math.ceil(slots * growth)), replications }
    : { slots, replications: Math.min(maxReplications(model), Math.ceil(replications * growth)) };
}

/** Samples of the policies with these numbers. All that settle have the same size and events. */
export async function sampleAll(
  experiment: Experiment,
  policies: readonly number[],
  run: Runner,
  report: (progress: Progress) => void,
): Promise<Map<number, Sample>> {
  const { setup, settings } = experiment;
  const samples = new Map<number, Sample>();
  let size: Size = { slots: settings.slots, replications: settings.replications };
  while (policies.length > 0) {
    const task = `simulating ${count(size.replications)} runs of ${count(size.slots)} slots`;
    const total = policies.length * size.slots * size.replications;
    const jobs = policies.flatMap((policy) => jobsOf(policy, size));
    let played = 0;
    report({ task, done: 0 });
    const results = await run(jobs, (slots) =>
      report({ task, done: (played += slots) / (total || 1) }),
    );

    let growth = 1;
    policies = policies.filter((policy) => {
      const sample = new Sample(
        setup,
        size,
        results.filter((_, job) => jobs[job].policy === policy),
      );
      samples.set(policy, sample);
      growth = Math.max(growth, growthFor(sample, settings));
      return sample.settled || growthFor(sample, settings) > 1;
    });
    const next = larger(size, growth, setup.model);
    if (next.slots === size.slots && next.replications === size.replications) break;
    size = next;
  }
  return samples;
}
