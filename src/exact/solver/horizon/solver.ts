import { LimitError } from '../../../model/errors.js';
import type { Setup } from '../../../model/scenario.js';
import { signaling } from '../../../policies/signaling.js';
import type { Rule } from '../../../policies/rule.js';
import { Budget } from '../../budget.js';
import { exactCost } from '../../exact-cost.js';
import { atMost, PROVED } from '../order.js';
import { planRule, type Fallback, type Plan } from '../plan.js';
import { priceNowAndThen, SolverBudget, Turns } from '../schedule.js';
import type { Solution, Solver, SolverLimits, SolveStatus } from '../solution.js';
import { extractPlan } from './extract.js';
import { searchLayers } from './layers.js';
import { Meter, Pause } from './meter.js';
import type { SearchNode } from './node.js';
import { Search } from './search.js';
import { ValueTables } from './value-tables.js';

interface Priced {
  readonly plan: Plan;
  readonly cost: number;
}

/** The search for a proof gets this many milliseconds to itself, which is all that most need. */
const HEAD_START = 150;
/** Below this relative gap, a proof is nearer than a better policy by layers. */
const NEARLY_PROVED = 1e-4;
/** The share of the memory that the layers may take. */
const LAYERS_SHARE = 0.2;

/** The search over a horizon. One part works towards a proof, and one finds good policies fast. */
export class HorizonSolver implements Solver {
  readonly #setup: Setup;
  readonly #allRules: boolean;
  readonly #limits: SolverLimits;
  readonly #meter: Meter;
  readonly #tables: ValueTables;
  readonly #search: Search;
  readonly #turns: Turns;
  readonly #signalingCost: number;
  /** The best simple rule, which is the answer until the search has a better one. */
  readonly #simple: Priced;
  #layered: Priced | null = null;
  #root: SearchNode | null = null;

  constructor(setup: Setup, horizon: number, allRules: boolean, limits: SolverLimits) {
    this.#setup = setup;
    this.#allRules = allRules;
    this.#limits = limits;
    this.#meter = new Meter((1 - LAYERS_SHARE) * limits.maxBytes);
    const tables = (this.#tables = new ValueTables(setup.model, horizon, this.#meter));
    this.#search = new Search(tables, allRules, this.#meter);

    this.#signalingCost = this.#costOf(signaling(), new Budget());
    const simple: [Fallback, number][] = [
      ['signaling', this.#signalingCost],
      ['never', tables.statelessCost('never')],
      ['threshold:2', tables.statelessCost('threshold:2')],
    ];
    const [start, cost] = simple.reduce((best, other) =>
      other[1] < best[1] - 1e-12 * Math.abs(best[1]) ? other : best,
    );
    this.#simple = { plan: { start, nodes: [] }, cost };

    this.#turns = new Turns(limits.now);
    this.#turns.add(this.#prove(), 1);
  }

  get status(): SolveStatus {
    if (this.#gapWithin(PROVED)) return 'proved';
    if (this.#turns.done) return this.#meter.full ? 'memory' : 'size';
    return this.#limits.now() >= this.#limits.deadline ? 'time' : 'searching';
  }

  step(): void {
    this.#turns.step();
  }

  solution(): Solution {
    let best = this.#simple;
    if (this.#root) {
      const { plan, cost } = extractPlan(this.#root);
      const total = this.#tables.beforeFirstDecision + cost;
      if (plan.nodes.length > 0 && total < best.cost) best = { plan, cost: total };
    }
    if (this.#layered && this.#layered.cost < best.cost - 2 * PROVED * Math.abs(best.cost))
      best = this.#layered;
    const { centralized, cancellation } = this.#tables;
    const searchBound = atMost(this.#bound, best.cost, cancellation);
    return {
      policy: planRule(best.plan),
      ...best,
      searchBound,
      lowerBound: atMost(centralized, searchBound, cancellation),
      signalingCost: this.#signalingCost,
      allRules: this.#allRules,
      status: this.status,
      nodes: this.#search.nodes,
    };
  }

  get #bound(): number {
    const { centralized, relaxedCost, beforeFirstDecision } = this.#tables;
    return Math.max(
      relaxedCost ?? centralized,
      beforeFirstDecision + (this.#root?.lower ?? -Infinity),
    );
  }

  /** Whether the proof's own policy is within `share` of its cost from the bound. */
  #gapWithin(share: number): boolean {
    if (this.#root?.gap === 0) return true;
    const found = this.#tables.beforeFirstDecision + (this.#root?.upper ?? Infinity);
    const cost = Math.min(found, this.#simple.cost);
    return cost - this.#bound <= share * Math.abs(cost);
  }

  #costOf(rule: Rule, budget: Budget): number {
    return exactCost(this.#setup, rule, budget).cost as number;
  }

  *#prove(): Generator<void, void> {
    if (!this.#meter.full) yield* this.#tables.relax();
    this.#turns.add(this.#improveByLayers(), 2, HEAD_START);
    while (!this.#meter.full && !this.#search.tooWide) {
      try {
        if (this.#root) this.#search.descend(this.#root);
        else this.#root = this.#search.root();
      } catch (error) {
        if (!(error instanceof Pause)) throw error;
      }
      yield;
    }
  }

  *#improveByLayers(): Generator<void, void> {
    const { model, horizon } = this.#tables;
    const plans = searchLayers(model, horizon, LAYERS_SHARE * this.#limits.maxBytes);
    const work = priceNowAndThen(plans, this.#offer.bind(this), this.#limits);
    while (!this.#gapWithin(NEARLY_PROVED) && !work.next().done) yield;
  }

  /** Gives false for a plan too large to have an exact cost. */
  #offer(plan: Plan, limits: SolverLimits): boolean {
    try {
      const cost = this.#costOf(planRule(plan), new SolverBudget(limits));
      if (cost < (this.#layered?.cost ?? Infinity)) this.#layered = { plan, cost };
      return true;
    } catch (error) {
      if (error instanceof LimitError) return false;
      throw error;
    }
  }
}
