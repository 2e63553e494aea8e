import type { SlotRecord } from '../model/types.js';
import { MIN_BATCHES } from './batch-means.js';
import type { Extreme, Summed } from './evidence.js';

type Batch = Record<Summed | Extreme, number>;

function emptyBatch(): Batch {
  return { cost: 0, jobs: 0, transfers: 0, losses: 0, served: 0, longest: 0, shortest: Infinity };
}

function joined(first: Batch, second: Batch): Batch {
  return {
    cost: first.cost + second.cost,
    jobs: first.jobs + second.jobs,
    transfers: first.transfers + second.transfers,
    losses: first.losses + second.losses,
    served: first.served + second.served,
    longest: Math.max(first.longest, second.longest),
    shortest: Math.min(first.shortest, second.shortest),
  };
}

/** A run of unknown length in constant memory: when there are too many batches, neighbours merge. */
export class Batches {
  /** The slots in a batch. */
  size = 1;
  #full: Batch[] = [];
  #open = emptyBatch();
  #slotsInOpen = 0;

  /** The slots in the full batches. */
  get slots(): number {
    return this.#full.length * this.size;
  }

  /** Adds a slot, and gives the cost of its batch so far. */
  add({ queues, sent, lost, departures }: SlotRecord<number>, cost: number): number {
    const batch = this.#open;
    batch.cost += cost;
    for (let station = 0; station < queues.length; station++) {
      const queue = queues[station];
      batch.jobs += queue;
      batch.transfers += sent[station];
      batch.losses += lost[station];
      batch.served += departures[station];
      if (queue > batch.longest) batch.longest = queue;
      if (queue < batch.shortest) batch.shortest = queue;
    }
    if (++this.#slotsInOpen === this.size) this.#close();
    return batch.cost;
  }

  /** Each full batch's mean a slot, or its extreme. */
  of(measure: Summed | Extreme): number[] {
    const slots = measure === 'longest' || measure === 'shortest' ? 1 : this.size;
    return this.#full.map((batch) => batch[measure] / slots);
  }

  #close(): void {
    const full = this.#full;
    full.push(this.#open);
    [this.#open, this.#slotsInOpen] = [emptyBatch(), 0];
    if (full.length < 8 * MIN_BATCHES) return;
    this.#full = Array.from({ length: full.length / 2 }, (_, i) =>
      joined(full[2 * i], full[2 * i + 1]),
    );
    this.size *= 2;
  }
}
