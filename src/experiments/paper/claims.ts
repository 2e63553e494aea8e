import { LimitError, RunError } from '../../model/errors.js';
import { couplingStep } from '../../operators/with-coupling.js';
import { signaling } from '../../policies/signaling.js';
import { solve } from '../solve.js';
import type { Claim, Outcome, Subject } from './claim.js';
import { dominance } from './coupling.js';
import { balance, optimality } from './equal-start.js';
import { independence } from './independence.js';
import { balancing, longRunOptimality } from './long-run.js';
import { recursion, shrinkingGap } from './supports.js';
import { exampleAsPrinted, exampleByEquation } from './unequal-start.js';

/** In the paper's order. */
export const CLAIMS: readonly Claim[] = [
  independence,
  recursion,
  shrinkingGap,
  balance,
  optimality,
  exampleAsPrinted,
  exampleByEquation,
  dominance,
  balancing,
  longRunOptimality,
];

export const AS_PUBLISHED: Subject = { policy: signaling(), coupling: couplingStep, search: solve };

export type Finding = Omit<Claim, 'check'> & Outcome;

export async function examine({ check, ...claim }: Claim, subject: Subject): Promise<Finding> {
  try {
    return { ...claim, ...(await check(subject)) };
  } catch (error) {
    if (!(error instanceof RunError || error instanceof LimitError)) throw error;
    return { ...claim, computed: error.message, holds: false };
  }
}
