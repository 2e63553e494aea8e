import { planRule, type Plan } from '../../exact/solver/plan.js';
import { underModifiers } from '../../operators/policy-names.js';
import { signaling } from '../../policies/signaling.js';
import type { Rule } from '../../policies/rule.js';

/** The policy that a plan stands for, modifiers included. */
export function policyOfPlan(plan: Plan): Rule {
  const rule = plan.start === 'signaling' ? signaling() : planRule(plan);
  return underModifiers(rule, plan.modifiers ?? []);
}
