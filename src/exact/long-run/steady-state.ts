import { slotCost } from '../../model/cost.js';
import { count, LimitError } from '../../model/errors.js';
import { RareEventError } from '../budget.js';
import type { Chain } from '../chain/chain.js';
import { Transitions } from '../chain/transitions.js';
import { distributionOf } from '../distribution.js';
import { omittedBursts } from '../dropped-paths.js';
import { lossesIn, sharesByKey, SlotMeans, TOO_LARGE, type Solved } from '../figures.js';
import { UNABSORBED } from './absorption.js';
import { Beyond } from './beyond.js';
import { Cut } from './cut.js';
import type { Stranded } from './excursions.js';
import { discountedLaw, longRunLaw } from './truncated.js';
import { Widening } from './widening.js';

/** Under a discount up to this, a path has faded before it gets far past the cut. */
const SHORT_SIGHTED = 0.99;

/** A cut also shifts probability within the chain, so it changes a cost by more than the tail's own. */
const DISTORTION = 3;

/** @param error What is left out of a slot's mean cost. */
function solved({ transitions, distribution, marginals }: Beyond, error: number): Solved {
  const { chain } = transitions;
  const { model } = chain;
  const rates = distribution.rates(transitions);
  const means = new SlotMeans(chain);
  means.add(1, marginals, rates);
  const holding = marginals.reduce((sum, law) => sum + law.mean((length) => model.cost(length)), 0);
  const slots = 1 / (1 - (model.discount ?? 0));
  return {
    ...means.figures,
    cost: slots * slotCost(model, 0, holding, rates[0], lossesIn(rates)),
    error: slots * error,
    costBySlot: null,
    distribution: distributionOf(distribution),
    states: distribution.size,
    shares: () => sharesByKey(chain, (visit) => distribution.forEach(visit)),
  };
}

/** A cut with room around the lengths at which a path was stranded. */
function cutAround(chain: Chain, { lengths }: Stranded, most = Infinity): Cut {
  const sorted = chain.mirrored ? lengths.toSorted((a, b) => b - a) : lengths;
  const levels = [...sorted, lengths.reduce((sum, length) => sum + length)];
  return new Cut(
    chain,
    levels.map((level) => Math.ceil(Math.min(level, most)) + 32),
  );
}

/** Solves ever wider truncations of a chain, until what one leaves out does not matter. */
class Rounds {
  /** Why a simulation would mislead, once a round has shown that it would. */
  doubt: string | null = null;

  readonly #transitions: Transitions;
  readonly #widening: Widening;
  #start: ReadonlyMap<number, number>;
  #cut: Cut;
  #missing = 0;
  #sendsExcursions: boolean;

  constructor(readonly chain: Chain) {
    this.#transitions = new Transitions(chain);
    this.#start = chain.start();
    this.#widening = new Widening(this.#transitions);
    this.#cut = this.#widening.first(this.#start);
    const { discount, arrival, service } = chain.model;
    const spare = service.reduce((sum, rate, station) => sum + rate - arrival[station], 0);
    this.#sendsExcursions = discount === undefined || (discount > SHORT_SIGHTED && spare > 0);
  }

  /** The answer, or null once the cut has been widened for another round. */
  next(): Solved | null {
    const { model } = this.chain;
    const cut = this.#cut;
    const law = model.discount === undefined ? longRunLaw : discountedLaw;
    const truncated = law(this.#transitions, this.#start, cut);
    this.#start = truncated.landing;
    this.#missing += truncated.missing;

    const beyond = new Beyond(this.#transitions, truncated.distribution, cut);
    if (!Number.isFinite(beyond.scale)) throw new RareEventError(TOO_LARGE);
    const axes = beyond.axes.filter((axis) => axis !== null);
    const far = axes.every((axis) => axis.thin) ? beyond.farTails() : { cost: 0, stretch: 1 };
    if (far.cost > 0.01 * beyond.scale && beyond.scale > 0)
      this.doubt ??= 'much of the cost comes from lengths that are hardly ever reached';
    if (!axes.every((axis) => axis.settled)) {
      this.#cut = this.#widening.after(cut, beyond.axes, truncated.effort);
      return null;
    }
    if (far.stretch > 1) return this.#moveTo(cut.scaled(Math.min(1.1 * far.stretch, 4)));
    if (truncated.strayed > UNABSORBED) return this.#moveTo(cut.scaled(2));
    const stranded = this.#sendsExcursions && beyond.stranded(truncated.regions);
    if (stranded) return this.#moveTo(cut.scaled(2).joined(this.#cutFor(stranded)));

    const unknown = this.#missing + truncated.strayed + omittedBursts(model) * cut.totalLimit ** 2;
    const neglected = axes.reduce((sum, axis) => sum + DISTORTION * axis.neglectedCost, far.cost);
    return solved(
      beyond,
      neglected + unknown * beyond.largestCost + truncated.inexact * beyond.scale,
    );
  }

  #moveTo(cut: Cut): null {
    this.#cut = cut;
    this.#widening.forget();
    return null;
  }

  #cutFor(stranded: Stranded): Cut {
    const { discount } = this.chain.model;
    if (discount !== undefined) {
      // A discounted path need not come back. Once the cut is out where it drifts, its tail shows.
      this.#sendsExcursions = false;
      return cutAround(this.chain, stranded, 1 / (1 - discount));
    }
    const lengths = stranded.lengths.map(count).join(' and ');
    this.doubt = `the queues can reach lengths such as ${lengths}, and were not seen to come back`;
    if (stranded.lost) throw new RareEventError(this.doubt);
    return cutAround(this.chain, stranded);
  }
}

/**
 * The long-run cost a slot, or the discounted cost of all slots, by solving a truncated chain
 * directly. Throws a `LimitError` where no truncation that fits the budget will do.
 */
export function steadyState(chain: Chain): Solved {
  const rounds = new Rounds(chain);
  try {
    for (;;) {
      const answer = rounds.next();
      if (answer) return answer;
    }
  } catch (error) {
    if (rounds.doubt && error instanceof LimitError && !(error instanceof RareEventError))
      throw new RareEventError(`${rounds.doubt}; to take that in, ${error.message}`);
    throw error;
  }
}
