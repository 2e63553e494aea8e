import { KEEP } from '../model/actions.js';
import { StationSort } from './station-sort.js';
import { yardstickBy, type Router, type Yardstick } from './yardstick.js';

/** A yardstick sends only to a queue that is this much shorter: less would just swap the two. */
export const LEAD = 2;

function router(stations: number): Router {
  const sorter = new StationSort(stations);
  const lengths = new Float64Array(stations);
  /** A tournament: place i holds the winner of places 2i and 2i + 1, so place 1 the shortest. */
  const winners = Int32Array.from({ length: 2 * stations }, (_, place) => place - stations);
  const play = (place: number): void => {
    const a = winners[2 * place];
    const b = winners[2 * place + 1];
    winners[place] = (lengths[a] - lengths[b] || a - b) < 0 ? a : b;
  };
  const add = (station: number, jobs: number): void => {
    lengths[station] += jobs;
    for (let place = (stations + station) >> 1; place > 0; place >>= 1) play(place);
  };
  return {
    route(ready, to) {
      for (let station = 0; station < stations; station++) {
        lengths[station] = ready[station];
        sorter.keys[station] = -ready[station];
      }
      for (let place = stations - 1; place > 0; place--) play(place);
      const order = sorter.sort();
      for (let i = 0; i < stations; i++) {
        const station = order[i];
        const shortest = winners[1];
        to[station] = lengths[station] - lengths[shortest] >= LEAD ? shortest : KEEP;
        if (to[station] === KEEP) continue;
        add(station, -1);
        add(shortest, 1);
      }
    },
  };
}

/**
 * A yardstick that sees all queues. From the longest down, each station sends to the shortest if
 * it leads that one by two or more, counting the moves made so far in the slot.
 */
export function centralized(): Yardstick {
  return yardstickBy(router);
}
