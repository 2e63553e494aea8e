// The built-in rules that a long-run answer must not lose to. Each number in their names is raised
// for as long as that lowers the cost.
import { planNodeOf, type Plan } from '../../exact/solver/plan.js';

export interface SimpleRule {
  readonly name: string;
  readonly plan: Plan;
}

/** Gives a rule, and takes its cost: `Infinity` where it has none. */
type Trials<Result> = Generator<SimpleRule, Result, number>;

interface Priced {
  readonly rule: SimpleRule;
  readonly cost: number;
}

export const SIGNALING: SimpleRule = { name: 'signaling', plan: { start: 'signaling', nodes: [] } };

const NUMBERS = [1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20];

/** Each modifier, with the numbers to try. */
const MODIFIERS: readonly (readonly [word: string, numbers: readonly number[]])[] = [
  ['at-least', NUMBERS.slice(1)],
  ['periodic', NUMBERS.slice(1)],
  ['cooldown', NUMBERS.slice(0, 6)],
];

function thresholdRule(threshold: number): SimpleRule {
  return {
    name: threshold === Infinity ? 'never' : `threshold:${threshold}`,
    plan: { start: 0, nodes: [planNodeOf([threshold, threshold], [0, 0, 0, 0])] },
  };
}

function modified({ name, plan }: SimpleRule, term: string): SimpleRule {
  return {
    name: `${name}+${term}`,
    plan: { ...plan, modifiers: [...(plan.modifiers ?? []), term] },
  };
}

/** Tries `rules` in turn, until one is no better than the best before it. */
function* bestOf(rules: readonly SimpleRule[], best: Priced): Trials<Priced> {
  for (const rule of rules) {
    const cost = yield rule;
    if (!(cost < best.cost)) break;
    best = { rule, cost };
  }
  return best;
}

function* bestModified(best: Priced, modifiers: typeof MODIFIERS): Trials<void> {
  if (best.cost === Infinity) return;
  const [[word, numbers], ...others] = modifiers;
  const rules = numbers.map((number) => modified(best.rule, `${word}:${number}`));
  const next = yield* bestOf(rules, best);
  if (others.length > 0) yield* bestModified(next, others);
}

export function* bestThreshold(): Trials<Priced> {
  const rules = NUMBERS.map(thresholdRule);
  const second = { rule: rules[1], cost: yield rules[1] };
  const best = yield* bestOf(rules.slice(2), second);
  yield thresholdRule(Infinity);
  return best === second ? yield* bestOf([rules[0]], second) : best;
}

export function* simpleRules(signalingCost: number): Trials<void> {
  const threshold = yield* bestThreshold();
  const signaling = bestModified({ rule: SIGNALING, cost: signalingCost }, MODIFIERS);
  const thresholds = bestModified(threshold, MODIFIERS.slice(1));
  for (const trials of signalingCost <= threshold.cost
    ? [signaling, thresholds]
    : [thresholds, signaling])
    yield* trials;
}
