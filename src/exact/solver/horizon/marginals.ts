// The search's beliefs about one queue. Many nodes share each, with its splits and their outcomes.
import { chanceOfAction } from '../../../model/belief.js';
import { atLengths } from '../../../model/prescription.js';
import { contains, runsOf, runsText, type Runs } from '../../../model/support.js';
import { codeOfActions, type Bit, type Model, type Pair } from '../../../model/types.js';
import { knowledgeAfter, type Knowledge } from '../../../policies/common-knowledge.js';
import { sendingFrom } from '../plan.js';
import type { Meter } from './meter.js';

/** One way for a station to divide its ready lengths into send and keep. */
export interface Split {
  readonly sending: Runs;
  /** The action at each of the belief's lengths. */
  readonly actions: readonly number[];
  /** The chances of keeping and of sending. */
  readonly chances: Pair<number>;
  /** The next slot's belief, by `actionCode`, once it has been asked for. */
  readonly next: (Marginal | undefined)[];
}

export interface Marginal {
  readonly id: number;
  readonly known: Knowledge;
  splits: readonly Split[] | null;
}

/**
 * Beliefs are the same if each probability agrees to one part in this many of itself. A rare length
 * can carry most of the cost.
 */
const RESOLUTION = 1e12;

export class Marginals {
  readonly #byKey = new Map<string, Marginal>();

  constructor(
    readonly model: Model,
    readonly station: Bit,
    readonly allRules: boolean,
    readonly meter: Meter,
  ) {}

  of(known: Knowledge): Marginal {
    const { lengths, probabilities } = known.belief;
    const key = `${runsText(known.queue.runs)} ${lengths[0]} ${probabilities.map((p) => Math.round(Math.log(p) * RESOLUTION)).join()}`;
    let marginal = this.#byKey.get(key);
    if (!marginal) {
      this.#byKey.set(key, (marginal = { id: this.#byKey.size, known, splits: null }));
      this.meter.bytes += 1200 + 40 * lengths.length;
    }
    return marginal;
  }

  /** The number of splits, without making them. */
  countSplits({ known }: Marginal): number {
    const busy = known.belief.lengths.filter((length) => length >= 1).length;
    return this.allRules ? 2 ** busy : busy + 1;
  }

  splitsOf(marginal: Marginal): readonly Split[] {
    if (marginal.splits) return marginal.splits;
    const { belief } = marginal.known;
    const busy = belief.lengths.filter((length) => length >= 1);
    const sendings = this.allRules
      ? Array.from({ length: 2 ** busy.length }, (_, subset) =>
          runsOf(busy.filter((_, bit) => subset & (1 << bit))),
        )
      : [Infinity, ...busy.toReversed()].map(sendingFrom);
    this.meter.bytes += sendings.length * (400 + 8 * belief.lengths.length);
    return (marginal.splits = sendings.map((sending) => ({
      sending,
      actions: belief.lengths.map((length) => Number(contains(sending, length))),
      chances: [
        chanceOfAction(belief, atLengths(sending), 0),
        chanceOfAction(belief, atLengths(sending), 1),
      ],
      next: [undefined, undefined, undefined, undefined],
    })));
  }

  after(marginal: Marginal, split: Split, sent: Pair<Bit>): Marginal {
    return (split.next[codeOfActions(sent)] ??= this.of(
      knowledgeAfter(this.model, this.station, marginal.known, atLengths(split.sending), sent),
    ));
  }
}
