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
const SHORT_WAITS = 65_536;

/** The most jobs that all rings together have room for, at eight bytes each. */
const MAX_ROOM = 2 ** 27;

/** The jobs of one queue. */
export class Line {
  /** The slots in which they came, in a ring. Its size is a power of two, and it is never full. */
  came = new Float64Array(16);
  first = 0;
  length = 0;
  /** Requests of the station's log that have entered. */
  entered = 0;
  /** Jobs sent here in this slot that find no room. */
  overflow = 0;

  /** The place in the ring of the job with `ahead` others before it. */
  place(ahead: number): number {
    return (this.first + ahead) & (this.came.length - 1);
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
  readonly #lines: Line[] = [];
  readonly #short: number[] = [0];
  readonly #long: WaitCounts = new Map();
  /** When the job came that each station sends in this slot. */
  #moving = new Float64Array(0);
  #room = 0;

  /**
   * @param requests With logs, a wait starts at the door.
   * @param countFrom Jobs that leave before this slot are not counted.
   */
  constructor(
    readonly requests: readonly Requests[] | null,
    readonly countFrom = 0,
  ) {}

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
    const { requests } = this;
    const lines = this.#lines;
    const stations = queues.length;
    if (this.#moving.length < stations) this.#moving = new Float64Array(stations);
    const moving = this.#moving;
    for (let station = 0; station < stations; station++) {
      const served = departures[station] | 0;
      const arrived = arrivals[station] | 0;
      const admitted = (ready[station] - queues[station] + served) | 0;
      const line = this.lineAt(station, queues[station], admitted);
      const { came } = line;
      this.count(t, served, came[line.first]);
      line.first = line.place(served);
      const length = line.length - served;
      came[line.place(length)] = t;
      if (requests !== null || admitted > 1) {
        for (let job = 0; job < admitted; job++) {
          came[line.place(length + job)] = requests?.[station][line.entered + job] ?? t;
        }
        if (requests !== null) line.entered += arrived;
      }
      line.length = (length + admitted - sent[station]) | 0;
      line.overflow = (lost[station] - (arrived - admitted)) | 0;
      moving[station] = came[line.place(line.length)];
    }
    for (let station = 0; station < stations; station++) {
      const target = stations === 2 ? 1 - station : sent[station] ? to![station]! : station;
      const line = this.lineAt(target, 0, 1);
      line.came[line.place(line.length)] = moving[station];
      line.length += sent[station] | 0;
    }
    for (let station = 0; station < stations; station++) {
      lines[station].length -= lines[station].overflow;
    }
  }

  /** Counts the wait of a job that came in slot `came`, if `served` is 1. */
  count(t: number, served: number, came: number): void {
    if (t < this.countFrom) return;
    // A job waits a slot at least, so place 0 is free for the times that none is served.
    const wait = served * (t - came);
    const short = this.#short;
    if (wait < short.length) short[wait | 0]++;
    else if (wait < -UNKNOWN) this.#countRare(wait);
  }

  /** A station's line, filled up to `length` with jobs of unknown waits, with room for `more`. */
  lineAt(station: number, length: number, more: number): Line {
    const line = this.#lines[station];
    const serves = line && line.length >= length && line.length + more < line.came.length;
    return serves ? line : this.#prepare(station, length, more);
  }

  #prepare(station: number, length: number, more: number): Line {
    const line = (this.#lines[station] ??= new Line());
    while (Math.max(line.length, length) + more >= line.came.length) {
      if ((this.#room += line.came.length) > MAX_ROOM) {
        throw new LimitError(
          `over ${count(MAX_ROOM / 2)} jobs are waiting, too many to follow. Shorten the run, or leave the waits out.`,
        );
      }
      line.grow();
    }
    while (line.length < length) line.came[line.place(line.length++)] = UNKNOWN;
    return line;
  }

  #countRare(wait: number): void {
    if (wait >= SHORT_WAITS) this.#long.set(wait, (this.#long.get(wait) ?? 0) + 1);
    else {
      while (this.#short.length <= wait) this.#short.push(0);
      this.#short[wait]++;
    }
  }
}
