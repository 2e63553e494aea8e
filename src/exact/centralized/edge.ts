// What lies past the edge of a truncated problem, judged by how its probability thins out there.
import { LimitError } from '../../model/errors.js';
import { TOLERANCE } from '../budget.js';

export interface Optimum {
  readonly cost: number;
  /** An estimate of what the truncation changed; 0 where there was none. */
  readonly error: number;
}

/** A cost that cannot be told from 0. */
export const NEGLIGIBLE_COST = 1e-60;

const LEAST_PROBABILITY = 1e-300;
/** A tail that needs more levels than this to vanish is priced at several levels a time. */
const MAX_TERMS = 50_000;
/** How many times wider a window may get at once. */
const MAX_LEAP = 6;

/** One direction in which a problem is cut short, such as the total number of jobs. */
export interface Edge {
  /** The time spent at each level, from 0 to the cut. */
  readonly masses: Float64Array;
  /** The level from which the probability is expected to thin out. */
  readonly origin: number;
  /** The most levels that a slot is likely to climb. */
  readonly stride: number;
  /** The highest level of the whole problem. */
  readonly ceiling: number;
  /** What a unit of time at a level may add to the answer; null where the cost is no number. */
  price(level: number): number | null;
}

export interface Beyond {
  readonly error: number;
  /** Where to cut next; null where this cut is far enough. */
  readonly next: number | null;
}

export function allowedError(cost: number): number {
  return TOLERANCE * Math.abs(cost) + NEGLIGIBLE_COST;
}

/** The first cut to try. It leaves room for the three stretches that `beyond` compares. */
export function firstCut(origin: number, stride: number): number {
  return origin + Math.max(24, 4 * stride);
}

/**
 * What each `step` levels past the cut add, while their probability is representable.
 * @param first The probability of the first such levels, of which each next have `decay` times.
 */
function termsPast(edge: Edge, step: number, first: number, decay: number): number[] {
  const { masses, ceiling, price } = edge;
  const terms: number[] = [];
  for (let level = masses.length, mass = first; level <= ceiling; level += step, mass *= decay) {
    const isRepresentable = mass > LEAST_PROBABILITY;
    const size = isRepresentable ? price(Math.min(ceiling, level + step - 1)) : null;
    if (size === null) {
      const [before = 0, latest = isRepresentable ? Infinity : 0] = [terms.at(-2), terms.at(-1)];
      return latest > before && latest > NEGLIGIBLE_COST ? [...terms, Infinity] : terms;
    }
    // Twice the estimate: jobs that are cut off would also have delayed others.
    terms.push(2 * mass * size);
  }
  return terms;
}

/**
 * Continues the last stretches of an edge as a geometric series, and prices every level of it
 * with the scenario's own cost, so that a step or an explosion past the cut is seen.
 */
export function beyond(edge: Edge, cost: number): Beyond {
  const { masses, origin, stride, ceiling } = edge;
  const cut = masses.length - 1;
  const width = Math.max(stride, Math.floor((cut - origin) / 6));
  const [outer, middle, inner] = [0, 1, 2].map((i) =>
    masses
      .subarray(Math.max(0, cut + 1 - (i + 1) * width), Math.max(0, cut + 1 - i * width))
      .reduce((sum, mass) => sum + mass, 0),
  );
  if (cut >= ceiling || outer === 0) return { error: 0, next: null };

  const widened = (times: number): number => Math.min(ceiling, origin + times * (cut - origin));
  const ratio = Math.max(outer / middle, middle / inner);
  if (!(ratio < 1 - 1e-9)) return { error: Infinity, next: widened(2) };

  const step = Math.ceil((width * Math.log(LEAST_PROBABILITY)) / Math.log(ratio) / MAX_TERMS) || 1;
  const decay = ratio ** (step / width);
  const terms = termsPast(edge, step, (outer * ratio * (1 - decay)) / (1 - ratio), decay);
  const allowed = allowedError(cost);
  let [error, needed] = [0, terms.length];
  while (needed > 0 && error + terms[needed - 1] <= allowed) error += terms[--needed];
  if (needed === 0) return { error, next: null };
  if (Number.isFinite(terms[needed - 1]))
    return { error: Infinity, next: Math.min(widened(MAX_LEAP), cut + needed * step + 2 * stride) };
  // A near cut overstates the tail, so only a far one shows that the cost outgrows it.
  if (outer < 1e-60) throw new LimitError('the cost grows faster than its probability falls');
  return { error: Infinity, next: widened(2) };
}
