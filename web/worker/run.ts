// A run that can go to any slot in bounded memory. Far back, it plays again from slot 0.
import { Subject, type Subscription } from 'rxjs';
import type { Setup } from '../setup/setup.js';
import type { History, Slot } from '../slot.js';
import { slotsOf } from './slots.js';

const RECENT_SLOTS = 60;
const KEPT_SLOTS = 500;
const COST_POINTS = 600;

export class Run {
  readonly #clock = new Subject<void>();
  #subscription?: Subscription;
  #failure?: unknown;
  /** A ring: slot t lies at t modulo its size. */
  #kept: Slot[] = [];
  #played = 0;
  #costs: History['costs'][number][] = [];
  #spacing = 1;

  constructor(readonly setup: Setup) {
    this.#restart();
  }

  /** Plays towards slot `goal` until `isLate`, and gives the history up to the slot reached. */
  towards(goal: number, isLate: () => boolean): History {
    if (Math.max(0, goal - RECENT_SLOTS + 1) < this.#played - KEPT_SLOTS) this.#restart();
    while (this.#played <= goal) {
      this.#clock.next();
      if (this.#failure) throw this.#failure;
      if (isLate()) break;
    }
    const last = Math.min(goal, this.#played - 1);
    const first = Math.max(0, last - RECENT_SLOTS + 1);
    const recent = Array.from(
      { length: last - first + 1 },
      (_, i) => this.#kept[(first + i) % KEPT_SLOTS],
    );
    return { slot: recent[last - first], recent, costs: this.#costs.filter(({ t }) => t <= last) };
  }

  #restart(): void {
    this.#subscription?.unsubscribe();
    [this.#kept, this.#costs, this.#played, this.#spacing] = [[], [], 0, 1];
    this.#subscription = slotsOf(this.setup, this.#clock).subscribe({
      next: (slot) => this.#keep(slot),
      error: (error: unknown) => (this.#failure = error),
    });
  }

  #keep(slot: Slot): void {
    this.#kept[this.#played++ % KEPT_SLOTS] = slot;
    if (slot.t % this.#spacing !== 0) return;
    const averages = slot.averages.map(({ cost }) => cost);
    if (this.#costs.push({ t: slot.t, averages }) > COST_POINTS) {
      this.#spacing *= 2;
      this.#costs = this.#costs.filter(({ t }) => t % this.#spacing === 0);
    }
  }
}
