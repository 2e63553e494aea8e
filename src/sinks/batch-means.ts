// Long-run means from runs whose slots are correlated. Each run is a series of batch means.
import { average, scaleOf, type Observed } from './statistics.js';

/** One series a replication, all of one length. */
export type Series = readonly ArrayLike<number>[];

/** The fewest batches that the checks below can judge. */
export const MIN_BATCHES = 160;

/** How many nearly independent samples an interval rests on, at least. */
const SAMPLES = 20;

/** Above this correlation between neighbouring pieces of a run, it has not forgotten its past. */
const MAX_CORRELATION = 0.5;

function scaled(values: readonly number[], scale: number = scaleOf(values)): number[] {
  return values.map((value) => value / scale);
}

function meanRun(series: Series): number[] {
  return Array.from(series[0], (_, batch) => average(series.map((run) => run[batch])));
}

/**
 * The number of leading batches to drop, by the MSER rule: the cut, in the first half, after
 * which the mean has the least standard error.
 */
export function warmUpOf(series: Series): number {
  const length = series[0].length;
  const means = scaled(meanRun(series));
  const shift = means[length - 1]; // keeps the sums of squares small
  let [sum, squares, best, bestScore] = [0, 0, 0, Infinity];
  for (let cut = length - 1; cut >= 0; cut--) {
    sum += means[cut] - shift;
    squares += (means[cut] - shift) ** 2;
    const kept = length - cut;
    const score = (squares - (sum * sum) / kept) / (kept * kept);
    if (cut <= length / 2 && score <= bestScore) [best, bestScore] = [cut, score];
  }
  return best;
}

type Summary = (run: ArrayLike<number>, from: number, to: number) => number;

/** Cuts each run into `wanted` equal parts that end where it ends, and sums each up. */
function piecesOf(
  series: Series,
  warmUp: number,
  wanted: number,
  summary: Summary = average,
): number[][] {
  return series.map((run) => {
    const pieces = Math.min(wanted, run.length - warmUp);
    const size = Math.floor((run.length - warmUp) / pieces);
    const start = run.length - size * pieces;
    return Array.from({ length: pieces }, (_, i) =>
      summary(run, start + i * size, start + (i + 1) * size),
    );
  });
}

function samplesARun(series: Series): number {
  return Math.ceil(SAMPLES / series.length);
}

/** Pieces of the runs after the warm-up, several to a sample. */
export function blocksOf(series: Series, warmUp: number, summary?: Summary): number[][] {
  return piecesOf(series, warmUp, Math.max(16, 4 * samplesARun(series)), summary);
}

/** Its samples are whole runs where there are enough of them. */
export function observedIn(series: Series, warmUp: number): Observed {
  return {
    samples: piecesOf(series, warmUp, samplesARun(series)).flat(),
    blocks: blocksOf(series, warmUp).flat(),
  };
}

/** Whether the runs have stopped drifting, and their blocks are long enough to be nearly independent. */
export function hasSettled(series: Series, warmUp: number): boolean {
  const blocks = blocksOf(series, warmUp);
  const scale = scaleOf(blocks.flat());
  const runs = blocks.map((run) => scaled(run, scale));
  const all = runs.flat();
  const mean = average(all);
  const variance = average(all.map((value) => (value - mean) ** 2));
  if (variance <= (1e-9 * mean) ** 2) return true;
  const products = runs.flatMap((run) =>
    run.slice(1).map((value, i) => (value - mean) * (run[i] - mean)),
  );
  return average(products) / variance <= MAX_CORRELATION;
}

/** Whether the runs rise all along, and no slower at the end: a longer run would not settle. */
export function risesSteadily(series: Series): boolean {
  const [means] = piecesOf([meanRun(series)], 0, 16);
  const steps = means.slice(1).map((mean, i) => mean - means[i]);
  return steps.every((step) => step > 0) && average(steps, 8) >= 0.85 * average(steps, 0, 7);
}
