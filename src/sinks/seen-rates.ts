import type { SlotRecord } from '../model/types.js';
import { sum } from './sum.js';
import type { StationRates, System } from './system.js';

/** Learns a system's rates from its records, for a run whose scenario does not give them. */
export class SeenRates {
  readonly #stations: { arrivals: number; squares: number; busy: number; served: number }[] = [];
  #slots = 0;
  #longest = 0;
  #lost = false;

  add({ queues, arrivals, departures, lost }: SlotRecord<number>): void {
    for (let station = 0; station < queues.length; station++) {
      const own = (this.#stations[station] ??= { arrivals: 0, squares: 0, busy: 0, served: 0 });
      own.arrivals += arrivals[station];
      own.squares += arrivals[station] ** 2;
      own.busy += +(queues[station] > 0);
      own.served += departures[station];
      this.#longest = Math.max(this.#longest, queues[station]);
    }
    this.#lost ||= sum(lost) > 0;
    this.#slots++;
  }

  system(): System {
    // Where jobs were lost there are buffers, and the longest queue is the best guess at their size.
    const capacity = this.#lost ? this.#longest + 1 : Infinity;
    const stations = this.#stations.map(({ arrivals, squares, busy, served }): StationRates => {
      const arrival = arrivals / this.#slots;
      const service = busy > 0 ? served / busy : 1;
      const variance = squares / this.#slots - arrival ** 2 + service * (1 - service);
      return { arrival, service, variance, capacity };
    });
    return {
      stations,
      shortest: 0,
      longest: capacity,
      canLose: true,
      canSend: true,
      random: true,
      lengthsVary: true,
      jumps: [],
    };
  }
}
