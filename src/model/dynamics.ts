// One slot, for one station. Every engine moves jobs through these functions.
/** The length after the slot's departure and arrival, before the cut to capacity. */
export function afterEvents(queue: number, arrival: number, departure: number): number {
  return queue - (departure & +(queue > 0)) + arrival; // a branch here would be taken at random
}

/** The length after all actions, before the cut to capacity. */
export function afterActions(ready: number, sent: number, received: number): number {
  return ready - sent + received;
}

/** What a buffer keeps of `length` jobs. The rest are lost. */
export function cut(length: number, capacity: number): number {
  return length > capacity ? capacity : length;
}

/** Rates typed as 0.7 and 0.3 add up to 1, whatever their floating-point sum says. */
export const RATE_ROUNDING = 1e-12;
