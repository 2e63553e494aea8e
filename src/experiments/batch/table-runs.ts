import { entries } from '../../model/door.js';
import { initialLength, type Seed } from '../../model/random.js';
import type { Setup } from '../../model/scenario.js';
import { stationsOf } from '../../model/types.js';
import type { BoundPolicy } from '../../policies/bound.js';
import type { Tally } from '../tally.js';
import { eventGenerators, eventLimits } from './events.js';
import { followJobs } from './follow-jobs.js';
import { startingWords, WORDS, type GeneratorName } from './generators.js';
import * as layout from './layout.js';
import type { Runs } from './runs.js';
import { Table } from './table.js';
import { Walker } from './walker.js';

const { BLOCK, COIN_WORDS, EVENT_WORDS, GIVEN, LIMITS, PATH } = layout;

const COINS = [0, 1, 0, 1].map((station): GeneratorName => ['controller', station]);

/** Visits are counted in 32 bits, so they go into the tally at least this often. */
const ADD_EVERY = 2 ** 30;

/** A walk may end in building an edge, which asks the rule, however slow that is. */
const WALKS_A_CALL = 256;

/** Filling the table takes about as long as this many slots take without one. */
const SLOTS_A_FILLING = 2_000_000;

/** Whether a slot's events fit the table's four bits. */
export function fitsTable({ model, requests, door }: Setup<number>): boolean {
  return stationsOf(model) === 2 && (requests ? door : !model.bursts);
}

/** Plays replications by walking the table, which only counts its visits to each edge. */
export class TableRuns implements Runs {
  t = 0;
  readonly stride = 16 * BLOCK;
  readonly #setup: Setup<number>;
  readonly #start: unknown;
  readonly #generators: readonly GeneratorName[];
  readonly #walker: Walker;
  readonly #table: Table;
  /** The bits of the events that are sure to happen. */
  readonly #certain: number;
  #tally!: Tally;
  #logs: ((t: number) => number)[] = [];
  /** The first slot of the block whose arrivals from logs are in place. */
  #logsRead = -1;
  /** In slots: what may be risked, plus those walked, less the price of each filling. */
  #gain: number;

  constructor(setup: Setup<number>, policy: BoundPolicy, slotsInAll: number) {
    const limits = eventLimits(setup);
    this.#setup = setup;
    this.#start = policy.start();
    this.#generators = eventGenerators(setup.model);
    this.#walker = new Walker(policy.random);
    this.#table = new Table(setup.model, policy, this.#walker);
    this.#gain = slotsInAll / 8;
    this.#certain = limits.reduce((bits, limit, bit) => bits | (+(limit >= WORDS) << bit), 0);
    this.#walker.words.set(
      limits.map((limit) => (limit < WORDS ? limit : 0)),
      LIMITS >> 2,
    );
  }

  start(seed: Seed, tally: Tally): boolean {
    const { model, requests, door } = this.#setup;
    const { words, coins } = this.#walker;
    [this.t, this.#tally, this.#logsRead] = [0, tally, -1];
    this.#logs = requests?.map((log) => entries(log, door)) ?? [];
    words.set(startingWords(seed, this.#generators), EVENT_WORDS >> 2);
    if (coins) words.set(startingWords(seed, COINS), COIN_WORDS >> 2);
    return this.#table.enter(
      this.#start,
      initialLength(model, seed, 0),
      initialLength(model, seed, 1),
    );
  }

  playTo(end: number): boolean {
    const tally = this.#tally;
    for (let walks = 0; this.t < end && walks < WALKS_A_CALL; walks++) {
      if (this.#table.isFull && !this.#startAfresh()) return false;
      const block = this.t - (this.t % BLOCK);
      if (block !== this.#logsRead) this.#readLogs(block);
      const to = Math.min(end, tally.end, block + BLOCK) - block;
      if (this.#walk(block, this.t - block, to) < to) {
        const slot = this.#table.playPending(this.t, this.#certain);
        // A rule need not have a state after the last slot, so that slot gets no edge.
        if (this.t === tally.slots - 1) {
          tally.add(slot, 1);
          tally.waits?.add(slot);
          this.t++;
        } else if (!this.#table.buildPending()) return false;
      }
      if (this.t === tally.end || this.t % ADD_EVERY === 0) this.#table.addVisits(this.#tally);
      tally.moveTo(this.t);
    }
    return true;
  }

  close(): void {
    this.#walker.close();
  }

  /** Walks part of the block that opens at slot `block`, and gives where it stopped. */
  #walk(block: number, from: number, to: number): number {
    const reached = this.#table.walk(from, to);
    const { words } = this.#walker;
    const tally = this.#tally;
    if (tally.timed) {
      for (let at = from; at < reached; at++) {
        tally.add(this.#table.slotOf(words[(PATH >> 2) + at], block + at), 1);
      }
    }
    if (tally.waits && reached > from) {
      const path = words.subarray((PATH >> 2) + from, (PATH >> 2) + reached);
      followJobs(tally.waits, this.#table.slotOf(path[0], this.t), path, this.#table.outcomes);
    }
    this.t += reached - from;
    this.#gain += reached - from;
    return reached;
  }

  #readLogs(block: number): void {
    this.#logsRead = block;
    if (this.#logs.length === 0) return;
    const [first, second] = this.#logs;
    const { words } = this.#walker;
    for (let at = 0; at < Math.min(BLOCK, this.#tally.slots - block); at++) {
      words[(GIVEN >> 2) + at] = first(block + at) | (second(block + at) << 2);
    }
  }

  /** Empties a full table, if it has earned that or the run is long enough to risk it. */
  #startAfresh(): boolean {
    this.#gain -= SLOTS_A_FILLING;
    if (this.#gain < 0) return false;
    this.#table.addVisits(this.#tally);
    this.#table.clear();
    return true;
  }
}
