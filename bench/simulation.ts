// Simulations as the benchmarks run and check them: at load 0.8 with quadratic cost, in the long run.
import { MAIN, node, tacit, type Finished } from './measure.js';
import { check } from './report.js';

export const MODEL = { arrival: 0.4, service: 0.5, cost: 'quadratic' } as const;

const MODEL_FLAGS = Object.entries(MODEL).flatMap(([key, value]) => [`--${key}`, String(value)]);

const REPLICATIONS = 20;

/** Chance alone takes an estimate this many 95% radii from the truth about once in 10,000 runs. */
export const RADII = 2.5;

export interface Timed extends Finished {
  readonly slots: number;
  /** In slots a second. */
  readonly speed: number;
}

export interface Estimated extends Timed {
  readonly cost: number;
  readonly radius: number;
}

export function timed(finished: Finished, slots: number): Timed {
  return { ...finished, slots, speed: slots / finished.seconds };
}

/** `tacit compare` for about `slots` in all, in the batch engine and on one thread unless `flags` differ. */
export function batch(
  policy: string,
  slots: number,
  flags: readonly string[] = [],
  nodeFlags: readonly string[] = [],
): Estimated {
  const each = Math.ceil(slots / REPLICATIONS);
  const threads = flags.includes('--threads') ? '' : ' --threads 1';
  const usual = `--method simulate --replications ${REPLICATIONS} --slots ${each} --json${threads}`;
  const args = ['compare', '--policy', policy, ...MODEL_FLAGS, ...usual.split(' '), ...flags];
  const finished = node([...nodeFlags, MAIN, ...args]);
  const { results, simulation } = JSON.parse(finished.output);
  const [{ cost, interval, advice }] = results;
  if (cost === null) throw new Error(`${policy} has no cost. ${advice}`);
  const radius = (interval[1] - interval[0]) / 2;
  return { ...timed(finished, simulation.slots * simulation.replications), cost, radius };
}

const exactCosts = new Map<string, number>();

/** The exact engine's cost, which is worked out once, off the clock. */
export function exactCost(policy: string, arrival: number = MODEL.arrival): number {
  const flags = `--policy ${policy} --arrival ${arrival} --method exact --json`;
  if (!exactCosts.has(flags)) {
    const { output } = tacit('compare', ...MODEL_FLAGS, ...flags.split(' '));
    exactCosts.set(flags, JSON.parse(output).results[0].cost);
  }
  return exactCosts.get(flags) ?? NaN;
}

/** `batch`, held to the exact cost. */
export function checkedBatch(...args: Parameters<typeof batch>): Estimated {
  const run = batch(...args);
  check(`${args[0]} in batches`, run.cost, exactCost(args[0]), RADII * run.radius);
  return run;
}

/** The 95% radius that a run of `slots` would have, from that of another run of the same system. */
export function radiusAt(slots: number, other: Estimated): number {
  return other.radius * Math.sqrt(other.slots / slots);
}

/** Holds a run of `signaling` that prints only its cost to the exact one. */
export function checkPrinted(what: string, run: Timed, like: Estimated): void {
  check(what, Number(run.output), exactCost('signaling'), RADII * radiusAt(run.slots, like));
}
