import { refuse } from '../model/checks.js';
import { messageOf, show } from '../model/errors.js';
import { movesOf } from '../model/events.js';
import { generator, initialLength } from '../model/random.js';
import { toModel, type Scenario } from '../model/scenario.js';
import { stationsOf, type Model } from '../model/types.js';
import { bind, isPurePolicy, type PurePolicy } from '../policies/bound.js';
import type { Rule } from '../policies/rule.js';
import type { ChainPolicy } from './chain/automaton.js';
import { drawMove, Path } from './chain/path.js';
import { Examiner } from './examiner.js';
import { impurityOf } from './purity.js';

export interface RuleProblem {
  readonly kind: 'impure' | 'key' | 'empty-send' | 'error';
  /** The slot of the trial run in which it showed. */
  readonly slot: number;
  readonly message: string;
}

/** With two stations. With more there are fewer runs, and then shorter ones. */
const RUNS = 40;
const SLOTS = 300;

/** The purity trial of `evaluate`, this many times over. */
const THOROUGHNESS = 4;

/** The examined policy, whose state is a pair: the true one, and the one that merging leads to. */
function examined(examiner: Examiner): ChainPolicy & { start(): [unknown, unknown] } {
  const { bound } = examiner;
  const { observe } = bound;
  const both = (name: string, pair: unknown, step: (state: unknown) => unknown): unknown => {
    const [state, standIn] = pair as unknown[];
    return [examiner.step(name, state, () => step(state)), examiner.standIn(step(standIn))];
  };
  return {
    ...bound,
    start() {
      const state = examiner.twice('start', () => bound.start());
      return [state, examiner.standIn(state)];
    },
    observe:
      observe && ((pair, ...seen) => both('observe', pair, (state) => observe(state, ...seen))),
    choices: (pair, ready) => bound.choices((pair as unknown[])[0], ready),
    next: (pair, to) => both('next', pair, (state) => bound.next(state, to)),
  };
}

function problemsOf(policy: PurePolicy<number>, model: Model<number>): RuleProblem[] {
  const bound = bind(policy, model);
  const problems = new Map<RuleProblem['kind'], RuleProblem>();
  let t = 0;
  const report = (kind: RuleProblem['kind'], message: string): void => {
    if (!problems.has(kind)) problems.set(kind, { kind, slot: t, message });
  };
  const examiner = new Examiner(policy, bound, model.service, report);
  const runs = (2 * RUNS) / stationsOf(model);
  const slots = Math.min(model.horizon ?? SLOTS, Math.ceil(SLOTS * Math.min(runs, 1)));

  function trial(seed: number): void {
    const random = generator(seed, 'arrivals', 0);
    examiner.near = model.service.map((_, station) => initialLength(model, seed, station));
    const questioned = examined(examiner);
    const path = new Path(model, questioned, questioned.start(), examiner.near, random);
    examiner.near = path.queues;
    for (; t < slots && !problems.has('impure'); t++) {
      path.decide((station) => drawMove(movesOf(model, station), random()));
      const [state, standIn] = path.state as unknown[];
      examiner.checkPromises(state, path.to);
      if (problems.has('impure') || !examiner.actsAlike(state, standIn) || t === slots - 1) return;
      path.close();
    }
  }

  for (let seed = 0; seed < runs; seed++) {
    try {
      t = 0;
      trial(seed);
    } catch (error) {
      report('error', messageOf(error));
    }
  }
  const impurity = problems.has('impure') ? null : impurityOf(bound, model, THOROUGHNESS);
  if (impurity) problems.set('impure', { kind: 'impure', ...impurity });
  return [...problems.values()];
}

/**
 * Looks for the mistakes that would make a rule's exact cost differ from its simulated one: a
 * function that is not pure, a key that merges different states, a send from an empty queue.
 * It takes modified and private rules too, and a list with one rule for each station.
 * It follows seeded trial runs, so an empty list is evidence, not proof.
 *
 * @returns The first problem of each kind.
 */
export function checkRule<State>(rule: Rule<State>, scenario: Scenario): RuleProblem[];
export function checkRule(rule: PurePolicy<number>, scenario: Scenario<number>): RuleProblem[];
export function checkRule<State>(rule: Rule<State>, scenario: Scenario): RuleProblem[];
export function checkRule(rule: PurePolicy<number>, scenario: Scenario<number>): RuleProblem[] {
  if (!isPurePolicy(rule))
    refuse('rule', `${show(rule)} is not a rule. Give an object with start, sends and next.`);
  return problemsOf(rule, toModel(scenario));
}
