// What runs cannot show by their spread: the events that they never or hardly met. Events come in
// episodes, such as the losses of one busy period, and each block is taken to hold at most one.
import type { Prices } from '../model/cost.js';
import type { Evidence } from './evidence.js';
import { NO_ALLOWANCE, together, type Allowance } from './statistics.js';
import { sum } from './sum.js';
import type { Jump, System } from './system.js';

/** What happened in this many blocks, or in half of all, is common enough to speak for itself. */
const COMMON = 30;

/** Where no episode was seen, the upper end of a 95% interval for the number to expect. */
export const UNSEEN = -Math.log(0.025);

/** Lengths are priced as far out as their probability is above this. */
const REPRESENTABLE = 1e-300;

/** Past this many lengths, a range is sampled at steps that grow with the distance. */
const EVERY_LENGTH = 4096;

/** A cost that varies with time is priced at up to this many slots, evenly spaced. */
const SAMPLED_SLOTS = 256;

function enough(blocks: number): number {
  return Math.min(COMMON, Math.ceil(blocks / 2));
}

/** Whether all but a few blocks have the same value. */
export function hardlyVaries(blocks: ArrayLike<number>): boolean {
  const usual = Float64Array.from(blocks).sort()[blocks.length >> 1];
  let unusual = 0;
  for (let i = 0; i < blocks.length; i++)
    if (Math.abs(blocks[i] - usual) > 1e-12 * Math.abs(usual)) unusual++;
  return unusual < enough(blocks.length);
}

/** The distances from 0 to `most`, each with the number of lengths that it stands for. */
export function* distancesUpTo(most: number): Generator<[distance: number, lengths: number]> {
  for (let distance = 0; distance <= most;) {
    const step = Math.max(1, Math.min(Math.floor(distance / EVERY_LENGTH), most - distance));
    yield [distance, step];
    distance += step;
  }
}

/** Whether some slots count for more than others, so that the runs' events may be the cheap ones. */
export function weighsUnevenly({ weights, discount }: Prices): boolean {
  return discount !== undefined || (weights?.some((weight) => weight !== weights[0]) ?? false);
}

/** How far costs stray from the parabola through the first, the middle and the last of them. */
function distanceFromSquare(lengths: readonly number[], costs: readonly number[]): number {
  const [first, middle, last] = [0, lengths.length >> 1, lengths.length - 1];
  const slope = (from: number, to: number): number =>
    (costs[to] - costs[from]) / (lengths[to] - lengths[from]);
  // A parabola passes through any three points, so with so few it proves nothing.
  if (last < 3) return Math.max(...costs) - Math.min(...costs);
  const bend = (slope(middle, last) - slope(first, middle)) / (lengths[last] - lengths[first]);
  return lengths.reduce((most, length, i) => {
    const rise = slope(first, middle) + bend * (length - lengths[middle]);
    return Math.max(most, Math.abs(costs[i] - costs[first] - (length - lengths[first]) * rise));
  }, 0);
}

/** The lengths past one end of those that were often met, as a geometric tail that errs on the heavy side. */
interface Tail {
  readonly side: 1 | -1;
  /** The last length that was often met. */
  readonly edge: number;
  /** How many more lengths there are. */
  readonly room: number;
  /** The episodes that reach the edge, and how much further they go on average. */
  readonly episodes: number;
  readonly excess: number;
}

function tailOf(extremes: ArrayLike<number>, side: 1 | -1, limit: number): Tail {
  const outward = Float64Array.from(extremes, (length) => side * length).sort();
  const edge = outward[outward.length - enough(outward.length)];
  const reached = outward.subarray(outward.indexOf(edge));
  const steps = sum(reached) - edge * reached.length;
  const stopped = reached.filter((length) => length < side * limit).length;
  const moreSteps = UNSEEN + 2 * Math.sqrt(steps * (1 + steps / reached.length));
  return {
    side,
    edge: side * edge + 0,
    room: Math.max(0, side * limit - edge),
    episodes: reached.length + 2 * Math.sqrt(reached.length),
    excess: (steps + moreSteps) / Math.max(1, stopped),
  };
}

/** Upper limits on what rare events add to the figures of all runs together. */
export class RareEvents {
  /** The slots, of all stations, that unseen episodes may last. Each may have a transfer. */
  readonly slots: number;
  readonly #short: Tail;
  readonly #long: Tail;
  readonly #jumps: readonly Jump[];

  constructor(
    private readonly evidence: Evidence,
    private readonly system: System,
  ) {
    this.#short = tailOf(evidence.extremes('shortest'), -1, system.shortest);
    this.#long = tailOf(evidence.extremes('longest'), 1, system.longest);
    const episode = this.#stay(this.#long) * (this.#long.excess + 1);
    this.slots = UNSEEN * Math.min(episode, this.#mostSlots);
    const [low, high] = [this.#short.edge, this.#long.edge];
    this.#jumps = system.jumps
      .map((jump) => ({ ...jump, expected: jump.expected * evidence.replications }))
      .filter(({ expected }) => expected < COMMON)
      .filter(({ kind, jobs }) =>
        kind === 'burst' ? jobs > high - low : jobs > high || jobs < low,
      );
  }

  /** The jobs that unseen episodes may lose: those by which a busy period passes the capacity. */
  get losses(): number {
    const inJumps = sum(this.#jumps.map(({ jobs, expected }) => jobs * expected));
    return UNSEEN * 2 * (this.#long.excess + 1) + inJumps;
  }

  /**
   * The holding cost of rare lengths.
   * @param flat Whether the blocks' costs hardly vary, so that their spread tells nothing.
   * @throws An `InputError` where the cost has no value at a length that can be reached.
   */
  holdingCost(prices: Prices, flat: boolean): Allowance {
    if (!this.system.lengthsVary) return NO_ALLOWANCE;
    const last = (prices.horizon ?? 1) - 1;
    const slots = prices.cost.length > 1 ? Math.min(SAMPLED_SLOTS, last + 1) : 1;
    const costs = Array.from({ length: slots }, (_, i) => {
      const t = slots === 1 ? last : Math.round((last * i) / (slots - 1));
      return (length: number) => prices.cost(length, t);
    });
    const met = costs.map((cost) => this.#met.map(cost));
    const timed = met.some((own) => own.some((value, i) => value !== met[0][i]));
    const uneven = timed || weighsUnevenly(prices);
    const each = costs.map((cost) => this.#priced(cost, flat, uneven));
    return {
      below: Math.max(...each.map(({ below }) => below)),
      above: Math.max(...each.map(({ above }) => above)),
    };
  }

  /** Whether the cost is a straight line over the lengths that were often met. */
  isStraight({ cost, horizon }: Prices): boolean {
    const lengths = this.#met;
    const costs = lengths.map((length) => cost(length, (horizon ?? 1) - 1));
    const rise = costs[costs.length - 1] - costs[0];
    const slope = rise / (this.#long.edge - this.#short.edge || 1);
    const onLine = (value: number, i: number): boolean =>
      Math.abs(value - costs[0] - slope * (lengths[i] - lengths[0])) <= 1e-9 * Math.abs(rise);
    return costs.every(onLine);
  }

  get #mostSlots(): number {
    return this.evidence.blockSlots * this.system.stations.length;
  }

  /** The slots that an episode spends at a length that it reaches: twice those of a random walk. */
  #stay({ excess }: Tail): number {
    const stays = this.system.stations.flatMap(({ variance, service }) => [
      ...(variance > 0 ? [(8 * (excess + 1)) / variance] : []),
      ...(service > 0 ? [4 / service] : []),
    ]);
    return Math.min(this.#mostSlots, stays.length > 0 ? Math.max(...stays) : Infinity);
  }

  /** The lengths that were often met, or a sample of them. */
  get #met(): number[] {
    const [low, high] = [this.#short.edge, this.#long.edge];
    return Array.from(distancesUpTo(high - low), ([distance]) => low + distance);
  }

  /** @param uneven Whether a length may be common in all, and yet rare in the slots that count most. */
  #priced(cost: (length: number) => number, flat: boolean, uneven: boolean): Allowance {
    const [low, high] = [this.#short.edge, this.#long.edge];
    const met = this.#met.map(cost);
    const spread = met.reduce((a, b) => Math.max(a, b)) - met.reduce((a, b) => Math.min(a, b));
    // The widening of a skewed interval is measured for costs that grow like a square. Only what a
    // cost adds to that is priced here.
    const foreseen = (distance: number): number =>
      flat || spread === 0 ? 0 : 1.01 * spread * ((1 + distance / (high - low)) ** 2 - 1);
    const inside = this.slots * (flat ? spread : uneven ? distanceFromSquare(this.#met, met) : 0);
    return together(
      { below: inside, above: inside },
      ...[this.#short, this.#long].map((tail) => this.#pricedTail(tail, cost, foreseen)),
      ...this.#jumps.map((jump) => this.#pricedJump(jump, cost)),
    );
  }

  #pricedTail(
    tail: Tail,
    cost: (length: number) => number,
    foreseen: (distance: number) => number,
  ): Allowance {
    const { side, edge, room, episodes, excess } = tail;
    const decay = excess / (excess + 1);
    const farthest = Math.min(room, Math.floor(Math.log(REPRESENTABLE) / Math.log(decay)));
    const [slots, atEdge] = [episodes * this.#stay(tail), cost(edge)];
    const allowance = { below: 0, above: 0 };
    for (const [distance, lengths] of distancesUpTo(farthest)) {
      const change = cost(edge + side * distance) - atEdge;
      const unforeseen = Math.max(0, Math.abs(change) - foreseen(distance));
      allowance[change < 0 ? 'below' : 'above'] += decay ** distance * unforeseen * slots * lengths;
    }
    return allowance;
  }

  /** A jump is priced as if two stations stayed at its height while it is worked off. */
  #pricedJump({ kind, jobs, expected }: Jump, cost: (length: number) => number): Allowance {
    const { stations, longest } = this.system;
    const edge = kind === 'start' && jobs < this.#short.edge ? this.#short.edge : this.#long.edge;
    const length = Math.min(longest, kind === 'burst' ? edge + jobs : jobs);
    const spares = stations.map(({ service, arrival }) => service - arrival);
    // A station with none to spare gets help, or the runs would not have settled. Their tail shows
    // how fast, but it cannot be faster than all stations allow.
    const helped = Math.min(sum(spares) / spares.length, 1 / this.#stay(this.#long));
    const spare = Math.max(Math.min(...spares), helped);
    const slots = spare > 0 ? Math.abs(length - edge) / spare : Infinity;
    const limit = kind === 'start' ? this.evidence.blockSlots : 1 / this.evidence.eventWeight;
    const change = 2 * expected * Math.min(slots, limit) * (cost(length) - cost(edge));
    return { below: Math.max(0, -change), above: Math.max(0, change) };
  }
}
