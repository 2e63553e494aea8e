// Howard's policy iteration within a window, for the long-run mean and for a discounted sum.
import { LimitError } from '../../model/errors.js';
import type { Pair } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { evaluated, PolicyChain, type Evaluated } from './policy-chain.js';
import { Sweeps } from './sweeps.js';
import type { Window, WindowOptimum } from './window.js';

/**
 * A discount is a chance a slot of starting afresh. The long run gets one too, far too small to
 * show in a cost, which gives every policy one closed class whatever the rates. State reduction
 * never subtracts, so it is not lost in rounding.
 */
const RESTART = 1e-150;
/**
 * Where some states take longer than about this to reach the likely ones, their values are so large
 * that rounding hides which choice is better. They are first improved with a restart this often.
 */
const LONG_WAY = 1e8;
/** Slots of value iteration after each round, which carry an improvement further than a round does. */
const LOOK_AHEAD = 20;
/** The share of the cost that a choice must gain, at first, to replace another. */
const SLACK = 1e-12;
const MAX_SLACK = 2e-9;
const USUAL_ROUNDS = 100;
/** The share of the largest cost by which frequent restarts may change the mean. */
const TIE = 1e-4;

export interface StationaryOptimum extends WindowOptimum {
  /** The choice at each ready pair. */
  readonly policy: Uint8Array;
}

function digestOf(policy: Uint8Array): number {
  return policy.reduce((digest, choice) => (Math.imul(digest, 1_000_003) + choice) | 0, 0);
}

function largestOf(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

interface Improved extends Evaluated {
  /** Whether no choice is better. If not, this is the cheapest policy that was met. */
  readonly isBest: boolean;
}

/** Improves `policy` in place until no choice is better, rounding takes over, or it `givesUp`. */
function improved(
  chain: PolicyChain,
  policy: Uint8Array,
  restartChance: number,
  budget: Budget,
  givesUp: (values: Float64Array) => boolean = () => false,
): Improved {
  const { window, openingCosts } = chain;
  const sweeps = new Sweeps(window);
  const discount = 1 - restartChance;
  const met = new Set<number>();
  let guess = window.start().findIndex((mass) => mass > 0);
  let cheapest: Evaluated | null = null;
  for (let slack = SLACK; ;) {
    chain.follow(policy, restartChance);
    const evaluation = evaluated(chain, guess, budget);
    const { mean, values } = evaluation;
    if (!cheapest || mean < cheapest.mean) cheapest = evaluation;
    if (slack > MAX_SLACK || givesUp(values)) return { ...cheapest, isBest: false };
    const changes: number[] = [];
    const margin = { least: slack * Math.abs(mean), share: slack / 100 };
    sweeps.decide(values, discount, 1, policy, margin, changes);
    if (changes.length === 0) return { ...evaluation, isBest: true };

    const excess: Pair<Float64Array> = [
      openingCosts[0].map((cost) => cost - mean),
      openingCosts[1],
    ];
    for (let slot = 0; slot < LOOK_AHEAD; slot++) {
      sweeps.expect(excess, 1, values);
      sweeps.decide(values, discount, 1, policy, margin, changes);
    }
    // In exact arithmetic no policy comes twice, and few rounds are needed. Else rounding chooses.
    const digest = digestOf(policy);
    if (met.has(digest) || met.size % USUAL_ROUNDS === USUAL_ROUNDS - 1) slack *= 10;
    met.add(digest);
    guess = evaluation.anchor;
  }
}

/** The best stationary policy within a window. It improves `policy` in place. */
export function bestStationary(
  window: Window,
  policy: Uint8Array,
  budget: Budget,
): StationaryOptimum {
  const chain = new PolicyChain(window, budget);
  const { discount } = window.model;
  const restartChance = discount ? 1 - discount : RESTART;
  let best = improved(
    chain,
    policy,
    restartChance,
    budget,
    (values) => !discount && largestOf(values) > LONG_WAY * largestOf(chain.costs),
  );
  let isBest = best.isBest;
  if (!isBest && !discount) {
    const rough = improved(chain, policy, 1 / LONG_WAY, budget);
    best = improved(chain, policy, restartChance, budget);
    // Closed classes of equal cost can take turns for ever. The restarts show that none is cheaper.
    const bias = (2 * largestOf(rough.values)) / LONG_WAY;
    const isTie = Math.abs(best.mean - rough.mean) <= Math.min(bias, TIE * largestOf(chain.costs));
    isBest = best.isBest || (rough.isBest && isTie);
  }
  if (!isBest) throw new LimitError('rounding hides which of several policies is the best');
  const weight = discount ? 1 / restartChance : 1;
  return { cost: weight * best.mean, masses: best.masses, weight, policy };
}
