import { LimitError } from '../model/errors.js';
import { longestOf } from '../model/pmf.js';
import type { Setup } from '../model/scenario.js';
import type { Model, PerStation } from '../model/types.js';
import { bind, type BoundPolicy, type PurePolicy } from '../policies/bound.js';
import { RareEventError, type Budget } from './budget.js';
import type { Chain } from './chain/chain.js';
import { independent, type LengthDistribution } from './distribution.js';
import { solveInParts } from './factoring.js';
import { TOO_LARGE, type Solved, type StationFigures } from './figures.js';
import { steadyState } from './long-run/steady-state.js';
import { slotBySlot } from './slot-by-slot.js';
import { instability } from './stability.js';

/** Under a discount, each mean a slot weighs slot t by the discount to the power t. */
export interface ExactCost<out N extends number = 2> {
  /** The expected total over the horizon, the discounted total, or the long-run average a slot. */
  readonly cost: number;
  /** An estimate of the cost that the truncation left out; 0 where nothing was. */
  readonly error: number;
  /** Means a slot. */
  readonly transfers: number;
  readonly losses: number;
  /** In the long run without a discount, the slots spent in the system for each job served. */
  readonly meanWait: number | null;
  /** With a horizon, each slot's expected cost, weight and discount included. */
  readonly costBySlot: Float64Array | null;
  /** The lengths in slot `distributionAt`, or without a horizon their mean law over all slots. */
  readonly distribution: LengthDistribution<N>;
  /** The size of the chain that was solved. */
  readonly states: number;
  /** Each station's means a slot. */
  readonly stations?: PerStation<StationFigures, N>;
}

/** A cost without a horizon that is no number. Exactly one of the first two flags is set. */
export interface NoCost {
  readonly cost: null;
  /** A load argument proves that the queues grow without bound. */
  readonly unstable?: true;
  /** The cost did not settle within the limits. It may or may not be finite. */
  readonly undetermined?: true;
  /** With `undetermined`: the cost rests on events that no run would meet. Do not simulate it. */
  readonly rare?: true;
  readonly advice: string;
}

export type Evaluation<N extends number = 2> = ExactCost<N> | NoCost;

export interface Extras {
  /** With a horizon, the slot whose distribution is wanted. Default: the last. */
  readonly watched?: number;
  /** Without a horizon, gets the share of time spent in each of the policy's states, by key. */
  readonly onShares?: (shares: Map<unknown, number>) => void;
}

export function unstableCost(reason: string): NoCost {
  return {
    cost: null,
    unstable: true,
    advice: `The queues grow without bound: ${reason}. Set a horizon or a capacity.`,
  };
}

function adviceOn(error: LimitError, { horizon }: Model<number>): string {
  const smaller =
    horizon === null ? 'set a short horizon or a small capacity' : 'shorten the horizon';
  if (error.message === TOO_LARGE) return `No exact cost: ${TOO_LARGE}. Scale the costs down.`;
  return error instanceof RareEventError
    ? `No exact cost: ${error.message}. A simulation would miss that too: ${smaller}.`
    : `No exact cost: ${error.message}. Simulate it, or ${smaller}.`;
}

function joined(model: Model<number>, parts: readonly Solved[]): ExactCost<number> {
  const sumOf = (pick: (part: Solved) => number): number =>
    parts.reduce((sum, part) => sum + pick(part), 0);
  const cost = sumOf((part) => part.cost);
  if (!Number.isFinite(cost)) throw new RareEventError(TOO_LARGE);
  const stations = parts.flatMap((part) => part.stations);
  let [jobs, served, losses] = [0, 0, 0];
  stations.forEach((figures, station) => {
    jobs += figures.meanLength;
    served += figures.utilization * model.service[station];
    losses += figures.losses;
  });
  const longRun = model.horizon === null && model.discount === undefined;
  return {
    cost,
    error: sumOf((part) => part.error),
    transfers: sumOf((part) => part.transfers),
    losses,
    distribution:
      parts.length === 1
        ? parts[0].distribution
        : independent(parts.map((part) => part.distribution.marginals[0])),
    states: sumOf((part) => part.states),
    meanWait: longRun && served > 0 ? jobs / served : null, // Little's law
    costBySlot:
      parts[0].costBySlot?.map((_, t) => sumOf((part) => part.costBySlot?.[t] ?? 0)) ?? null,
    stations,
  };
}

/**
 * A direct solve does not mind how slowly the discount fades. A push does not mind a far start, a
 * rule that counts the slots, or a chain that is dense. The likelier one goes first.
 */
function discounted(chain: Chain, setup: Setup<number>): Solved {
  const { discount = 0, initial, capacity } = chain.model;
  const solvable = chain.stations <= 2 || capacity.every(Number.isFinite) || discount > 0.99;
  const near = initial.every((prior) => longestOf(prior) <= 64);
  const push = (own: Chain): Solved => slotBySlot(own, setup, -1);
  if (!solvable) return push(chain);
  const directFirst = discount > (near ? 0.8 : 0.999);
  const [first, second] = directFirst ? [steadyState, push] : [push, steadyState];
  const tooLarge = (error: unknown): boolean =>
    error instanceof LimitError && !(error instanceof RareEventError);
  try {
    return first(chain);
  } catch (error) {
    if (!tooLarge(error)) throw error;
    try {
      return second(chain.afresh());
    } catch (other) {
      throw tooLarge(other) ? error : other;
    }
  }
}

function withoutHorizon(
  setup: Setup<number>,
  policy: BoundPolicy,
  budget: Budget,
  { onShares }: Extras,
): Evaluation<number> {
  const { model } = setup;
  const reason = instability(model, policy);
  if (reason) return unstableCost(reason);
  try {
    const solve = model.discount === undefined ? steadyState : discounted;
    const parts = solveInParts(setup, policy, budget, solve);
    const cost = joined(model, parts);
    if (parts[0].shares) onShares?.(parts[0].shares());
    return cost;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return {
      cost: null,
      undetermined: true,
      ...(error instanceof RareEventError && { rare: true }),
      advice: adviceOn(error, model),
    };
  }
}

/** Throws a `LimitError` where the chain does not fit. */
function overHorizon(
  setup: Setup<number>,
  policy: BoundPolicy,
  budget: Budget,
  { watched = (setup.model.horizon ?? 0) - 1 }: Extras,
): ExactCost<number> {
  try {
    const parts = solveInParts(setup, policy, budget, (chain, own) =>
      slotBySlot(chain, own, watched),
    );
    return joined(setup.model, parts);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    throw new (error instanceof RareEventError ? RareEventError : LimitError)(
      adviceOn(error, setup.model),
    );
  }
}

/** As `evaluate`, for checked input and a policy that is known to be pure. */
export function exactCost<N extends number = 2>(
  setup: Setup<N>,
  policy: PurePolicy<number>,
  budget: Budget,
  extras: Extras = {},
): Evaluation<N> {
  const solve = setup.model.horizon === null ? withoutHorizon : overHorizon;
  return solve(setup, bind(policy, setup.model), budget, extras) as Evaluation<N>;
}
