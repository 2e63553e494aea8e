import { KEEP } from '../model/actions.js';
import { wholeNumber } from '../model/checks.js';
import { LIMITS } from '../model/limits.js';
import { LEAD } from './centralized.js';
import { StationSort } from './station-sort.js';
import { yardstickBy, type Choice, type Router, type Yardstick } from './yardstick.js';

/** For each r, the chance that `reads` of `others`, drawn without repeats, miss the r shortest. */
function missChances(others: number, reads: number): Float64Array {
  const chances = new Float64Array(others + 1).fill(1, 0, 1);
  for (let r = 0; r < others; r++) {
    chances[r + 1] = (chances[r] * Math.max(0, others - r - reads)) / (others - r);
  }
  return chances;
}

/** The first whole number below `end` that passes `test`, which holds from some point on. */
function firstTo(end: number, test: (index: number) => boolean): number {
  let low = 0;
  for (let high = end; low < high;) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

// Only the shortest queue that a station reads matters, so its rank is drawn directly. A station
// sends only to queues that rank before its own, so ranks among the others are ranks among all.
function router(stations: number, reads: number): Router {
  const misses = missChances(stations - 1, reads);
  const sorter = new StationSort(stations);
  const { keys } = sorter;
  let order: Int32Array;
  const rank = (ready: ArrayLike<number>): void => {
    keys.set(ready);
    order = sorter.sort();
  };
  const upTo = (length: number): number => firstTo(stations, (r) => keys[order[r]] > length);

  const route: Router['route'] = (ready, to, random) => {
    rank(ready);
    for (let station = 0; station < stations; station++) {
      to[station] = KEEP;
      if (ready[station] - keys[order[0]] < LEAD) continue;
      const draw = misses[1] === 0 ? 0 : random[station]();
      const shortest = keys[order[firstTo(stations - 1, (r) => misses[r + 1] <= draw)]];
      if (ready[station] - shortest < LEAD) continue;
      const first = upTo(shortest - 1);
      const equals = upTo(shortest) - first;
      to[station] = order[equals > 1 ? first + Math.floor(random[station]() * equals) : first];
    }
  };

  const choicesOf = (length: number): Choice[] => {
    const shorter = upTo(length - LEAD);
    const sends = Array.from(order.subarray(0, shorter), (to) => {
      const [first, end] = [upTo(keys[to] - 1), upTo(keys[to])];
      return { to, chance: (misses[first] - misses[end]) / (end - first) };
    });
    return [{ to: KEEP, chance: misses[shorter] }, ...sends].filter(({ chance }) => chance > 0);
  };

  return {
    route,
    choices(ready) {
      rank(ready);
      return Array.from(ready, choicesOf);
    },
  };
}

/**
 * A yardstick that uses messages, as load balancers do. Each station reads the ready lengths of
 * `reads` others, drawn evenly, and sends to the shortest of them if it leads that one by two or more.
 */
export function probe(reads: number): Yardstick {
  wholeNumber(1, LIMITS.stations)(reads, 'probe');
  return yardstickBy((stations) => router(stations, reads));
}
