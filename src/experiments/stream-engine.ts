import { take } from 'rxjs';
import type { Setup } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { recordsOf } from '../streams/simulate.js';
import type { Engine } from './tally.js';
import { giveTurn, TIME_SLICE, turnIsDue } from './turns.js';

const REPORT_EVERY = 256;

/** Runs any policy, controllers too, through `simulate`. */
export function streamEngine(
  setup: Setup<number>,
  policy: Policy<number>,
  decisionTimeout: number,
): Engine {
  const { model } = setup;
  const pacing = { horizon: model.horizon, clocks: [], decisionTimeout, timeSlice: TIME_SLICE };
  return {
    async play(seed, tally, advance) {
      await recordsOf({ setup, policy, seed, sources: [], pacing })
        .pipe(take(tally.slots))
        .forEach((record) => {
          tally.addNext(record);
          if ((record.t + 1) % REPORT_EVERY === 0) advance(REPORT_EVERY);
        });
      advance(tally.slots % REPORT_EVERY);
      if (turnIsDue()) await giveTurn();
    },
  };
}
