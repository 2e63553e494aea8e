// A slot's joined decisions, as the record that comes out.
import { Observable, type OperatorFunction } from 'rxjs';
import { actionsOf, gainOf, withTargets, type Actions } from '../model/actions.js';
import { cut } from '../model/dynamics.js';
import type { Bit, Model, SlotRecord, Targets, Whole } from '../model/types.js';
import { relay } from '../operators/relay.js';
import type { Action, Decision } from './decide.js';

/** One station's share of a `SlotRecord`. */
export interface StationFields<out N extends number = 2> {
  readonly t: number;
  readonly queue: number;
  readonly arrival: Whole<N>;
  readonly departure: Bit;
  readonly ready: number;
  /** All stations' actions. */
  readonly sent: Actions<N>;
  readonly lost: number;
}

/** What `station` emits for each slot. */
export type StationRecord<N extends number = 2> = [N] extends [2]
  ? StationFields
  : StationFields<number> & Targets;

/** Both the arrivals and the jobs sent to it that found a station full. */
function lostAt(
  station: number,
  { ready, refused }: Decision,
  sent: Actions<number>,
  capacity: number,
): number {
  if (capacity === Infinity) return 0;
  const length = ready + gainOf(sent, station);
  return refused + length - cut(length, capacity);
}

/** Emits the record of each slot, from all stations' decisions. */
export function toRecord(
  model: Model<number>,
): OperatorFunction<readonly Decision[], SlotRecord<number> & { readonly sent: Actions<number> }> {
  const capacity = Float64Array.from(model.capacity);
  const stations = capacity.length;
  const targets = new Int32Array(stations);
  return (decisions$) =>
    new Observable((subscriber) =>
      relay(decisions$, subscriber, {
        next(decisions) {
          for (let station = 0; station < stations; station++)
            targets[station] = decisions[station].to;
          const sent = actionsOf(targets);
          const queues = new Array<number>(stations);
          const arrivals = new Array<number>(stations);
          const departures = new Array<Bit>(stations);
          const ready = new Array<number>(stations);
          const lost = new Array<number>(stations);
          for (let station = 0; station < stations; station++) {
            const decision = decisions[station];
            queues[station] = decision.queue;
            arrivals[station] = decision.arrival;
            departures[station] = decision.departure;
            ready[station] = decision.ready;
            lost[station] = lostAt(station, decision, sent, capacity[station]);
          }
          subscriber.next(
            withTargets({ t: decisions[0].t, queues, arrivals, departures, ready, sent, lost }),
          );
        },
      }),
    );
}

/** The record of station `own`, whose action alone comes with its state. */
export function stationRecord(
  actions: readonly Action[],
  own: number,
  model: Model<number>,
): StationRecord<number> {
  const decision = actions[own] as Decision;
  const { t, queue, arrival, departure, ready } = decision;
  const sent = actionsOf(actions.map(({ to }) => to));
  const lost = lostAt(own, decision, sent, model.capacity[own]);
  return withTargets({ t, queue, arrival, departure, ready, sent, lost });
}
