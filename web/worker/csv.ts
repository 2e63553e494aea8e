import { bufferCount, lastValueFrom, map, toArray } from 'rxjs';
import { simulate, toCsv } from 'tacit-routing';
import type { Setup } from '../setup/setup.js';
import { policiesOf } from './solved.js';

/** The first `horizon` slots. The page keeps few, but the same seed gives them all again. */
export async function csvOf(setup: Setup, horizon: number): Promise<Blob> {
  const [policy] = policiesOf(setup);
  const parts = await lastValueFrom(
    simulate({ ...setup.scenario, policy, seed: setup.seed, horizon }).pipe(
      toCsv(),
      bufferCount(10_000),
      map((lines) => new Blob([lines.join('')])),
      toArray(),
    ),
  );
  return new Blob(parts, { type: 'text/csv' });
}
