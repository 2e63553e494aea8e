import type { Prescriptions } from '../model/prescription.js';
import type { Support } from '../model/support.js';
import { codeOfActions, perStation, type Bit, type Model, type Pair } from '../model/types.js';
import { supportsAfter, supportsAtStart, supportsKey, type Supports } from './common-knowledge.js';
import { needsHighest } from './fit.js';
import type { GeneralRule, Rule } from './rule.js';
import { prescriptionsOf, thresholdRule } from './threshold-rule.js';
import { wholeThresholds, type Thresholds } from './thresholds.js';

export type ChooseFromSupports = (supports: Pair<Support>, model: Model) => Thresholds;

/** States remembered from one start, which bounds memory when the queues grow without end. */
const MEMO_SIZE = 20_000;

/** The common supports in a slot. A state remembers its successors, so most steps are a look-up. */
export class SupportState {
  readonly thresholds: Pair<number>;
  readonly #choose: ChooseFromSupports;
  readonly #memo: Map<string, SupportState>;
  readonly #successors: (SupportState | undefined)[] = [undefined, undefined, undefined, undefined];

  constructor(
    readonly known: Pair<Supports>,
    model: Model,
    choose: ChooseFromSupports,
    memo: Map<string, SupportState> = new Map(),
    readonly key: string = supportsKey(known),
  ) {
    this.thresholds = wholeThresholds(choose([known[0].ready, known[1].ready], model));
    this.#choose = choose;
    this.#memo = memo;
  }

  next(sent: Pair<Bit>, model: Model, inForce?: Prescriptions): SupportState {
    if (inForce) return this.#learn(sent, model, inForce);
    return this.#successors[codeOfActions(sent)] ?? this.#learnAndRemember(sent, model);
  }

  #learnAndRemember(sent: Pair<Bit>, model: Model): SupportState {
    const next = this.#learn(sent, model, prescriptionsOf(this));
    if (this.#memo.has(next.key)) this.#successors[codeOfActions(sent)] = next;
    return next;
  }

  #learn(sent: Pair<Bit>, model: Model, inForce: Prescriptions): SupportState {
    const known = perStation((station) =>
      supportsAfter(model, station, this.known[station], inForce(station), sent),
    );
    const key = supportsKey(known);
    const next =
      this.#memo.get(key) ?? new SupportState(known, model, this.#choose, this.#memo, key);
    if (this.#memo.size < MEMO_SIZE) this.#memo.set(key, next);
    return next;
  }
}

export function ruleOnSupports(choose: ChooseFromSupports): GeneralRule<SupportState> {
  return thresholdRule<SupportState>(
    {
      start: (model: Model) => new SupportState(supportsAtStart(model), model, choose),
      next: (state, sent: Pair<Bit>, model: Model, inForce) => state.next(sent, model, inForce),
      key: (state) => state.key,
    },
    { followsHighest: true, misfit: needsHighest },
  );
}

/**
 * Makes a two-station rule from a pure function of the ready lengths that each queue can have. A station
 * sends when it has a job and its ready length is at or above the threshold.
 *
 * @example
 * // Send only from the highest length that either queue can have.
 * supportRule(([first, second]) => Math.max(first.highest, second.highest));
 */
export function supportRule(choose: (supports: Pair<Support>, model: Model) => Thresholds): Rule {
  return ruleOnSupports(choose);
}
