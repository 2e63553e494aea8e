import { KEEP } from '../../model/actions.js';
import { afterActions, afterEvents, cut } from '../../model/dynamics.js';
import { count, LimitError } from '../../model/errors.js';
import { movesOf } from '../../model/events.js';
import { eachStation, stationsOf, type Model } from '../../model/types.js';
import type { SlotView } from '../../sinks/wait-tracker.js';

/** The longest queue. With a job from every other station it still fits in 32 bits. */
const LONGEST = 2_000_000_000;

function tooLong(): LimitError {
  return new LimitError(
    `a queue passed ${count(LONGEST)} jobs, the most that the batch engine counts. Shorten the run, give a capacity, or use the stream engine.`,
  );
}

/** The stations that serve nobody in a slot with an arrival. */
export function exclusiveStations(model: Model<number>): number[] {
  return eachStation(model, (station) => station).filter((station) =>
    movesOf(model, station, 1).every(({ departure }) => departure === 0),
  );
}

/**
 * One slot at all stations, in arrays that serve for every slot. Fill `queues`, `arrivals` and the
 * potential `departures`, and call `meetEvents`; fill `to`, and call `moveJobs`.
 */
export class Slot implements SlotView {
  t = 0;
  queues: Int32Array;
  readonly arrivals: Int32Array;
  readonly departures: Int32Array;
  readonly ready: Int32Array;
  /** Each station's target, or `KEEP`. */
  readonly to: Int32Array;
  readonly sent: Int32Array;
  readonly lost: Int32Array;
  /** The lengths that the next slot opens with. */
  next: Int32Array;

  readonly #capacity: Int32Array;
  readonly #exclusive: readonly number[];
  /** The jobs sent to each station, after a first place for those that are kept. */
  readonly #received: Int32Array;

  constructor(model: Model<number>) {
    const stations = stationsOf(model);
    this.queues = new Int32Array(stations);
    this.arrivals = new Int32Array(stations);
    this.departures = new Int32Array(stations);
    this.ready = new Int32Array(stations);
    this.to = new Int32Array(stations);
    this.sent = new Int32Array(stations);
    this.lost = new Int32Array(stations);
    this.next = new Int32Array(stations);
    this.#capacity = Int32Array.from(model.capacity, (jobs) => Math.min(jobs, 2 ** 31 - 1));
    this.#exclusive = exclusiveStations(model);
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
      if (kept > LONGEST) throw tooLong();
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
    for (let station = 0; station < to.length; station++) received[to[station] - KEEP]++;
    for (let station = 0; station < to.length; station++) {
      const sends = (sent[station] = +(to[station] !== KEEP));
      const moved = afterActions(ready[station], sends, received[station - KEEP]);
      const kept = cut(moved, capacity[station]);
      received[station - KEEP] = 0;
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
