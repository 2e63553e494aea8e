import { pipe, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import { onTicks } from './on-ticks.js';
import { timeSliced } from './time-sliced.js';
import { untilHorizon } from './until-horizon.js';

export interface Pacing {
  readonly horizon: number | null;
  /** A slot opens when each of these has a tick that is not played yet. */
  readonly clocks: readonly Observable<unknown>[];
  readonly decisionTimeout: number | null;
  readonly timeSlice: number | null;
}

/** Says when each slot may open, and when the run is over. */
export function paced({ horizon, clocks, timeSlice }: Pacing): MonoTypeOperatorFunction<number> {
  return pipe(
    untilHorizon(horizon),
    (slot$) =>
      clocks.reduce((held$: Observable<number>, clock$) => held$.pipe(onTicks(clock$)), slot$),
    timeSliced(timeSlice),
  );
}
