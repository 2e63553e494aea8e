import { contains, type Runs } from './support.js';

/** What a station is to do in a slot, whatever its ready length turns out to be. */
export interface Prescription {
  /** The station to send to, or null for any other, drawn evenly. */
  readonly to: number | null;
  /** It sends at no shorter length. At least 1, and `Infinity` where it never sends. */
  readonly from: number;
  /** Its chance of sending from there on: one for all lengths, or one for each. */
  readonly chance: number | ((ready: number) => number);
}

/** Each station's prescription in a slot. */
export type Prescriptions = (station: number) => Prescription;

export function chanceAt({ from, chance }: Prescription, ready: number): number {
  if (ready < from) return 0;
  return typeof chance === 'number' ? chance : chance(ready);
}

/** The chance that a station with `ready` jobs acts as `sent`. */
export function likelihood(prescription: Prescription, ready: number, sent: number): number {
  const chance = chanceAt(prescription, ready);
  return sent ? chance : 1 - chance;
}

/** Send with `threshold` jobs or more. */
export function byThreshold(threshold: number, to: number | null = null): Prescription {
  return { to, from: threshold, chance: 1 };
}

/** Send at exactly these lengths. */
export function atLengths(sending: Runs): Prescription {
  if (sending.length === 0) return byThreshold(Infinity);
  const [[from, to]] = sending;
  return { to: null, from, chance: to === Infinity ? 1 : (ready) => +contains(sending, ready) };
}
