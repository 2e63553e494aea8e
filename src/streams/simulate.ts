import type { Observable } from 'rxjs';
import type { Actions } from '../model/actions.js';
import type { SlotRecord } from '../model/types.js';
import { controllersOf } from '../operators/controllers-of.js';
import { feedback } from './feedback.js';
import { joinPerSlot } from './join-per-slot.js';
import { localStation } from './local-station.js';
import { paced } from './pacing.js';
import { placeOf } from './place.js';
import { toRecord } from './records.js';
import { parseRun, type Run, type SimulateOptions } from './run-options.js';
import { slotTimeout } from './slot-timeout.js';

/**
 * The whole system. Each slot's number goes to every station, their decisions are joined into the
 * slot's record, and `feedback` hands its actions back to them and opens the next slot.
 */
export function recordsOf({
  setup,
  policy,
  seed,
  sources,
  pacing,
}: Run): Observable<SlotRecord<number>> {
  return feedback(paced(pacing), (slot$, actions$: Observable<Actions<number>>) => {
    const controllers = controllersOf(policy, setup.model);
    const places = controllers.map((_, station) => placeOf(station));
    const decisions = controllers.map((controller, station) =>
      slot$.pipe(
        localStation(
          { setup, seed, pacing, sources: sources[station], controller },
          places[station],
          actions$,
        ),
      ),
    );
    return joinPerSlot(decisions).pipe(
      toRecord(setup.model),
      slotTimeout(pacing.decisionTimeout, slot$, places),
    );
  });
}

/**
 * Runs the stations and emits one record a slot. It is cold: each subscription is a run of its
 * own. It ends at the horizon, when a source or the clock ends, or on unsubscribe. Without a
 * clock or a time slice, a run of synchronous parts is synchronous.
 *
 * Bad options throw an `InputError` at once. A controller or a source that breaks its contract
 * ends the run with a `RunError`.
 *
 * @example
 * simulate({ arrival: 0.4, service: 0.5, policy: signaling(), seed: 1 }).pipe(take(1000));
 */
export function simulate(options: SimulateOptions): Observable<SlotRecord>;
export function simulate(options: SimulateOptions<number>): Observable<SlotRecord<number>>;
export function simulate(options: SimulateOptions): Observable<SlotRecord>;
export function simulate(options: SimulateOptions<number>): Observable<SlotRecord<number>> {
  return recordsOf(parseRun(options));
}
