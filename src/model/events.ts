// The law of a station's events in a slot. Supports, beliefs, chains and bounds derive from it.
import { afterEvents, cut, RATE_ROUNDING } from './dynamics.js';
import type { Bit, Model, Pmf } from './types.js';

/** One thing that can happen at a station in a slot. The departure is a potential one. */
export interface Move {
  readonly arrival: number;
  readonly departure: Bit;
  readonly probability: number;
}

/** The chance of a potential departure. Under `exclusive` it is the chance given no arrival. */
export function departureChance(model: Model<number>, station: number): number {
  const arrival = model.arrival[station];
  const service = model.service[station];
  if (model.events === 'independent' || service === 0) return service;
  return arrival + service >= 1 - RATE_ROUNDING ? 1 : service / (1 - arrival);
}

/** Whether any number of jobs can arrive in a slot, though the moves list only likely numbers. */
export function hasUnboundedBursts(model: Model<number>, station: number): boolean {
  return (model.bursts?.[station]?.omitted ?? 0) > 0;
}

function arrivalsOf(model: Model<number>, station: number): Pmf {
  const chance = model.arrival[station];
  return model.bursts?.[station] ?? { lengths: [0, 1], probabilities: [1 - chance, chance] };
}

function movesGiven(model: Model<number>, station: number, arrivals: Pmf): Move[] {
  const moves: Move[] = [];
  arrivals.lengths.forEach((arrival, i) => {
    const serve = arrival > 0 && model.events === 'exclusive' ? 0 : departureChance(model, station);
    for (const departure of [1, 0] as const) {
      const [first, second] = [arrivals.probabilities[i], departure ? serve : 1 - serve];
      if (first > 0 && second > 0) moves.push({ arrival, departure, probability: first * second });
    }
  });
  return moves;
}

const movesByModel = new WeakMap<Model<number>, (readonly Move[])[]>();

/**
 * The moves that can happen, by rising arrivals, with their chances.
 * @param arrivals The jobs that are known to arrive, as with a log.
 */
export function movesOf(model: Model<number>, station: number, arrivals?: number): readonly Move[] {
  if (arrivals !== undefined)
    return movesGiven(model, station, { lengths: [arrivals], probabilities: [1] });
  let known = movesByModel.get(model);
  if (!known) movesByModel.set(model, (known = []));
  return (known[station] ??= movesGiven(model, station, arrivalsOf(model, station)));
}

/** The ready length that `move` leads to. */
export function readyAfter(queue: number, move: Move, capacity: number): number {
  return cut(afterEvents(queue, move.arrival, move.departure), capacity);
}

/** The distribution of a ready length, with the jobs expected to be lost and served on the way. */
export interface ReadyLaw extends Pmf {
  readonly losses: number;
  readonly served: number;
}

/** What a slot's events make of an opening length. */
export function readyLaw(
  model: Model<number>,
  station: number,
  queue: number,
  moves: readonly Move[] = movesOf(model, station),
): ReadyLaw {
  const chances = new Map<number, number>();
  let [losses, served] = [0, 0];
  for (const move of moves) {
    const ready = readyAfter(queue, move, model.capacity[station]);
    chances.set(ready, (chances.get(ready) ?? 0) + move.probability);
    losses += move.probability * (afterEvents(queue, move.arrival, move.departure) - ready);
    if (queue > 0) served += move.probability * move.departure;
  }
  const entries = [...chances].sort(([a], [b]) => a - b);
  return {
    lengths: entries.map(([length]) => length),
    probabilities: entries.map(([, chance]) => chance),
    losses,
    served,
  };
}
