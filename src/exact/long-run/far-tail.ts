// The cost of the lengths past a cut. A tail of probability that thins out says nothing of a cost
// that steps up or soars further on, so the law is continued and priced with the user's function.
import { count } from '../../model/errors.js';
import type { Model } from '../../model/types.js';
import { RareEventError } from '../budget.js';
import type { Marginal } from '../distribution.js';
import { LEAST_PROBABILITY, pricesAt } from '../far-prices.js';

/** The law is continued with this share of its measured rate of decay, to be on the safe side. */
const CAUTION = 0.95;

export interface FarTail {
  /** The estimated cost a slot of the lengths that the chain has not met. */
  readonly cost: number;
  /** How many times longer the lengths met would have to be, for that cost to be allowed. */
  readonly stretch: number;
}

const NOTHING: FarTail = { cost: 0, stretch: 1 };

/**
 * Continues a station's law of lengths as a geometric one, as far as a probability is a float.
 * @param allowed The cost that may be left out.
 * @param transferCost What the station may pay a slot for sending, at any such length.
 */
export function farTail(
  model: Model<number>,
  station: number,
  marginal: Marginal,
  allowed: number,
  transferCost: number,
): FarTail {
  const law = marginal.masses;
  let longest = marginal.longest;
  while (longest > 0 && law[longest] < LEAST_PROBABILITY) longest--;
  const atLeast = new Float64Array(longest + 2);
  for (let length = longest; length >= 0; length--)
    atLeast[length] = atLeast[length + 1] + law[length];
  const median = atLeast.findLastIndex((chance) => chance >= 0.5);
  // The stretch over which the decay is measured keeps clear of both the bulk and the cut.
  const from = median + Math.floor((longest - median) / 2);
  const to = median + Math.ceil((3 * (longest - median)) / 4);
  if (to === from || longest < marginal.longest) return NOTHING;
  const decay = (atLeast[to] / atLeast[from]) ** (CAUTION / (to - from));
  if (decay > 1 - 1e-6) return NOTHING;

  const priceAt = pricesAt(model, station);
  const terms: number[] = [];
  let chance = atLeast[to] * (1 - decay) * decay ** (longest + 1 - to);
  for (let length = longest + 1; chance >= LEAST_PROBABILITY; length++, chance *= decay) {
    if (length > model.capacity[station]) break;
    const price = priceAt(length) + transferCost;
    if (price === Infinity) {
      throw new RareEventError(
        `the cost function gives no finite number at length ${count(length)}, which a queue can reach`,
      );
    }
    terms.push(chance * price);
  }
  const fades = chance < LEAST_PROBABILITY && terms.length > 1;
  const [before, last] = terms.slice(-2);
  if (fades && last > allowed && last >= before && last > 1e-250)
    throw new RareEventError('the cost grows faster with the length than its probability falls');
  let [cost, needed] = [0, longest];
  for (let i = terms.length - 1; i >= 0; i--) {
    cost += terms[i];
    if (cost > allowed && needed === longest) needed = longest + 1 + i;
  }
  return { cost, stretch: needed / longest };
}
