import { Budget } from '../../exact/budget.js';
import { exactCost, unstableCost } from '../../exact/exact-cost.js';
import { lowerBoundOf } from '../../exact/lower-bound.js';
import { longRunBounds } from '../../exact/solver/bound/long-run.js';
import { searchGraphs, type Found } from '../../exact/solver/graph/search.js';
import { atMost, PROVED } from '../../exact/solver/order.js';
import { planNodeOf, type Plan } from '../../exact/solver/plan.js';
import { priceNowAndThen, SolverBudget, Turns } from '../../exact/solver/schedule.js';
import type {
  GraphNode,
  Solution,
  Solver,
  SolverLimits,
  SolveStatus,
} from '../../exact/solver/solution.js';
import { instability } from '../../exact/stability.js';
import { LimitError } from '../../model/errors.js';
import type { Setup } from '../../model/scenario.js';
import { perStation } from '../../model/types.js';
import { policyOfPlan } from './plan-policy.js';
import {
  bestThreshold,
  SIGNALING,
  simpleRules,
  thresholdRule,
  type Candidate,
  type Trials,
} from './simple-rules.js';

/** No policy has a long-run cost. */
export class UnstableError extends LimitError {
  constructor(readonly advice: string) {
    super(`unstable: ${advice}`, 'arrival');
  }
}

interface Answer {
  readonly plan: Plan;
  readonly name?: string;
  readonly cost: number;
  readonly error: number;
  readonly shares: ReadonlyMap<unknown, number>;
}

/** However near the deadline, the simple rules get until this many milliseconds from the start. */
const SIMPLE_RULES_TIME = 3000;
/** One rule may take this share of the time. An unstable one would take all of it. */
const ONE_RULES_SHARE = 0.1;
export const MAX_NODES = 200;
/** The share of the cost that a node must save: by default, and where the user limits their number. */
const NODE_PRICE = { free: 1e-5, limited: 1e-6 };
const BOUND_CELLS = { least: 400, most: 50_000, bytesEach: 5000 };

/** The search without a horizon. The simple rules, the bound and the graphs take turns. */
export class LongRunSolver implements Solver {
  readonly #setup: Setup;
  readonly #limits: SolverLimits;
  readonly #turns: Turns;
  readonly #centralized: { cost: number; error: number };
  readonly #signalingCost: number;
  /** The deadline for the simple rules, and the rest of their trials. */
  readonly #simpleLimits: SolverLimits;
  readonly #simple: Iterator<void>;
  #simpleDone = false;
  #relaxed = -Infinity;
  #best: Answer | null = null;
  #memoryFull = false;

  constructor(setup: Setup, maxNodes: number | null, limits: SolverLimits) {
    const { model } = setup;
    const reason = instability(model, null);
    if (reason) throw new UnstableError(unstableCost(reason).advice);
    this.#setup = setup;
    this.#limits = limits;
    this.#turns = new Turns(limits.now);

    const signaling = this.#answerOf(SIGNALING, new Budget());
    this.#signalingCost = signaling?.cost ?? Infinity;
    if (maxNodes === null) this.#best = signaling;
    const centralized = lowerBoundOf(setup, new Budget());
    this.#centralized = centralized.cost === null ? { cost: -Infinity, error: 0 } : centralized;

    this.#simpleLimits = {
      ...limits,
      deadline: Math.max(limits.deadline, limits.now() + SIMPLE_RULES_TIME),
    };
    this.#simple = this.#trySimpleRules(
      maxNodes === null ? simpleRules(model, this.#signalingCost) : bestThreshold(model),
    );
    this.#turns.add(this.#simple, 2);
    this.#turns.add(this.#raiseBound(), 3);
    this.#turns.add(this.#tryGraphs(maxNodes), 7);
    while (!this.#best && !this.#simpleDone) this.#simple.next();
    if (!this.#best) {
      throw new LimitError(
        'No simple rule has an exact cost here, so solve has nothing to start from. Lower the load, or set a horizon or a small capacity.',
      );
    }
  }

  get status(): SolveStatus {
    const { cost, error } = this.#best as Answer;
    const truncation = error + this.#centralized.error;
    if (cost - this.#bound <= 2 * PROVED * Math.abs(cost) + 2 * truncation) return 'proved';
    if (this.#turns.done) return this.#memoryFull ? 'memory' : 'size';
    const { now, deadline } = this.#simpleDone ? this.#limits : this.#simpleLimits;
    return now() >= deadline ? 'time' : 'searching';
  }

  step(): void {
    if (this.#limits.now() < this.#limits.deadline) this.#turns.step();
    else this.#simple.next();
  }

  solution(): Solution {
    const { plan, name, cost, error, shares } = this.#best as Answer;
    const allowance = 2 * (error + this.#centralized.error) + this.#cancellation;
    const searchBound = atMost(this.#bound, cost, allowance);
    const graph = plan.nodes.map(({ send, next }, node): GraphNode => ({
      thresholds: perStation((station) => send[station][0]?.[0] ?? null),
      next: next as number[],
      share: shares.get(node) ?? 0,
    }));
    return {
      policy: policyOfPlan(plan),
      plan,
      ...(graph.length > 0 && !plan.modifiers && { graph }),
      ...(name && { name }),
      cost,
      searchBound,
      lowerBound: atMost(this.#centralized.cost, searchBound, allowance),
      signalingCost: this.#signalingCost,
      allRules: false,
      status: this.status,
      nodes: plan.nodes.length,
    };
  }

  get #bound(): number {
    return Math.max(this.#relaxed, this.#centralized.cost);
  }

  /** The rounding that is left where short queues have a negative cost, and longer ones make up for it. */
  get #cancellation(): number {
    const { cost, capacity, discount = 0 } = this.#setup.model;
    const short = Array.from({ length: Math.min(...capacity, 10) + 1 }, (_, length) =>
      cost(length),
    );
    return (PROVED * -Math.min(0, ...short)) / (1 - discount);
  }

  #answerOf({ plan, name }: Candidate, budget: Budget): Answer | null {
    let shares: ReadonlyMap<unknown, number> = new Map();
    const found = exactCost(this.#setup, policyOfPlan(plan), budget, {
      onShares: (byKey) => (shares = byKey),
    });
    return found.cost === null
      ? null
      : { plan, name, cost: found.cost, error: found.error, shares };
  }

  /** Keeps the policy if it is the best so far, and gives its exact cost, or `Infinity` for none. */
  #offer(candidate: Candidate, limits: SolverLimits): number {
    const answer = this.#answerOf(candidate, new SolverBudget(limits, candidate.maxStates));
    if (!answer) return Infinity;
    if (!this.#best || answer.cost < this.#best.cost - PROVED * Math.abs(answer.cost))
      this.#best = answer;
    return answer.cost;
  }

  *#trySimpleRules(trials: Trials): Generator<void, void> {
    const { now } = this.#limits;
    const each = ONE_RULES_SHARE * (this.#simpleLimits.deadline - now());
    for (let trial = trials.next(); !trial.done;) {
      const deadline = this.#best ? Math.min(this.#simpleLimits.deadline, now() + each) : Infinity;
      trial = trials.next(this.#offer(trial.value, { ...this.#limits, deadline }));
      yield;
    }
    this.#simpleDone = true;
  }

  *#raiseBound(): Generator<void, void> {
    const { least, most, bytesEach } = BOUND_CELLS;
    const cells = Math.max(least, Math.min(most, this.#limits.maxBytes / bytesEach));
    for (const bound of longRunBounds(
      this.#setup.model,
      cells,
      () => new SolverBudget(this.#limits),
    )) {
      this.#relaxed = bound;
      yield;
    }
  }

  #offerGraph({ graph, estimate, cramped }: Found, limits: SolverLimits): boolean {
    this.#memoryFull ||= cramped;
    if (estimate > (this.#best as Answer).cost) return true;
    const nodes = graph.nodes.map(({ thresholds, next }) => planNodeOf(thresholds, next));
    const [first, second] = graph.nodes[0].thresholds;
    const simple = nodes.length === 1 && first === second;
    return (
      this.#offer(simple ? thresholdRule(first) : { plan: { start: 0, nodes } }, limits) < Infinity
    );
  }

  /** A search that ends in a graph with no exact cost is followed by one for smaller graphs. */
  *#tryGraphs(maxNodes: number | null): Generator<void, void> {
    const { maxBytes } = this.#limits;
    const nodePrice = maxNodes === null ? NODE_PRICE.free : NODE_PRICE.limited;
    for (let most = maxNodes ?? MAX_NODES; most > 0;) {
      const search = searchGraphs(this.#setup.model, { maxNodes: most, nodePrice, maxBytes });
      const unpriced = yield* priceNowAndThen(search, this.#offerGraph.bind(this), this.#limits);
      most = unpriced ? unpriced.graph.nodes.length >> 1 : 0;
    }
  }
}
