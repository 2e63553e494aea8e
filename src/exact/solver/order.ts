// A bound and a cost are summed in different orders, so equal values can come out in the wrong one.

/** The relative gap at which a policy counts as proved. */
export const PROVED = 1e-10;

/** The most by which a bound may pass a cost, as a share of it. The exact engine is good to 1e-10. */
const ROUNDING = 1e-9;

/**
 * `bound`, or `cost` where only rounding puts the bound above it. Anything more is a fault of the
 * solver, which must not pass as a proof.
 * @param allowance The error of a sum whose terms cancel, or of a truncation.
 */
export function atMost(bound: number, cost: number, allowance: number): number {
  if (bound <= cost) return bound;
  if (bound - cost <= ROUNDING * Math.abs(cost) + allowance + 1e-290) return cost;
  throw new Error(`The solver's bound ${bound} is above a policy's cost, ${cost}. This is a bug.`);
}
