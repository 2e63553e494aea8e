// Learning with many stations: one range of lengths each, in one array of whole numbers.
import { KEEP } from '../model/actions.js';
import { afterActions, afterEvents, cut } from '../model/dynamics.js';
import { hasUnboundedBursts, movesOf } from '../model/events.js';
import { longestOf } from '../model/pmf.js';
import { chanceAt, type Prescription } from '../model/prescription.js';
import { stationsOf, type Model } from '../model/types.js';

/** A station's cells: its range of ready lengths, and the prescription made from all ranges. */
export const CELLS = 4;
export const LOWEST = 0;
export const HIGHEST = 1;
export const THRESHOLD = 2;
export const TARGET = 3;

/** Stands for an unlimited length. Two of them still add up within 32 bits. */
export const UNLIMITED = 2 ** 30 - 1;

/** A station's limits: the events that shorten it most, those that lengthen it most, its capacity. */
const LIMIT_CELLS = 5;

function limitsOf(model: Model<number>, station: number, guessed: boolean): number[] {
  const capacity = Math.min(model.capacity[station], UNLIMITED);
  if (guessed) return [0, 1, 1, 0, capacity];
  const moves = movesOf(model, station);
  const [least, most] = [moves[0], moves[moves.length - 1]];
  const burst = hasUnboundedBursts(model, station) ? capacity : most.arrival;
  return [least.arrival, least.departure, burst, most.departure, capacity];
}

/** The least length at which a station might send. Ask only where one did. */
function mightSendFrom(prescription: Prescription, lowest: number, highest: number): number {
  let length = prescription.from;
  if (typeof prescription.chance === 'number') return length;
  // A guessed range may lie wholly below the lengths that send, but hardly by this much.
  const end = Math.max(length, highest) + 1000;
  for (length = Math.max(length, lowest); length < end; length++) {
    if (chanceAt(prescription, length) > 0) break;
  }
  return length;
}

/** The least length from which a station surely sends, as far up as `highest`. */
function surelySendsFrom(prescription: Prescription, highest: number): number {
  const { from, chance } = prescription;
  if (typeof chance === 'number') return chance === 1 ? Math.min(from, UNLIMITED) : UNLIMITED;
  let length = highest + 1;
  while (chanceAt(prescription, length - 1) === 1) length--;
  return length;
}

/** Moves the ranges of one model's stations from slot to slot, in place. */
export class RangeTracker {
  readonly stations: number;
  readonly #model: Model<number>;
  readonly #limits: Int32Array;
  readonly #received: Int32Array;

  /** @param guessed Whether a range widens by one each way, whatever the law of events. */
  constructor(model: Model<number>, guessed: boolean) {
    this.stations = stationsOf(model);
    this.#model = model;
    this.#limits = Int32Array.from(model.service.flatMap((_, at) => limitsOf(model, at, guessed)));
    this.#received = new Int32Array(this.stations);
  }

  limitsAt(station: number): Int32Array {
    return this.#limits.subarray(LIMIT_CELLS * station, LIMIT_CELLS * (station + 1));
  }

  /** The cells of slot 0. */
  start(): Int32Array {
    const cells = new Int32Array(CELLS * this.stations);
    this.#model.initial.forEach((prior, station) =>
      this.#widen(cells, station, prior.lengths[0], longestOf(prior)),
    );
    return cells;
  }

  /** Replaces each threshold by what the station's action tells under `inForce`. */
  underModifier(
    cells: Int32Array,
    to: ArrayLike<number>,
    inForce: (station: number) => Prescription,
  ): void {
    for (let station = 0, at = 0; station < this.stations; station++, at += CELLS) {
      cells[at + THRESHOLD] =
        to[station] === KEEP
          ? surelySendsFrom(inForce(station), cells[at + HIGHEST])
          : Math.min(
              UNLIMITED,
              mightSendFrom(inForce(station), cells[at + LOWEST], cells[at + HIGHEST]),
            );
    }
  }

  /** Learns from the actions, moves by the transfers, and widens to the next slot's decision. */
  advance(cells: Int32Array, to: ArrayLike<number>): void {
    const { stations } = this;
    const received = this.#received;
    for (let station = 0; station < stations; station++) {
      if (to[station] !== KEEP) received[to[station]]++;
    }
    for (let station = 0, at = 0; station < stations; station++, at += CELLS) {
      const sent = +(to[station] !== KEEP);
      const threshold = cells[at + THRESHOLD];
      const floor = sent * threshold;
      const ceiling = sent * UNLIMITED + threshold - 1;
      const lowest = Math.min(Math.max(cells[at + LOWEST], floor), ceiling);
      const highest = Math.min(Math.max(cells[at + HIGHEST], floor), ceiling);
      const capacity = this.#limits[LIMIT_CELLS * station + 4];
      this.#widen(
        cells,
        station,
        cut(afterActions(lowest, sent, received[station]), capacity),
        cut(afterActions(highest, sent, received[station]), capacity),
      );
      received[station] = 0;
    }
  }

  #widen(cells: Int32Array, station: number, lowest: number, highest: number): void {
    const limits = this.#limits;
    const at = LIMIT_CELLS * station;
    const capacity = limits[at + 4];
    cells[CELLS * station + LOWEST] = cut(
      afterEvents(lowest, limits[at], limits[at + 1]),
      capacity,
    );
    cells[CELLS * station + HIGHEST] = cut(
      afterEvents(highest, limits[at + 2], limits[at + 3]),
      capacity,
    );
  }
}
