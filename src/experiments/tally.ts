// What a simulated replication leaves behind, whichever engine ran it.
import { slotCost, variesWithTime } from '../model/cost.js';
import type { Seed } from '../model/random.js';
import type { Setup } from '../model/scenario.js';
import { stationsOf } from '../model/types.js';
import { WaitTracker, type SlotView } from '../sinks/wait-tracker.js';

/**
 * What is kept for each batch of slots. The first five are sums over its slots and all stations,
 * `jobs` of the opening lengths. The last two are the extremes of one station's opening length.
 */
export const MEASURES = [
  'cost',
  'jobs',
  'transfers',
  'losses',
  'served',
  'longest',
  'shortest',
] as const;
export type Measure = (typeof MEASURES)[number];

/** The sums that are kept for each station. A server is busy in a slot that opens with a job. */
export const STATION_MEASURES = ['busy', 'jobs', 'losses'] as const;

/** The stations' sums are kept for pieces of several batches, which holds their memory down. */
export function piecesOf(batches: number): number {
  return Math.min(batches, 20);
}

export function pieceOf(batch: number, batches: number): number {
  return Math.floor((batch * piecesOf(batches)) / batches);
}

/** The first slot after batch `batch`, when `slots` are cut into `batches` nearly equal parts. */
export function batchEnd(slots: number, batches: number, batch: number): number {
  return Math.floor((slots * (batch + 1)) / batches);
}

/** How a replication is cut up and followed. */
export interface TallyPlan {
  readonly slots: number;
  readonly batches: number;
  /** The slot from which the waits of jobs that leave are counted; null to follow no jobs. */
  readonly waitsFrom: number | null;
}

/** Shorter lengths are counted, and priced once a batch. */
const COUNTED_LENGTHS = 65_536;

const [COST, JOBS, TRANSFERS, LOSSES, SERVED, LONGEST, SHORTEST] = MEASURES.keys();

/**
 * One replication's sums. A discount bears on all of them, and `weights` on the cost alone.
 *
 * Unless prices vary with time, it only counts until a batch ends. Whole numbers add up exactly in
 * any order, so every engine and kernel leaves the same sums, to the last bit.
 */
export class Tally {
  readonly slots: number;
  /** Each of `MEASURES`, batch by batch. */
  readonly sums: Float64Array;
  /** Each of `STATION_MEASURES`, at `(piece * stations + station) * 3 + measure`. */
  readonly stations: Float64Array;
  /** Whether prices vary with time, so that each slot must be added alone and in turn. */
  readonly timed: boolean;
  waits: WaitTracker | null = null;
  /** The first slot that does not belong to the current batch. */
  end = 0;
  readonly #setup: Setup<number>;
  readonly #plan: TallyPlan;
  /** How often a queue has opened with each length in this batch, and the lengths that it has. */
  readonly #times = new Float64Array(COUNTED_LENGTHS);
  readonly #met: number[] = [];
  #batch = 0;
  /** Where this batch is in `sums`, and its piece in `stations`. */
  #sumsAt = 0;
  #stationsAt = 0;

  constructor(setup: Setup<number>, plan: TallyPlan) {
    const { model } = setup;
    [this.#setup, this.#plan, this.slots] = [setup, plan, plan.slots];
    this.timed = variesWithTime(model);
    this.sums = new Float64Array(plan.batches * MEASURES.length);
    this.stations = new Float64Array(
      piecesOf(plan.batches) * stationsOf(model) * STATION_MEASURES.length,
    );
    this.restart();
  }

  /** Forgets everything, and waits for slot 0. */
  restart(): void {
    const { waitsFrom } = this.#plan;
    this.sums.fill(0);
    this.stations.fill(0);
    for (const length of this.#met.splice(0)) this.#times[length] = 0;
    this.waits = waitsFrom === null ? null : new WaitTracker(this.#setup.requests, waitsFrom);
    this.#open(0);
  }

  /** Adds the next slot, to the waits too. */
  addNext(slot: SlotView): void {
    this.add(slot, 1);
    this.waits?.add(slot);
    this.moveTo(slot.t + 1);
  }

  /** Adds a slot that came about `times` in the current batch. It leaves `waits` to the caller. */
  add({ t, queues, departures, sent, lost }: SlotView, times: number): void {
    const { model } = this.#setup;
    const weight = model.discount === undefined ? times : times * model.discount ** t;
    let holding = 0;
    let transfers = 0;
    let losses = 0;
    let served = 0;
    for (let station = 0; station < queues.length; station++) {
      const queue = queues[station];
      if (this.timed) holding += model.cost(queue, t);
      this.addLength(queue, times);
      this.addStation(station, weight * +(queue > 0), weight * queue, weight * lost[station]);
      transfers += sent[station];
      losses += lost[station];
      served += departures[station];
    }
    this.addMoves(weight * transfers, weight * served);
    if (this.timed)
      this.sums[this.#sumsAt + COST] += slotCost(model, t, holding, transfers, losses);
  }

  // The parts of `add`, for a kernel that sums many slots itself.

  /** Says that queues opened with `length` jobs, `times` in all. */
  addLength(length: number, times: number): void {
    if (length >= COUNTED_LENGTHS) return this.#price(length, times);
    if (this.#times[length] === 0) this.#met.push(length);
    this.#times[length] += times;
  }

  addStation(station: number, busy: number, jobs: number, losses: number): void {
    const { sums, stations } = this;
    const at = this.#stationsAt + STATION_MEASURES.length * station;
    stations[at] += busy;
    stations[at + 1] += jobs;
    stations[at + 2] += losses;
    sums[this.#sumsAt + JOBS] += jobs;
    sums[this.#sumsAt + LOSSES] += losses;
  }

  addMoves(transfers: number, served: number): void {
    this.sums[this.#sumsAt + TRANSFERS] += transfers;
    this.sums[this.#sumsAt + SERVED] += served;
  }

  /** Says that slot `t` comes next. The sums are whole once it has been told of the end. */
  moveTo(t: number): void {
    if (t < this.end) return;
    const [sums, at] = [this.sums, this.#sumsAt];
    for (const length of this.#met.splice(0).sort((a, b) => a - b)) {
      this.#price(length, this.#times[length]);
      this.#times[length] = 0;
    }
    if (!this.timed) {
      const [holding, transfers, losses] = [
        sums[at + COST],
        sums[at + TRANSFERS],
        sums[at + LOSSES],
      ];
      sums[at + COST] = slotCost(this.#setup.model, 0, holding, transfers, losses);
    }
    if (t < this.slots) this.#open(this.#batch + 1);
    else this.end = Infinity;
  }

  #price(length: number, times: number): void {
    const { sums } = this;
    const at = this.#sumsAt;
    if (!this.timed) sums[at + COST] += times * this.#setup.model.cost(length, 0);
    sums[at + LONGEST] = Math.max(sums[at + LONGEST], length);
    sums[at + SHORTEST] = Math.min(sums[at + SHORTEST], length);
  }

  #open(batch: number): void {
    const { slots, batches } = this.#plan;
    this.#batch = batch;
    this.end = batchEnd(slots, batches, batch);
    this.#sumsAt = batch * MEASURES.length;
    this.#stationsAt =
      pieceOf(batch, batches) * stationsOf(this.#setup.model) * STATION_MEASURES.length;
    if (slots > 0) this.sums[this.#sumsAt + SHORTEST] = Infinity;
  }
}

/** Plays replications of one policy. */
export interface Engine {
  /** Plays the replication of `seed` into a tally that waits for slot 0. */
  play(seed: Seed, tally: Tally, advance: Advance): Promise<void>;
  /** Gives back what the engine has borrowed. */
  close?(): void;
}

/** Hears how many more slots have been played. */
export type Advance = (slots: number) => void;
