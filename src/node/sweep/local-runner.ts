import { compareWith } from '../../experiments/compare.js';
import { experimentFrom } from '../job-spec.js';
import type { Threads } from '../threads/threads.js';
import type { PointRunner } from './sweep.js';

/** Runs points on this machine: one a thread or, where there are fewer points, each on all threads. */
export function localRunner(threads: Threads): PointRunner {
  return async (sweep, points, done) => {
    const failed =
      (point: number) =>
      (error: unknown): never => {
        throw sweep.errorAt(point, error);
      };
    if (points.length >= threads.size) {
      return threads.each(points, async (point, run) =>
        done(sweep.resultAt(point, await run({ spec: sweep.specAt(point) }).catch(failed(point)))),
      );
    }
    for (const point of points) {
      const spec = sweep.specAt(point);
      const comparison = compareWith(await experimentFrom(spec), threads.runner(spec));
      done(sweep.resultAt(point, await comparison.catch(failed(point))));
    }
  };
}
