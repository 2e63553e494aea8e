// Bayes' rule for one queue. Given the actions so far the queues are independent, so one
// distribution a station is all that there is to track.
import { afterActions, cut } from './dynamics.js';
import { readyAfter, type Move } from './events.js';
import { likelihood, type Prescription } from './prescription.js';
import type { Pmf } from './types.js';

/** Smaller probabilities are left out of a belief. Its support still holds their lengths. */
export const UNDERFLOW = 1e-300;

interface Draft {
  lengths: number[];
  probabilities: number[];
}

/** Adds mass at a length. Lengths come nearly in order, so the search from the end is short. */
function add({ lengths, probabilities }: Draft, length: number, probability: number): void {
  if (probability < UNDERFLOW) return;
  let at = lengths.length;
  while (at > 0 && lengths[at - 1] > length) at--;
  if (at > 0 && lengths[at - 1] === length) {
    probabilities[at - 1] += probability;
  } else if (at === lengths.length) {
    lengths.push(length);
    probabilities.push(probability);
  } else {
    lengths.splice(at, 0, length);
    probabilities.splice(at, 0, probability);
  }
}

export function beliefAfterEvents(queue: Pmf, moves: readonly Move[], capacity: number): Pmf {
  const ready: Draft = { lengths: [], probabilities: [] };
  for (let i = 0; i < queue.lengths.length; i++) {
    for (const move of moves) {
      add(
        ready,
        readyAfter(queue.lengths[i], move, capacity),
        queue.probabilities[i] * move.probability,
      );
    }
  }
  return ready;
}

/** The chance that a station under `inForce` acts as `sent`. */
export function chanceOfAction(ready: Pmf, inForce: Prescription, sent: number): number {
  let chance = 0;
  for (let i = 0; i < ready.lengths.length; i++) {
    chance += ready.probabilities[i] * likelihood(inForce, ready.lengths[i], sent);
  }
  return chance;
}

/** The next slot's opening length, given the actions. Empty if the action's chance underflowed. */
export function beliefAfterActions(
  ready: Pmf,
  inForce: Prescription,
  sent: number,
  received: number,
  capacity: number,
): Pmf {
  const chance = chanceOfAction(ready, inForce, sent);
  const queue: Draft = { lengths: [], probabilities: [] };
  for (let i = 0; i < ready.lengths.length; i++) {
    const length = ready.lengths[i];
    const mass = ready.probabilities[i] * likelihood(inForce, length, sent);
    if (mass > 0) {
      add(queue, cut(afterActions(length, sent, received), capacity), mass / chance);
    }
  }
  return queue;
}
