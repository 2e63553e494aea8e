import jStat from 'jstat';
import { sum } from './sum.js';

/** A 95% confidence interval. It may reach further on one side of its estimate than on the other. */
export type Interval = readonly [low: number, high: number];

export interface Estimate {
  readonly mean: number;
  readonly interval: Interval;
}

/** One figure of a simulation, cut two ways. Both have the figure as their mean. */
export interface Observed {
  /** Independent of each other, or nearly. */
  readonly samples: ArrayLike<number>;
  /** As many or more, to show the shape of the distribution. Neighbours may be correlated. */
  readonly blocks: ArrayLike<number>;
}

/** How far events that the runs never or hardly met may move a mean, each way. */
export interface Allowance {
  readonly below: number;
  readonly above: number;
}

export const NO_ALLOWANCE: Allowance = { below: 0, above: 0 };

/** A mean's skewness up to this leaves Student's interval as it is. */
const HARMLESS_SKEWNESS = 0.15;

/** The share by which an interval widens for each unit of skewness past that; set by measuring. */
const WIDENING_FOR_SKEWNESS = 2.5;

/** Widening for skewness past this share goes to the side of the long tail alone. */
const EVEN_WIDENING = 0.4;

/** An allowance that would widen an interval by less than this factor is left out. */
const NOTICEABLE = 1.05;

export function around(mean: number, radius: number): Interval {
  return [mean - radius, mean + radius];
}

/** How far the interval reaches from its estimate, on its longer side. */
export function reachOf({ mean, interval }: Estimate): number {
  return Math.max(mean - interval[0], interval[1] - mean);
}

export function radiusOf({ interval }: Pick<Estimate, 'interval'>): number {
  return (interval[1] - interval[0]) / 2;
}

export function average(values: ArrayLike<number>, from = 0, to: number = values.length): number {
  return sum(values, from, to) / (to - from);
}

/** A power of two near the largest of `values`. Dividing by it is exact, and keeps powers finite. */
export function scaleOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest > 0 ? 2 ** Math.min(1023, Math.floor(Math.log2(largest))) : 1;
}

/** The mean of independent values, with that mean's standard error and skewness. */
export function momentsOf(values: ArrayLike<number>): {
  mean: number;
  error: number;
  skewness: number;
} {
  const n = values.length;
  const scale = scaleOf(values);
  let [total, squares, cubes] = [0, 0, 0];
  for (let i = 0; i < n; i++) total += values[i] / scale;
  for (let i = 0; i < n; i++) {
    const deviation = values[i] / scale - total / n;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  return {
    mean: (total / n) * scale,
    error: Math.sqrt(squares / (n - 1) / n) * scale,
    // Values that differ by rounding alone have no shape.
    skewness: squares > 1e-20 * n ? cubes / squares ** 1.5 : 0,
  };
}

const quantiles = new Map<number, number>();

function studentQuantile(samples: number): number {
  // Past 100,000 the quantile has settled to five digits, and the library's inversion loses some.
  const degrees = Math.min(samples - 1, 100_000);
  if (!quantiles.has(degrees)) quantiles.set(degrees, jStat.studentt.inv(0.975, degrees));
  return quantiles.get(degrees) as number;
}

/** The mean of two or more independent samples, with its Student t interval. */
export function estimateMean(samples: ArrayLike<number>): Estimate {
  const { mean, error } = momentsOf(samples);
  return { mean, interval: around(mean, studentQuantile(samples.length) * error) };
}

/**
 * Student's interval, widened where the figure is skewed. A run that missed the long busy periods
 * has both a low mean and a low variance, so the plain interval misses more often than it says.
 * @param widening A further share to widen by, for runs that hold few busy periods.
 */
export function estimateSkewed({ samples, blocks }: Observed, widening: number): Estimate {
  const { mean, error } = momentsOf(samples);
  const shape = momentsOf(blocks);
  const excess = Math.max(0, Math.abs(shape.skewness) - HARMLESS_SKEWNESS);
  const forSkewness = WIDENING_FOR_SKEWNESS * excess;
  const radius = studentQuantile(samples.length) * Math.max(error, shape.error);
  const near = (1 + widening + Math.min(forSkewness, EVEN_WIDENING)) * radius;
  const far = (1 + widening + forSkewness) * radius;
  return {
    mean,
    interval: shape.skewness < 0 ? [mean - far, mean + near] : [mean - near, mean + far],
  };
}

export function allowingFor({ mean, interval }: Estimate, { below, above }: Allowance): Estimate {
  const end = (old: number, allowance: number, side: number): number => {
    const reach = Math.hypot(old - mean, allowance);
    return reach < NOTICEABLE * Math.abs(old - mean) ? old : mean + side * reach;
  };
  return { mean, interval: [end(interval[0], below, -1), end(interval[1], above, 1)] };
}

export function together(...allowances: Allowance[]): Allowance {
  return {
    below: sum(allowances.map(({ below }) => below)),
    above: sum(allowances.map(({ above }) => above)),
  };
}

export function times({ below, above }: Allowance, factor: number): Allowance {
  return factor === 0 ? NO_ALLOWANCE : { below: below * factor, above: above * factor };
}

/** Cuts an interval to the values that its figure can take. */
export function within({ mean, interval }: Estimate, least: number, most = Infinity): Estimate {
  const [low, high] = [Math.max(least, interval[0]), Math.min(most, interval[1])];
  return { mean, interval: [Math.min(low, mean), Math.max(high, mean)] };
}

/** Values whose mean is the ratio of two means, and whose spread is the ratio's (the delta method). */
export function ratiosOf(
  numerators: ArrayLike<number>,
  denominators: ArrayLike<number>,
): Float64Array {
  const scale = average(denominators);
  const ratio = average(numerators) / scale;
  return Float64Array.from(
    numerators,
    (value, i) => ratio + (value - ratio * denominators[i]) / scale,
  );
}
