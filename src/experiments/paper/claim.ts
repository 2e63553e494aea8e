import type { Observable } from 'rxjs';
import type { Solution } from '../../exact/solver/solution.js';
import type { Scenario } from '../../model/scenario.js';
import type { CouplingStep } from '../../operators/with-coupling.js';
import type { Rule } from '../../policies/rule.js';
import type { SolveOptions } from '../solve.js';

/** What the claims are about. Tests put wrong ones here, to see each check fail. */
export interface Subject {
  /** The paper's policy. `supportRule` must have made it, since checks read its supports. */
  readonly policy: Rule;
  readonly coupling: CouplingStep;
  /** Finds the best policy over a horizon. */
  readonly search: (options: SolveOptions) => Observable<Solution>;
}

export interface Outcome {
  readonly computed: string;
  readonly holds: boolean;
}

/** One statement of the paper, and the computation that tests it. */
export interface Claim {
  readonly id: string;
  readonly claim: string;
  readonly where: string;
  readonly published: string;
  /** Set where the print is wrong, and the check is of the corrected statement. */
  readonly erratum?: string;
  check(subject: Subject): Outcome | Promise<Outcome>;
}

/** The example of section 5.3. Its "T = 1" charges slot 1 alone. */
export const UNEQUAL_START = {
  arrival: 0.1,
  service: 0.5,
  initial: [3, { 1: 0.9, 5: 0.1 }],
  cost: 'quadratic',
} as const satisfies Scenario;

export const BUSY = { arrival: 0.4, service: 0.5, cost: 'quadratic' } as const satisfies Scenario;

/** What rounding may leave in a probability. */
export const ROUNDING = 1e-12;

export function agree(value: number | null, other: number | null): boolean {
  return value !== null && other !== null && Math.abs(value - other) <= 1e-8 * Math.abs(other);
}

export function figure(value: number | null): string {
  return value === null ? 'no number' : String(Number(value.toPrecision(9)));
}

/** A difference that should be 0. */
export function residue(value: number): string {
  return value === 0 ? '0' : value.toExponential(0);
}
