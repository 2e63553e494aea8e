import { slotCost } from '../../../model/cost.js';
import { count, LimitError } from '../../../model/errors.js';
import { contains, type Support } from '../../../model/support.js';
import {
  actionCode,
  ACTIONS,
  STATIONS,
  type Bit,
  type Model,
  type Pair,
} from '../../../model/types.js';
import { supportsKey, type Supports } from '../../../policies/common-knowledge.js';
import { midpoint } from '../../../policies/signaling.js';
import { SupportState } from '../../../policies/support-rule.js';
import { Induction, type ReadyValue } from '../../centralized/backward.js';
import { Grid, type Table } from '../../centralized/grid.js';
import { atStart } from '../../centralized/horizon-optimum.js';
import { horizonBounds } from '../bound/horizon.js';
import { Branches } from '../bound/two-slots.js';
import type { Meter } from './meter.js';
import { canOccur, sendingFrom, STATELESS, type Fallback } from '../plan.js';

const MAX_HORIZON = 1000;
/** Pairs of lengths, summed over the slots. An unlimited start near 0 reaches it at about 200 slots. */
const MAX_CELLS = 12_000_000;

function boxAround([first, second]: Pair<Support>): Grid {
  return new Grid([first.lowest, second.lowest], [first.highest, second.highest]);
}

/** The exact cost to go, by slot and lengths, of the search bound's problem and of the simple rules. */
export class ValueTables {
  /** `relaxed[t]` is the bound from the opening of slot `t`; null at the horizon. `relax` fills it. */
  readonly relaxed: (Table | null)[];
  /** The bound from the start, once `relax` has ended. */
  relaxedCost: number | null = null;
  /** The centralized optimum. */
  readonly centralized: number;
  /** What slot 0 costs before its decision, whatever the policy. */
  readonly beforeFirstDecision: number = 0;
  /** The rounding that costs of both signs can leave in a sum. It is 0 where none is negative. */
  readonly cancellation: number = 0;
  readonly induction: Induction;
  readonly #stateless: Record<keyof typeof STATELESS, (Table | null)[]>;
  readonly #supportStates = new Map<string, SupportState>();
  readonly #signaling = new Map<string, Table[]>();
  readonly #branches: Branches;
  readonly #meter: Meter;

  constructor(
    readonly model: Model,
    readonly horizon: number,
    meter: Meter,
  ) {
    this.induction = new Induction(model);
    this.#branches = new Branches(model);
    this.#meter = meter;
    let cells = 0;
    for (let t = 0; t < horizon; t++) {
      cells += this.induction.reach(t, 'opening').size;
      if (cells > MAX_CELLS || t === MAX_HORIZON) {
        throw new LimitError(
          t === 0
            ? 'initial: the priors are too wide for solve. Narrow them.'
            : `horizon: solve takes at most ${count(t)} slots from this start. Shorten the horizon, or use compare.`,
          t === 0 ? 'initial' : 'horizon',
        );
      }
    }
    meter.bytes += 3 * 8 * cells;
    this.centralized = this.#atStart(
      this.#backward((t, next) => this.induction.bestValue(t, next)),
    );
    this.relaxed = new Array<Table | null>(horizon + 1).fill(null);
    for (const station of horizon > 0 ? STATIONS : []) {
      const { lengths, probabilities } = model.initial[station];
      for (const [i, length] of lengths.entries())
        this.beforeFirstDecision += probabilities[i] * this.priceAt(0, station, length);
      for (let t = 0; t < horizon; t++) {
        const { low, high } = this.induction.reach(t, 'opening');
        let least = 0;
        for (let length = low[station]; length <= high[station]; length++)
          least = Math.min(least, this.priceAt(t, station, length));
        this.cancellation -= 1e-12 * least;
      }
    }
    const tablesOf = (threshold: number): (Table | null)[] =>
      this.#backward((t, next) => this.#statelessValue(threshold, t, next));
    this.#stateless = {
      never: tablesOf(STATELESS.never),
      'threshold:2': tablesOf(STATELESS['threshold:2']),
    };
  }

  /** Fills `relaxed`, and pauses after each slot. */
  *relax(): Generator<void, void> {
    let t = this.horizon;
    for (const table of horizonBounds(this.induction, this.#branches, t, this.priceAt.bind(this))) {
      this.relaxed[--t] = table;
      yield;
    }
    this.relaxedCost = this.#atStart(this.relaxed);
  }

  statelessCost(rule: keyof typeof STATELESS): number {
    return this.#atStart(this.#stateless[rule]);
  }

  /** What `station` costs in slot `t` before the decision, if it opens with `length` jobs. */
  priceAt(t: number, station: Bit, length: number): number {
    const { model } = this;
    if (t === this.horizon) return 0;
    return slotCost(
      model,
      t,
      model.cost(length, t),
      0,
      this.#branches.lawAt(station, length).losses,
    );
  }

  /** The cost to go of `rule` from the decision of slot `t`. For `signaling` it may throw `Pause`. */
  readyValue(rule: Fallback, t: number, known: Pair<Supports>): ReadyValue {
    if (rule !== 'signaling')
      return this.#statelessValue(STATELESS[rule], t, this.#stateless[rule][t + 1]);
    const key = supportsKey(known);
    let state = this.#supportStates.get(key);
    if (!state) {
      state = new SupportState(known, this.model, midpoint, this.#supportStates, key);
      this.#supportStates.set(key, state);
      this.#meter.bytes += 1000;
    }
    return this.#signalingValue(state, t);
  }

  #atStart([first]: readonly (Table | null)[]): number {
    return first ? atStart(this.model, first) : 0;
  }

  #backward(readyValue: (t: number, next: Table | null) => ReadyValue): (Table | null)[] {
    const tables = new Array<Table | null>(this.horizon + 1).fill(null);
    for (let t = this.horizon - 1; t >= 0; t--)
      tables[t] = this.induction.step(t, readyValue(t, tables[t + 1]));
    return tables;
  }

  #statelessValue(threshold: number, t: number, next: Table | null): ReadyValue {
    return (ready0, ready1) =>
      this.induction.actionValue(
        t,
        next,
        ready0,
        ready1,
        actionCode(Number(ready0 >= threshold), Number(ready1 >= threshold)),
      );
  }

  #signalingValue(state: SupportState, t: number): ReadyValue {
    const { known, thresholds } = state;
    const after = ACTIONS.map((sent) => {
      const possible = canOccur(known, thresholds.map(sendingFrom), sent);
      return possible && t + 1 < this.horizon
        ? this.#signalingTable(state.next(sent, this.model), t + 1)
        : null;
    });
    return (ready0, ready1) => {
      if (!contains(known[0].ready.runs, ready0) || !contains(known[1].ready.runs, ready1))
        return 0;
      const actions = actionCode(Number(ready0 >= thresholds[0]), Number(ready1 >= thresholds[1]));
      return this.induction.actionValue(t, after[actions], ready0, ready1, actions);
    };
  }

  /** Tables for `signaling` depend on the supports too, so each is made when first needed. */
  #signalingTable(state: SupportState, t: number): Table {
    let bySlot = this.#signaling.get(state.key);
    if (!bySlot) {
      this.#signaling.set(state.key, (bySlot = new Array<Table>(this.horizon)));
      this.#meter.bytes += 1000 + 8 * this.horizon;
    }
    if (bySlot[t]) return bySlot[t];
    const [first, second] = state.known;
    const readyValue = this.#signalingValue(state, t);
    bySlot[t] = this.induction.openingValues(
      t,
      boxAround([first.queue, second.queue]),
      boxAround([first.ready, second.ready]),
      readyValue,
    );
    this.#meter.addTable(600 + 8 * bySlot[t].values.length);
    return bySlot[t];
  }
}
