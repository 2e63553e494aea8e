// The built-in rules that a long-run answer must not lose to. Each number in their names is raised
// for as long as that lowers the cost.
import { planNodeOf, type Plan } from '../../exact/solver/plan.js';
import { perStation, STATIONS, type Model } from '../../model/types.js';

export interface Candidate {
  /** As `--policy` takes it, where it has one. */
  readonly name?: string;
  readonly plan: Plan;
  /** Set where the chain may have no end, so that little is spent on finding that out. */
  readonly maxStates?: number;
}

/** Gives a rule, and takes its cost: `Infinity` where it has none. */
export type Trials<Result = unknown> = Generator<Candidate, Result, number>;

interface Priced {
  readonly rule: Candidate;
  readonly cost: number;
}

export const SIGNALING: Candidate = { name: 'signaling', plan: { start: 'signaling', nodes: [] } };

const FROM_TWO = [2, 3, 4, 5, 6, 8, 10, 13, 16, 20];
const NUMBERS = { 'at-least': FROM_TWO, periodic: FROM_TWO, cooldown: [1, 2, 3, 4, 5, 6] };

/** While `signaling` must wait, its supports widen, and without buffers they do so without end. */
const WAITING_STATES = 40_000;
const LARGE_BUFFER = 40;

export function thresholdRule(threshold: number): Candidate {
  return {
    name: threshold === Infinity ? 'never' : `threshold:${threshold}`,
    plan: { start: 0, nodes: [planNodeOf([threshold, threshold], [0, 0, 0, 0])] },
  };
}

/** Tries `rules` in turn, until one is no better than the best before it. */
function* bestOf(rules: readonly Candidate[], best: Priced): Trials<Priced> {
  for (const rule of rules) {
    const cost = yield rule;
    if (!(cost < best.cost)) break;
    best = { rule, cost };
  }
  return best;
}

function* bestUnder(modifier: keyof typeof NUMBERS, best: Priced): Trials<Priced> {
  const { name, plan } = best.rule;
  const rules = NUMBERS[modifier].map((number) => ({
    name: `${name}+${modifier}:${number}`,
    plan: { ...plan, modifiers: [...(plan.modifiers ?? []), `${modifier}:${number}`] },
    ...(plan.start === 'signaling' && modifier !== 'at-least' && { maxStates: WAITING_STATES }),
  }));
  return best.cost < Infinity ? yield* bestOf(rules, best) : best;
}

/**
 * One station sends, and the other's buffer overflows. That can halve the cost of an overloaded
 * system, and the search for graphs would not see to the end of a large buffer.
 */
function* oneSided({ capacity }: Model): Trials<void> {
  for (const sender of STATIONS) {
    if (capacity[1 - sender] <= LARGE_BUFFER || capacity[1 - sender] === Infinity) continue;
    const rules = [1, ...FROM_TWO].map((threshold) => {
      const thresholds = perStation((station) => (station === sender ? threshold : Infinity));
      return { plan: { start: 0, nodes: [planNodeOf(thresholds, [0, 0, 0, 0])] } };
    });
    yield* bestOf(rules, { rule: rules[0], cost: Infinity });
  }
}

/** The rules of one node. It gives the best with equal thresholds. */
export function* bestThreshold(model: Model): Trials<Priced> {
  const two = thresholdRule(2);
  const second = { rule: two, cost: yield two };
  yield thresholdRule(Infinity);
  yield* oneSided(model);
  const best = yield* bestOf(FROM_TWO.slice(1).map(thresholdRule), second);
  return best === second ? yield* bestOf([thresholdRule(1)], second) : best;
}

export function* simpleRules(model: Model, signalingCost: number): Trials<void> {
  const signaling = yield* bestUnder('at-least', { rule: SIGNALING, cost: signalingCost });
  const threshold = yield* bestThreshold(model);
  for (const best of [threshold, signaling])
    yield* bestUnder('cooldown', yield* bestUnder('periodic', best));
}
