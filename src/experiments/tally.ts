// What a simulated replication leaves behind, whichever engine ran it.
import { slotCost } from '../model/cost.js';
import type { Seed } from '../model/random.js';
import type { Setup } from '../model/scenario.js';
import { stationsOf, type Model } from '../model/types.js';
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

/**
 * One replication's sums. A discount bears on all of them, and `weights` on the cost alone.
 */
export class Tally {
  readonly slots: number;
  /** Each of `MEASURES`, batch by batch. */
  readonly sums: Float64Array;
  /** Each of `STATION_MEASURES`, at `(piece * stations + station) * 3 + measure`. */
  readonly stations: Float64Array;
  waits: WaitTracker | null = null;
  /** The first slot that does not belong to the current batch. */
  end = 0;
  readonly #setup: Setup<number>;
  readonly #model: Model<number>;
  readonly #plan: TallyPlan;
  readonly #discount: number;
  #batch = 0;
  #stationsAt = 0;

  constructor(setup: Setup<number>, plan: TallyPlan) {
    const { model } = setup;
    [this.#setup, this.#model, this.#plan, this.slots] = [setup, model, plan, plan.slots];
    this.#discount = model.discount ?? 1;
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
    this.waits = waitsFrom === null ? null : new WaitTracker(this.#setup.requests, waitsFrom);
    this.#open(0);
  }

  /** Adds a slot that came about `times` in the current batch. It leaves `waits` to the caller. */
  add({ t, queues, departures, sent, lost }: SlotView, times: number): void {
    const { sums, stations } = this;
    const { cost } = this.#model;
    const weight = this.#discount === 1 ? times : times * this.#discount ** t;
    const at = this.#batch * MEASURES.length;
    let holding = 0;
    let jobs = 0;
    let transfers = 0;
    let losses = 0;
    let served = 0;
    let longest = sums[at + 5];
    let shortest = sums[at + 6];
    for (let station = 0, own = this.#stationsAt; station < queues.length; station++, own += 3) {
      const queue = queues[station];
      holding += cost(queue, t);
      jobs += queue;
      transfers += sent[station];
      losses += lost[station];
      served += departures[station];
      if (queue > longest) longest = queue;
      if (queue < shortest) shortest = queue;
      stations[own] += weight * +(queue > 0);
      stations[own + 1] += weight * queue;
      stations[own + 2] += weight * lost[station];
    }
    sums[at] += times * slotCost(this.#model, t, holding, transfers, losses);
    sums[at + 1] += weight * jobs;
    sums[at + 2] += weight * transfers;
    sums[at + 3] += weight * losses;
    sums[at + 4] += weight * served;
    sums[at + 5] = longest;
    sums[at + 6] = shortest;
  }

  /** Adds the next slot, to the waits too. */
  addNext(slot: SlotView): void {
    this.add(slot, 1);
    this.waits?.add(slot);
    this.moveTo(slot.t + 1);
  }

  /** Says that slot `t` comes next. */
  moveTo(t: number): void {
    if (t >= this.end && t < this.slots) this.#open(this.#batch + 1);
  }

  #open(batch: number): void {
    const { slots, batches } = this.#plan;
    this.#batch = batch;
    this.end = batchEnd(slots, batches, batch);
    this.#stationsAt = pieceOf(batch, batches) * stationsOf(this.#model) * STATION_MEASURES.length;
    if (slots > 0) this.sums[(batch + 1) * MEASURES.length - 1] = Infinity;
  }
}

/** Plays replications of one policy. */
export interface Engine {
  /** Plays the replication of `seed` into a tally that waits for slot 0. */
  play(seed: Seed, tally: Tally): Promise<void>;
  /** Gives back what the engine has borrowed. */
  close?(): void;
}

/** Hears how many more slots have been played. */
export type Advance = (slots: number) => void;
