import { reduce, type OperatorFunction } from 'rxjs';
import type { SlotRecord } from '../model/types.js';
import { sum } from './sum.js';

/** Counts over a whole run, for all stations together. */
export interface Traffic {
  readonly slots: number;
  readonly transfers: number;
  readonly losses: number;
}

/** Emits, when the run ends, how many jobs were sent and how many were lost. */
export function transfersAndLosses(): OperatorFunction<SlotRecord<number>, Traffic> {
  return reduce<SlotRecord<number>, Traffic>(
    ({ slots, transfers, losses }, { sent, lost }) => ({
      slots: slots + 1,
      transfers: transfers + sum(sent),
      losses: losses + sum(lost),
    }),
    Object.freeze({ slots: 0, transfers: 0, losses: 0 }),
  );
}
