import { defer, identity, type Observable, type OperatorFunction } from 'rxjs';
import type { Actions } from '../model/actions.js';
import { LIMITS } from '../model/limits.js';
import { generator, initialLength, type Seed } from '../model/random.js';
import type { Setup } from '../model/scenario.js';
import type { Controller } from '../operators/controller.js';
import { decide, type Decision } from './decide.js';
import { eventsFrom } from './events-from.js';
import { exclusiveEvents } from './exclusive-events.js';
import { joinPerSlot } from './join-per-slot.js';
import type { Pacing } from './pacing.js';
import type { Place } from './place.js';
import { queue } from './queue.js';
import { scenarioSources, type StationSources } from './sources.js';

export interface StationParts {
  readonly setup: Setup<number>;
  readonly seed: Seed;
  readonly pacing: Pacing;
  readonly sources: StationSources<number> | undefined;
  readonly controller: Controller<number>;
}

/**
 * A station in this process, from slots to decisions: its arrivals and departures joined per slot,
 * then its queue, then its controller. All that it gets of the other stations is `actions$`.
 */
export function localStation(
  { setup, seed, pacing, sources, controller }: StationParts,
  place: Place,
  actions$: Observable<Actions<number>>,
): OperatorFunction<number, Decision> {
  const { model } = setup;
  const { station } = place;
  const freeRunning = pacing.clocks.length === 0 && pacing.timeSlice === null;
  const events = (
    kind: 'arrivals' | 'departures',
    most: number,
  ): OperatorFunction<number, number> => {
    const context = { station, random: generator(seed, kind, station), freeRunning };
    const supplied = sources?.[kind];
    // Only a user's source has to be held to the contract.
    return supplied
      ? eventsFrom(kind, () => supplied(context), most, place)
      : scenarioSources(setup, station)[kind](context);
  };
  const arrivals = events('arrivals', model.bursts ? LIMITS.burst : 1);
  const departures = events('departures', 1);
  const context = {
    station,
    model,
    actions$: defer(() => actions$),
    random: generator(seed, 'controller', station),
  };

  return (slot$) =>
    joinPerSlot([slot$.pipe(arrivals), slot$.pipe(departures)]).pipe(
      model.events === 'exclusive'
        ? exclusiveEvents(sources?.departures !== undefined, place)
        : identity,
      queue(station, initialLength(model, seed, station), model.capacity[station], actions$),
      decide(controller, context, place),
    );
}
