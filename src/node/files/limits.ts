/** The largest files that Tacit reads. `docs/reference/limits.md` lists these for users. */
export const FILE_LIMITS = {
  scenarioBytes: 1e6,
  scenarioValues: 50_000,
  nesting: 20,
  aliases: 100,
  /** After gzip is undone. */
  logBytes: 4e9,
  logLines: 50_000_000,
  /** In one log, where its rows hold counts. */
  logRequests: 50_000_000,
  /** Characters in one row of a log. */
  logRow: 1_000_000,
  policyBytes: 200e6,
} as const;
