import { afterActions, afterEvents, cut } from '../../model/dynamics.js';
import { movesOf } from '../../model/events.js';
import { eachStation, stationsOf, type Model } from '../../model/types.js';
import type { SlotView } from '../../sinks/wait-tracker.js';

/**
 * One slot at all stations, in arrays that serve for every slot. Fill `queues`, `arrivals` and the
 * potential `departures`, and call `meetEvents`; fill `to`, and call `moveJobs`.
 */
export class Slot implements SlotView {
  t = 0;
  queues: Float64Array;
  readonly arrivals: Int32Array;
  readonly departures: Int32Array;
  readonly ready: Float64Array;
  /** Each station's target, or -1 where it keeps its jobs. */
  readonly to: Int32Array;
  readonly sent: Int32Array;
  readonly lost: Float64Array;
  /** The lengths that the next slot opens with. */
  next: Float64Array;

  readonly #capacity: Float64Array;
  /** The stations that serve nobody in a slot with an arrival. */
  readonly #exclusive: readonly number[];
  /** The jobs sent to each station, after a first place for those that are kept. */
  readonly #received: Int32Array;

  constructor(model: Model<number>) {
    const stations = stationsOf(model);
    this.queues = new Float64Array(stations);
    this.arrivals = new Int32Array(stations);
    this.departures = new Int32Array(stations);
    this.ready = new Float64Array(stations);
    this.to = new Int32Array(stations);
    this.sent = new Int32Array(stations);
    this.lost = new Float64Array(stations);
    this.next = new Float64Array(stations);
    this.#capacity = Float64Array.from(model.capacity);
    this.#exclusive = eachStation(model, (station) => station).filter((station) =>
      movesOf(model, station, 1).every(({ departure }) => departure === 0),
    );
    this.#received = new Int32Array(1 + stations);
  }

  /** Finds `ready`, and leaves in `departures` the jobs that really left. */
  meetEvents(): void {
    const { queues, arrivals, departures, ready, lost } = this;
    const capacity = this.#capacity;
    const exclusive = this.#exclusive;
    for (let i = 0; i < exclusive.length; i++) {
      departures[exclusive[i]] &= +(arrivals[exclusive[i]] === 0);
    }
    for (let station = 0; station < queues.length; station++) {
      const queue = queues[station];
      const grown = afterEvents(queue, arrivals[station], departures[station]);
      const kept = cut(grown, capacity[station]);
      departures[station] &= +(queue > 0);
      ready[station] = kept;
      lost[station] = grown - kept;
    }
  }

  /** Finds `sent` and `next`, and completes `lost`. */
  moveJobs(): void {
    const { ready, to, sent, lost, next } = this;
    const capacity = this.#capacity;
    const received = this.#received;
    for (let station = 0; station < to.length; station++) received[1 + to[station]]++;
    for (let station = 0; station < to.length; station++) {
      const sends = (sent[station] = +(to[station] >= 0));
      const moved = afterActions(ready[station], sends, received[1 + station]);
      const kept = cut(moved, capacity[station]);
      received[1 + station] = 0;
      next[station] = kept;
      lost[station] += moved - kept;
    }
  }

  /** Opens the next slot. */
  advance(): void {
    const { queues } = this;
    this.queues = this.next;
    this.next = queues;
    this.t++;
  }
}
