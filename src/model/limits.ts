/** The largest input that Tacit takes. `docs/reference/limits.md` lists these for users. */
export const LIMITS = {
  /** An initial length, a capacity, or a modifier's number. */
  length: 1_000_000,
  stations: 1024,
  /** The jobs of a `budget`, each of which is remembered. */
  budget: 10_000,
  /** The jobs that a source gives in one slot. */
  burst: 100_000_000,
  poissonMean: 100,
  horizon: 10_000_000_000,
  pmfEntries: 10_000,
  coefficients: 16,
  /** A transfer cost, a loss cost, a weight or a coefficient, so that sums stay finite. */
  price: 1e100,
} as const;
