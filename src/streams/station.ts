import { map, tap, type Observable } from 'rxjs';
import type { Actions } from '../model/actions.js';
import { eachStation } from '../model/types.js';
import { broadcast } from './broadcast.js';
import type { Action } from './decide.js';
import { feedback } from './feedback.js';
import { joinPerSlot } from './join-per-slot.js';
import { localStation } from './local-station.js';
import { overExchange } from './over-exchange.js';
import { paced } from './pacing.js';
import { placeOf } from './place.js';
import { stationRecord, type StationRecord } from './records.js';
import { remoteStation } from './remote-station.js';
import { slotTimeout } from './slot-timeout.js';
import { splitByStation } from './split-by-station.js';
import { parseStation, type StationOptions } from './station-options.js';

/**
 * Runs one station alone. All it needs of the others is their action in each slot, which `exchange`
 * brings, so each can live in a process of its own. With the same scenario and seed, they reproduce
 * `simulate` slot for slot. If the exchange fails, or ends before the horizon, so does the run.
 */
export function station(options: StationOptions): Observable<StationRecord>;
export function station(options: StationOptions<number>): Observable<StationRecord<number>>;
export function station(options: StationOptions): Observable<StationRecord>;
export function station(
  options: StationOptions | StationOptions<number>,
): Observable<StationRecord | StationRecord<number>> {
  const { own, exchange, ...parts } = parseStation(options as StationOptions<number>);
  const {
    setup: { model },
    pacing,
  } = parts;

  // The loop of `simulate`, in which all stations but one are observables from the exchange.
  return feedback(paced(pacing), (slot$, actions$: Observable<Actions<number>>) => {
    const places = eachStation(model, placeOf);
    const told = broadcast<Action>();
    const heard$ = told.values$.pipe(overExchange(exchange, places[own], places.length));
    const actionsOf = splitByStation(heard$, places.length - 1);
    const actions = places.map((place): Observable<Action> =>
      place.station === own
        ? slot$.pipe(localStation(parts, place, actions$), tap(told.emit))
        : slot$.pipe(remoteStation(actionsOf(place.station), model.horizon !== null, place)),
    );
    return joinPerSlot(actions).pipe(
      map((joined) => stationRecord(joined, own, model)),
      slotTimeout(pacing.decisionTimeout, slot$, places),
    );
  });
}
