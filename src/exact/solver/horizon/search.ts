// The common-information dynamic program, searched best-first (AO*) between true bounds.
import { slotCost } from '../../../model/cost.js';
import { afterActions, cut } from '../../../model/dynamics.js';
import { forEachPair } from '../../../model/pmf.js';
import { ACTIONS, perStation, type Bit, type Pair } from '../../../model/types.js';
import { knowledgeAtStart } from '../../../policies/common-knowledge.js';
import type { ReadyValue } from '../../centralized/backward.js';
import { Marginals, type Marginal, type Split } from './marginals.js';
import type { Meter } from './meter.js';
import { SearchNode, type Choice } from './node.js';
import { FALLBACKS, type Fallback } from '../plan.js';
import type { ValueTables } from './value-tables.js';

/** The most choices that one node may have, and the most work that bounding them may take. */
const MAX_CHOICES = 2 ** 18;
const MAX_EXPANSION = 200_000_000;

/** Marginal ids stay below this, so that two fit in one number. */
const ID_SPAN = 2 ** 26;

export class Search {
  nodes = 0;
  /** Set when the search has met a node with too many choices. */
  tooWide = false;

  readonly #tables: ValueTables;
  readonly #meter: Meter;
  readonly #marginals: Pair<Marginals>;
  readonly #bySlot: Map<number, SearchNode>[];

  constructor(tables: ValueTables, allRules: boolean, meter: Meter) {
    this.#tables = tables;
    this.#meter = meter;
    this.#marginals = perStation(
      (station) => new Marginals(tables.model, station, allRules, meter),
    );
    this.#bySlot = Array.from({ length: tables.horizon }, () => new Map<number, SearchNode>());
  }

  /** The node of slot 0. Like `descend`, it may throw `Pause`, and can then be called again. */
  root(): SearchNode {
    const known = knowledgeAtStart(this.#tables.model);
    return this.#node(0, this.#marginals[0].of(known[0]), this.#marginals[1].of(known[1]));
  }

  /**
   * One step of the search: follows the most promising choice, and in it the child with the
   * largest chance times gap, down to a choice that has no children yet. Gives it children, and
   * carries the new bounds back up.
   */
  descend(root: SearchNode): void {
    const path: SearchNode[] = [];
    for (let node: SearchNode | null = root; node;) {
      path.push(node);
      if (!node.untried && !this.#expand(node)) break;
      const choice = node.refresh();
      if (node.gap === 0) break;
      if (!choice) {
        this.#tryNext(node);
        break;
      }
      const child = this.#widestChild(choice);
      if (!child) node.lower = node.upper; // only rounding was left
      node = child;
    }
    for (const node of path.reverse()) node.refresh();
  }

  #widestChild({ children, chances }: Choice): SearchNode | null {
    let widest: SearchNode | null = null;
    let width = 0;
    for (let actions = 0; actions < 4; actions++) {
      const weighted = chances[actions] * (children[actions]?.gap ?? 0);
      if (weighted > width) [widest, width] = [children[actions], weighted];
    }
    return widest;
  }

  #node(t: number, first: Marginal, second: Marginal): SearchNode {
    const key = first.id * ID_SPAN + second.id;
    const existing = this.#bySlot[t].get(key);
    if (existing) return existing;

    const tables = this.#tables;
    const expect = (value: ReadyValue): number => {
      let sum = 0;
      forEachPair(
        [first.known.belief, second.known.belief],
        (ready0, ready1, chance) => (sum += chance * value(ready0, ready1)),
      );
      return sum;
    };
    const bound = expect(tables.induction.bestValue(t, tables.relaxed[t + 1]));
    let [fallback, cost]: [Fallback, number] = ['never', Infinity];
    for (const rule of FALLBACKS) {
      const value = expect(tables.readyValue(rule, t, [first.known, second.known]));
      if (value < cost) [fallback, cost] = [rule, value];
      // In the paper's model `signaling` gets here for all supports within two adjacent lengths.
      if (cost <= bound + 1e-13 * Math.abs(cost)) break;
    }
    const node = new SearchNode(t, first, second, bound, fallback, cost, tables.cancellation);
    this.#bySlot[t].set(key, node);
    this.nodes++;
    this.#meter.bytes += 260;
    return node;
  }

  /** Bounds every choice by what it costs if both opening lengths are known from then on. */
  #expand(node: SearchNode): boolean {
    const { t, first, second } = node;
    const [belief0, belief1] = [first.known.belief, second.known.belief];
    const [rows, columns] = [belief0.lengths.length, belief1.lengths.length];
    const [count0, count1] = [
      this.#marginals[0].countSplits(first),
      this.#marginals[1].countSplits(second),
    ];
    if (count0 * count1 > MAX_CHOICES || count0 * columns * (rows + count1) > MAX_EXPANSION) {
      this.tooWide = true;
      return false;
    }

    const { induction, relaxed } = this.#tables;
    const weighted: number[] = [];
    forEachPair([belief0, belief1], (ready0, ready1, chance) => {
      for (let actions = 0; actions < 4; actions++) {
        const allowed = (actions & 1) <= ready0 && actions >> 1 <= ready1;
        weighted.push(
          allowed ? chance * induction.actionValue(t, relaxed[t + 1], ready0, ready1, actions) : 0,
        );
      }
    });

    const candidates: [bound: number, index: number][] = [];
    const byColumn = new Array<number>(2 * columns); // station 1 keeps, or sends, at each length
    const splits1 = this.#marginals[1].splitsOf(second);
    this.#marginals[0].splitsOf(first).forEach((split0, index0) => {
      byColumn.fill(0);
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < columns; j++) {
          const at = 4 * (i * columns + j) + split0.actions[i];
          byColumn[2 * j] += weighted[at];
          byColumn[2 * j + 1] += weighted[at + 2];
        }
      }
      splits1.forEach((split1, index1) => {
        let bound = 0;
        for (let j = 0; j < columns; j++) bound += byColumn[2 * j + split1.actions[j]];
        if (bound < node.upper - node.slack) candidates.push([bound, index0 * count1 + index1]);
      });
    });
    node.untried = candidates.sort((a, b) => b[0] - a[0] || b[1] - a[1]).flat();
    node.open = [];
    this.#meter.bytes += 250 + 24 * candidates.length;
    return true;
  }

  /** Gives the most promising untried choice its children. */
  #tryNext(node: SearchNode): void {
    const { t, first, second, untried, open } = node;
    if (!untried?.length || !open) return;
    const [marginals0, marginals1] = this.#marginals;
    const splits1 = marginals1.splitsOf(second);
    const index = untried[untried.length - 1];
    const splits = [
      marginals0.splitsOf(first)[Math.floor(index / splits1.length)],
      splits1[index % splits1.length],
    ] as const;
    const chances = ACTIONS.map((sent) => splits[0].chances[sent[0]] * splits[1].chances[sent[1]]);
    const children = ACTIONS.map((sent, actions) =>
      chances[actions] > 0 && t + 1 < this.#tables.horizon
        ? this.#node(
            t + 1,
            marginals0.after(first, splits[0], sent),
            marginals1.after(second, splits[1], sent),
          )
        : null,
    );
    const cost =
      this.#costToNextDecision(t, 0, first, splits) +
      this.#costToNextDecision(t, 1, second, splits);
    open.push({ splits, cost, bound: node.untriedBound, chances, children });
    untried.length -= 2;
    this.#meter.bytes += 400;
  }

  /** One station's part. It is summed term by term: a difference of large values would lose it. */
  #costToNextDecision(t: number, station: Bit, { known }: Marginal, splits: Pair<Split>): number {
    const tables = this.#tables;
    const { lengths, probabilities } = known.belief;
    let cost = 0;
    for (let received = 0; received < 2; received++) {
      const chance = splits[1 - station].chances[received];
      for (let i = 0; chance > 0 && i < lengths.length; i++) {
        const sent = splits[station].actions[i];
        const moved = afterActions(lengths[i], sent, received);
        const queue = cut(moved, tables.model.capacity[station]);
        const paid = slotCost(tables.model, t, 0, sent, moved - queue);
        cost += chance * probabilities[i] * (paid + tables.priceAt(t + 1, station, queue));
      }
    }
    return cost;
  }
}
