// The rows of a comparison.
import type { Interval } from '../sinks/statistics.js';

export const PERCENTILES = ['p50', 'p90', 'p95', 'p99'] as const;

/** The slots that a served job spends in the system. Percentiles come only when asked for. */
export interface Waits {
  readonly mean: number | null;
  readonly p50?: number | null;
  readonly p90?: number | null;
  readonly p95?: number | null;
  readonly p99?: number | null;
  /** Has a key for each simulated figure: its 95% interval, or null where the runs are too few. */
  readonly intervals?: Readonly<
    Partial<Record<'mean' | 'p50' | 'p90' | 'p95' | 'p99', Interval | null>>
  >;
}

/** One station's means a slot. */
export interface StationResult {
  /** The share of slots that open with a job there. */
  readonly utilization: number;
  readonly meanLength: number;
  /** Jobs that found its buffer full. */
  readonly losses: number;
  /** The 95% intervals, where the figures are simulated. */
  readonly intervals?: Readonly<Record<'utilization' | 'meanLength' | 'losses', Interval>>;
}

export interface PolicyResult {
  readonly policy: string;
  /** Set for a scheduler that sees other stations' queues. */
  readonly yardstick?: true;
  readonly method: 'exact' | 'simulated';
  /**
   * Of all stations together: the total over the horizon, the discounted total, or the long-run
   * mean a slot. Null if unstable or undetermined.
   */
  readonly cost: number | null;
  /** For a simulated cost, its 95% interval. It need not be centred on the cost. */
  readonly interval?: Interval;
  /** For an exact cost, an estimate of what the truncation left out. */
  readonly error?: number;
  readonly unstable?: true;
  readonly undetermined?: true;
  readonly advice?: string;
  /** Means a slot, with 95% intervals where simulated. */
  readonly transfers: number | null;
  readonly transfersInterval?: Interval;
  readonly losses: number | null;
  readonly lossesInterval?: Interval;
  readonly waits: Waits;
  /** One for each station, wherever there is a cost. */
  readonly stations?: readonly StationResult[];
  /** The length of this policy's runs, where they were shorter than `simulation.slots`. */
  readonly slots?: number;
  /** The cost less the lower bound, where both are numbers. */
  readonly aboveLowerBound?: number;
  /** The cost less the best row's, with its 95% interval where either is simulated. */
  readonly difference?: number;
  readonly differenceInterval?: Interval;
}
