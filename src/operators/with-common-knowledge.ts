import { defer, map, type OperatorFunction } from 'rxjs';
import { actionsOf, KEEP } from '../model/actions.js';
import { refuse } from '../model/checks.js';
import { blame } from '../model/errors.js';
import { chanceAt, type Prescription } from '../model/prescription.js';
import { toModel, type Scenario } from '../model/scenario.js';
import { holds, type Support } from '../model/support.js';
import {
  eachStation,
  type Bit,
  type Model,
  type PerStation,
  type SlotRecord,
} from '../model/types.js';
import {
  knowledgeAfter,
  knowledgeAtStart,
  listedLengths,
  type Belief,
} from '../policies/common-knowledge.js';
import { checkFit } from '../policies/fit.js';
import {
  beliefBroken,
  isRule,
  prescriptionOf,
  type GeneralRule,
  type Rule,
} from '../policies/rule.js';
import { traitsOf, type Range } from '../policies/traits.js';

/** What all stations knew in a slot, from the model and the actions before it. */
export interface CommonKnowledge<out N extends number = 2> {
  /** The lengths that each queue could have when the slot opened. */
  readonly queueSupports: PerStation<Support, N>;
  /** The ready lengths that each queue could have. */
  readonly supports: PerStation<Support, N>;
  /** The distribution of each ready length. */
  readonly beliefs: PerStation<Belief, N>;
  /** The shortest ready length at which each station might send; `Infinity` where there is none. */
  readonly thresholds: PerStation<number, N>;
  /** Only for a rule that decides on ranges: those of the ready lengths. `bracket` guesses them. */
  readonly ranges?: readonly Range[];
  /** Only with `ranges`: the station that each would send to, or null for any other. */
  readonly targets?: readonly (number | null)[];
}

function shortestSending(
  prescription: Prescription,
  ready: Support,
  withinSupport: boolean,
): number {
  const { from, chance } = prescription;
  if (typeof chance === 'number' && !withinSupport) return from;
  return listedLengths(ready).find((length) => chanceAt(prescription, length) > 0) ?? Infinity;
}

function actionsIn({ sent, to }: SlotRecord<number>): readonly Bit[] {
  return to ? actionsOf(to.map((target) => target ?? KEEP)) : sent;
}

/** Makes a function to call with each record in turn. `rules` has one for all, or one each. */
function follower(
  rules: readonly GeneralRule[],
  model: Model<number>,
): (record: SlotRecord<number>) => CommonKnowledge<number> {
  let states = rules.map((rule) => rule.start(model));
  let known = knowledgeAtStart(model);
  let last: { inForce: readonly Prescription[]; sent: readonly Bit[] } | undefined;
  return (record) => {
    if (last) {
      const { inForce, sent } = last;
      states = rules.map((rule, at) => rule.next(states[at], sent, model));
      known = known.map((now, station) =>
        knowledgeAfter(model, station, now, inForce[station], sent),
      );
    }
    record.ready.forEach((ready, station) => {
      if (!holds(known[station].ready, ready))
        throw beliefBroken(station, `a ready length of ${ready}`);
    });
    const inForce = eachStation(model, (station) => {
      const at = station % rules.length;
      return prescriptionOf(rules[at], states[at], station);
    });
    last = { inForce, sent: actionsIn(record) };
    const ranges = rules.length === 1 && traitsOf(rules[0]).ranges?.(states[0]);
    return {
      queueSupports: known.map(({ queue }) => queue),
      supports: known.map(({ ready }) => ready),
      beliefs: known.map(({ belief }) => belief),
      thresholds: known.map(({ ready }, station) =>
        shortestSending(inForce[station], ready, rules.length > 1),
      ),
      ...(ranges && { ranges, targets: inForce.map(({ to }) => to) }),
    };
  };
}

/**
 * Adds the common supports, beliefs and thresholds to each record of a run. Give it the scenario
 * and the rule that the run uses, modifiers included, and the run from its first slot.
 *
 * @example
 * const run = { arrival: 0.4, service: 0.5, policy: signaling() };
 * simulate(run).pipe(withCommonKnowledge(run));
 */
export function withCommonKnowledge<Slot extends SlotRecord>(
  run: Scenario & { readonly policy: Rule | PerStation<Rule> },
): OperatorFunction<Slot, Slot & CommonKnowledge>;
export function withCommonKnowledge<Slot extends SlotRecord<number>>(
  run: Scenario<number> & { readonly policy: Rule | readonly Rule[] },
): OperatorFunction<Slot, Slot & CommonKnowledge<number>>;
export function withCommonKnowledge<Slot extends SlotRecord>(
  run: Scenario & { readonly policy: Rule | PerStation<Rule> },
): OperatorFunction<Slot, Slot & CommonKnowledge>;
export function withCommonKnowledge(
  run: Scenario<number> & { readonly policy: Rule | readonly Rule[] },
): OperatorFunction<SlotRecord<number>, SlotRecord<number> & CommonKnowledge<number>> {
  const model = toModel(run);
  const rules: unknown[] = [run.policy].flat();
  if (!rules.every(isRule) || rules.some((rule) => traitsOf(rule).observe)) {
    refuse(
      'policy',
      'common knowledge can be worked out only for a rule with no private memory, such as signaling(), or one such rule a station.',
    );
  }
  checkFit(run.policy, model);
  return (records$) =>
    defer(() => {
      const follow = follower(rules, model);
      return records$.pipe(
        map((record) => {
          try {
            return Object.assign({}, record, follow(record));
          } catch (error) {
            throw blame('the rule', error, null, record.t);
          }
        }),
      );
    });
}
