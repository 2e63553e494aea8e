// What happens along an edge of the table, in a byte a station.
import type { Slot } from './slot.js';

// Where each bit is in station 0's byte. `ADMITTED` is an arrival that found room, and `TOOK_IN` a
// job from the other station that did. `LOST` counts up to two.
export const ARRIVED = 0;
export const SERVED = 1;
export const ADMITTED = 2;
export const SENT = 3;
export const TOOK_IN = 4;
export const LOST = 5;

export function outcomeOf({ queues, arrivals, departures, ready, sent, lost, next }: Slot): number {
  const at = (station: number): number =>
    (arrivals[station] << ARRIVED) |
    (departures[station] << SERVED) |
    ((ready[station] - queues[station] + departures[station]) << ADMITTED) |
    (sent[station] << SENT) |
    ((next[station] - ready[station] + sent[station]) << TOOK_IN) |
    (lost[station] << LOST);
  return at(0) | (at(1) << 8);
}

/** Fills in the rest of a slot's view from its `queues` and its outcome. */
export function readOutcome(outcome: number, slot: Slot): void {
  const { queues, arrivals, departures, ready, sent, lost } = slot;
  for (let station = 0; station < 2; station++, outcome >>= 8) {
    arrivals[station] = (outcome >> ARRIVED) & 1;
    departures[station] = (outcome >> SERVED) & 1;
    ready[station] = queues[station] - departures[station] + ((outcome >> ADMITTED) & 1);
    sent[station] = (outcome >> SENT) & 1;
    lost[station] = (outcome >> LOST) & 3;
  }
}
