import type { Requests } from '../model/door.js';
import { count, LimitError } from '../model/errors.js';

/** How many served jobs spent each number of slots. */
export type WaitCounts = Map<number, number>;

/** What happened at each station in a slot: a `SlotRecord`, or arrays that an engine reuses. */
export interface SlotView {
  readonly t: number;
  readonly queues: ArrayLike<number>;
  readonly arrivals: ArrayLike<number>;
  readonly departures: ArrayLike<number>;
  readonly ready: ArrayLike<number>;
  readonly sent: ArrayLike<number>;
  readonly lost: ArrayLike<number>;
  /** The target of each station that sent. Two stations need none. */
  readonly to?: ArrayLike<number | null>;
}

/** When a job came that was there before the first record. Its wait is too long to be a real one. */
const UNKNOWN = -(2 ** 60);

/** Shorter waits are counted in an array, and longer ones in a map. */
const SHORT_WAITS = 256;

/** The most jobs that all queues have room for, at eight bytes each. */
const MAX_JOBS = 2 ** 27;

/** One queue: the slots in which its jobs came, in a ring whose size is a power of two. */
class Queue {
  came = new Float64Array(16);
  first = 0;
  length = 0;
  /** Requests of the station's log that have entered. */
  entered = 0;
  /** When the job came that is last in line at the moment of decision. */
  last = UNKNOWN;
  /** Jobs sent here in this slot that find no room. */
  overflow = 0;

  /** Adds `jobs`, 0 or 1. The ring always has a free place, so that this needs no branch. */
  join(slot: number, jobs: number): void {
    this.came[(this.first + this.length) & (this.came.length - 1)] = slot;
    this.length += jobs;
  }

  takeFirst(jobs: number): number {
    const slot = this.came[this.first];
    this.first = (this.first + jobs) & (this.came.length - 1);
    this.length -= jobs;
    return slot;
  }

  takeLast(jobs: number): number {
    this.length -= jobs;
    return this.came[(this.first + this.length) & (this.came.length - 1)];
  }

  grow(): void {
    const larger = new Float64Array(2 * this.came.length);
    larger.set(this.came.subarray(this.first));
    larger.set(this.came.subarray(0, this.first), this.came.length - this.first);
    [this.came, this.first] = [larger, 0];
  }
}

/**
 * Follows each job through first-in, first-out queues, from consecutive slots. A station sends its
 * last job, and jobs that are sent to one station join it in the order of their senders.
 */
export class WaitTracker {
  readonly #queues: Queue[] = [];
  readonly #requests: readonly Requests[] | null;
  readonly #countFrom: number;
  /** A job waits a slot at least, so place 0 is free to count the slots with no departure. */
  readonly #short: number[] = new Array(SHORT_WAITS).fill(0);
  readonly #long: WaitCounts = new Map();
  #room = 0;

  /**
   * @param requests With logs, a wait starts at the door.
   * @param countFrom Jobs that leave before this slot are not counted.
   */
  constructor(requests: readonly Requests[] | null, countFrom = 0) {
    this.#requests = requests;
    this.#countFrom = countFrom;
  }

  get counts(): WaitCounts {
    return this.addTo(new Map());
  }

  /** Adds the waits so far to `counts`. */
  addTo(counts: WaitCounts): WaitCounts {
    const add = (jobs: number, wait: number): void => {
      if (jobs > 0 && wait > 0) counts.set(wait, (counts.get(wait) ?? 0) + jobs);
    };
    this.#short.forEach(add);
    this.#long.forEach(add);
    return counts;
  }

  // Whether a job comes, leaves or moves is a coin toss, so this multiplies where it could branch.
  add({ t, queues, arrivals, departures, ready, sent, lost, to }: SlotView): void {
    const all = this.#queues;
    const stations = queues.length;
    const counted = t >= this.#countFrom ? 1 : 0;
    while (all.length < stations) all.push(new Queue());
    for (let station = 0; station < stations; station++) {
      const queue = all[station];
      while (queue.length < queues[station]) this.#join(queue, UNKNOWN, 1);
      this.#count(counted * departures[station] * (t - queue.takeFirst(departures[station])));
      const admitted = ready[station] - queues[station] + departures[station];
      if (this.#requests === null && admitted <= 1) this.#join(queue, t, admitted);
      else this.#admit(station, t, arrivals[station], admitted);
      queue.overflow = lost[station] - (arrivals[station] - admitted);
      queue.last = queue.takeLast(sent[station]);
    }
    for (let station = 0; station < stations; station++) {
      const target = stations === 2 ? 1 - station : sent[station] ? to![station]! : station;
      this.#join(all[target], all[station].last, sent[station]);
    }
    for (let station = 0; station < stations; station++)
      all[station].takeLast(all[station].overflow);
  }

  #count(wait: number): void {
    if (wait < SHORT_WAITS) this.#short[wait | 0]++;
    else if (wait < -UNKNOWN) this.#long.set(wait, (this.#long.get(wait) ?? 0) + 1);
  }

  /** The first `admitted` of the `arrivals` join, and the others are lost. */
  #admit(station: number, t: number, arrivals: number, admitted: number): void {
    const queue = this.#queues[station];
    const log = this.#requests?.[station];
    for (let job = 0; job < admitted; job++) this.#join(queue, log?.[queue.entered + job] ?? t, 1);
    queue.entered += arrivals;
  }

  #join(queue: Queue, slot: number, jobs: number): void {
    queue.join(slot, jobs);
    if (queue.length < queue.came.length) return;
    if ((this.#room += queue.length) > MAX_JOBS) {
      throw new LimitError(
        `over ${count(MAX_JOBS / 2)} jobs are waiting, too many to follow. Shorten the run, or leave the waits out.`,
      );
    }
    queue.grow();
  }
}
