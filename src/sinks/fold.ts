import { defer, map, reduce, type OperatorFunction } from 'rxjs';
import type { SlotRecord } from '../model/types.js';

/** Takes records one at a time and gives an answer at the end. */
export interface Accumulator<Result> {
  add(record: SlotRecord<number>): void;
  result(): Result;
}

/** A sink that emits once, when the run ends. Each subscription gets an accumulator of its own. */
export function fold<Result>(
  make: () => Accumulator<Result>,
): OperatorFunction<SlotRecord<number>, Result> {
  return (records$) =>
    defer(() =>
      records$.pipe(
        reduce((accumulator, record) => {
          accumulator.add(record);
          return accumulator;
        }, make()),
        map((accumulator) => accumulator.result()),
      ),
    );
}
