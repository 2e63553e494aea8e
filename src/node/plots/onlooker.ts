import type { Prescription } from '../../model/prescription.js';
import type { Bit, Model } from '../../model/types.js';
import { supportsAfter, supportsAtStart, type Supports } from '../../policies/common-knowledge.js';
import { isRule, prescriptionOf, type GeneralRule } from '../../policies/rule.js';
import { traitsOf } from '../../policies/traits.js';

/**
 * What anyone who sees only the actions knows of the first few stations in a slot. It leaves out
 * the beliefs, whose work grows with the width of a support.
 */
export interface Onlooker {
  readonly known: readonly Supports[];
  readonly inForce: readonly Prescription[];
  after(sent: readonly Bit[]): Onlooker;
}

/** Null for a policy from whose actions nothing can be worked out. */
export function onlookerOf(
  policy: unknown,
  model: Model<number>,
  stations: number,
): Onlooker | null {
  if (!isRule(policy) || traitsOf(policy).observe) return null;
  const rule: GeneralRule = policy;
  function at(state: unknown, known: readonly Supports[]): Onlooker {
    const inForce = known.map((_, station) => prescriptionOf(rule, state, station));
    return {
      known,
      inForce,
      after: (sent) =>
        at(
          rule.next(state, sent, model),
          known.map((now, station) => supportsAfter(model, station, now, inForce[station], sent)),
        ),
    };
  }
  return at(rule.start(model), supportsAtStart(model).slice(0, stations));
}
