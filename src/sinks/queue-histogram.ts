import type { OperatorFunction } from 'rxjs';
import type { Pair, SlotRecord } from '../model/types.js';
import { fold } from './fold.js';

/** Emits, when the run ends, how many slots opened at each length: `histogram[station][length]`. */
export function queueHistogram<Slot extends SlotRecord<number> = SlotRecord>(): OperatorFunction<
  Slot,
  Slot extends SlotRecord ? Pair<number[]> : readonly number[][]
>;
export function queueHistogram(): OperatorFunction<SlotRecord, Pair<number[]>>;
export function queueHistogram(): OperatorFunction<SlotRecord, readonly number[][]> {
  return fold(() => {
    const histogram: number[][] = [[], []];
    return {
      add({ queues }) {
        for (let station = 0; station < queues.length; station++) {
          const counts = (histogram[station] ??= []);
          while (counts.length <= queues[station]) counts.push(0);
          counts[queues[station]]++;
        }
      },
      result: () => histogram,
    };
  });
}
