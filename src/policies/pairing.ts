// Deciding with many stations: match those that look short with those that look long.
import { CELLS, HIGHEST, LOWEST, TARGET, THRESHOLD } from './range-tracker.js';
import { StationSort } from './station-sort.js';

/** Fills in each station's threshold and target. `turn` is the slot's number modulo the stations. */
export interface Prescriber {
  (cells: Int32Array, turn: number): void;
  /** Only that of `pairing`: its lowest threshold. */
  readonly least?: number;
}

/**
 * Sorts the stations by the middle of their ranges, and pairs the first with the last, and so on
 * inwards. Of an odd number, the middle three make a ring. A group's threshold is the middle of
 * all its ranges, and at least `least`. The batch engine has a twin of this in pairs.as.
 */
export function pairing(stations: number, least: number): Prescriber {
  const sorter = new StationSort(stations);
  const { keys } = sorter;
  const pairs = stations % 2 === 0 ? stations / 2 : (stations - 3) / 2;

  /** Each sends to the next, and the last to the first. A pair gives its second station twice. */
  const group = (cells: Int32Array, first: number, second: number, third: number): void => {
    const a = CELLS * first;
    const b = CELLS * second;
    const c = CELLS * third;
    const lowest = Math.min(cells[a + LOWEST], cells[b + LOWEST], cells[c + LOWEST]);
    const highest = Math.max(cells[a + HIGHEST], cells[b + HIGHEST], cells[c + HIGHEST]);
    const threshold = Math.max(least, (lowest + highest + 1) >> 1);
    cells[a + THRESHOLD] = cells[b + THRESHOLD] = cells[c + THRESHOLD] = threshold;
    cells[a + TARGET] = second;
    cells[b + TARGET] = third;
    cells[c + TARGET] = first;
  };

  const prescribe: Prescriber = (cells, turn) => {
    for (let station = 0; station < stations; station++) {
      keys[station] = cells[CELLS * station + LOWEST] + cells[CELLS * station + HIGHEST];
    }
    const order = sorter.sort(turn);
    for (let i = 0; i < pairs; i++) {
      group(cells, order[i], order[stations - 1 - i], order[stations - 1 - i]);
    }
    if (2 * pairs < stations) group(cells, order[pairs], order[pairs + 1], order[pairs + 2]);
  };
  return Object.assign(prescribe, { least });
}
