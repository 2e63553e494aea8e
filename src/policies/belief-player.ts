// A belief rule along one run, in arrays that serve for every slot. It does the sums of
// model/belief.ts in their order, so it reaches the same numbers to the last bit.
import { KEEP } from '../model/actions.js';
import { UNDERFLOW } from '../model/belief.js';
import { afterActions, cut } from '../model/dynamics.js';
import { blame } from '../model/errors.js';
import { movesOf, readyAfter, type Move } from '../model/events.js';
import { longestOf } from '../model/pmf.js';
import { perStation, STATIONS, type Bit, type Model, type Pair } from '../model/types.js';
import type { Belief } from './common-knowledge.js';
import { beliefBroken } from './rule.js';
import { wholeThresholds, type Thresholds } from './thresholds.js';
import type { Player } from './traits.js';

/** Whether the lengths that a station can have never get a gap between them. */
function staysOneRun(model: Model, station: Bit): boolean {
  const prior = model.initial[station];
  const steps = movesOf(model, station).map(({ arrival, departure }) => arrival - departure);
  return (
    !model.bursts?.[station] &&
    longestOf(prior) - prior.lengths[0] < prior.lengths.length &&
    (steps.includes(0) || steps.every((step) => step === steps[0]))
  );
}

/** What is known of one queue: its lowest and highest length, and the chances from `#from` up. */
class Queue {
  lowest: number;
  highest: number;
  readonly #moves: readonly Move[];
  readonly #capacity: number;
  #from: number;
  #size: number;
  #chances: Float64Array;
  #spare: Float64Array = new Float64Array(0);

  constructor(model: Model, station: Bit) {
    const prior = model.initial[station];
    [this.lowest, this.highest] = [prior.lengths[0], longestOf(prior)];
    this.#moves = movesOf(model, station);
    this.#capacity = model.capacity[station];
    [this.#from, this.#size] = [this.lowest, prior.lengths.length];
    this.#chances = Float64Array.from(prior.probabilities);
  }

  /** Goes from the opening length to the ready one, and gives the belief about that. */
  meetEvents(): Belief {
    const moves = this.#moves;
    const capacity = this.#capacity;
    const from = this.#from;
    const size = this.#size;
    const before = this.#renew(from - 1, size + 2);
    const after = this.#chances;
    for (let i = 0; i < size; i++) {
      for (let m = 0; m < moves.length; m++) {
        const chance = before[i] * moves[m].probability;
        if (chance >= UNDERFLOW)
          after[readyAfter(from + i, moves[m], capacity) - from + 1] += chance;
      }
    }
    // The first move shortens a queue most, and the last lengthens it most.
    const lowest = (this.lowest = readyAfter(this.lowest, moves[0], capacity));
    const highest = (this.highest = readyAfter(this.highest, moves[moves.length - 1], capacity));

    let listed = 0;
    for (let i = 0; i < size + 2; i++) listed += +(after[i] > 0);
    const lengths = new Array<number>(listed);
    const probabilities = new Array<number>(listed);
    let mean = 0;
    for (let i = 0, at = 0; at < listed; i++) {
      if (after[i] > 0) mean += (lengths[at] = from - 1 + i) * (probabilities[at++] = after[i]);
    }
    return {
      lengths,
      probabilities,
      mean,
      support: { lowest, highest, runs: [[lowest, highest]] },
    };
  }

  /** Goes from the ready length to the next opening one, for a station with this threshold. */
  learn(threshold: number, sent: number, received: number): void {
    const capacity = this.#capacity;
    const next = (length: number): number => cut(afterActions(length, sent, received), capacity);
    const lowest = sent ? Math.max(this.lowest, threshold) : this.lowest;
    const highest = sent ? this.highest : Math.min(this.highest, threshold - 1);
    this.lowest = next(lowest);
    this.highest = next(highest);

    const from = this.#from;
    let first = Math.max(lowest, from);
    let last = Math.min(highest, from + this.#size - 1);
    while (first <= last && this.#chances[first - from] === 0) first++;
    while (first <= last && this.#chances[last - from] === 0) last--;
    if (first > last) {
      // The action was possible but rarer than a float can say.
      this.#renew(this.lowest, this.highest - this.lowest + 1);
      this.#chances.fill(1 / this.#size, 0, this.#size);
      return;
    }
    const before = this.#renew(next(first), next(last) - next(first) + 1);
    let total = 0;
    for (let length = first; length <= last; length++) total += before[length - from];
    for (let length = first; length <= last; length++) {
      const chance = before[length - from] / total;
      if (chance >= UNDERFLOW) this.#chances[next(length) - this.#from] += chance;
    }
  }

  /** Starts `size` chances of 0 from the length `from`, and gives the chances so far. */
  #renew(from: number, size: number): Float64Array {
    const before = this.#chances;
    const after = this.#spare.length < size ? new Float64Array(2 * size) : this.#spare;
    for (let i = 0; i < size; i++) after[i] = 0;
    this.#chances = after;
    this.#spare = before;
    this.#from = from;
    this.#size = size;
    return before;
  }
}

/** Null where a support can have gaps, which only the rule's own states keep track of. */
export function beliefPlayer(
  model: Model,
  choose: (beliefs: Pair<Belief>, model: Model) => Thresholds,
): Player | null {
  if (!STATIONS.every((station) => staysOneRun(model, station))) return null;
  const queues = perStation((station) => new Queue(model, station));
  const prescribe = (): Pair<number> => {
    try {
      return wholeThresholds(choose([queues[0].meetEvents(), queues[1].meetEvents()], model));
    } catch (error) {
      throw blame('the rule', error, null, null);
    }
  };
  let thresholds = prescribe();
  return {
    decide(_queues, _arrivals, ready, to) {
      for (let station = 0; station < 2; station++) {
        if (ready[station] < queues[station].lowest || ready[station] > queues[station].highest)
          throw beliefBroken(station, `a ready length of ${ready[station]}`);
        to[station] = ready[station] >= thresholds[station] ? 1 - station : KEEP;
      }
    },
    learn(to) {
      const sent0 = +(to[0] !== KEEP);
      const sent1 = +(to[1] !== KEEP);
      queues[0].learn(thresholds[0], sent0, sent1);
      queues[1].learn(thresholds[1], sent1, sent0);
      thresholds = prescribe();
    },
  };
}
