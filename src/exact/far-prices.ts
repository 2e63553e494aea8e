// What lengths cost that a chain has not met. The user's own function says, however it behaves.
import { InputError } from '../model/errors.js';
import { movesOf } from '../model/events.js';
import { stationsOf, type Model } from '../model/types.js';

/** The smallest probability that is worked with. */
export const LEAST_PROBABILITY = 1e-300;

/** The most jobs that can reach `station` in a slot, by arrival and by transfer. */
export function mostGained(model: Model<number>, station: number): number {
  const moves = movesOf(model, station);
  return moves[moves.length - 1].arrival + stationsOf(model) - 1;
}

/**
 * Makes a function for the most that a slot can cost at `station`, transfers aside, if it opens
 * with a given length. That is infinite where the cost function gives no number.
 */
export function pricesAt(
  model: Model<number>,
  station: number,
): (length: number, t?: number) => number {
  const gained = mostGained(model, station);
  const { cost, lossCost } = model;
  const capacity = model.capacity[station];
  return (length, t) => {
    try {
      return Math.abs(cost(length, t)) + lossCost * Math.max(0, length + gained - capacity);
    } catch (error) {
      if (error instanceof InputError) return Infinity;
      throw error;
    }
  };
}
