import { initialLength, type Seed } from '../../model/random.js';
import type { Setup } from '../../model/scenario.js';
import { eachStation, stationsOf, type Model } from '../../model/types.js';
import type { BoundPolicy } from '../../policies/bound.js';
import type { Player } from '../../policies/traits.js';
import type { Tally } from '../tally.js';
import { EventGenerator } from './events.js';
import type { Runs } from './runs.js';
import { Slot } from './slot.js';

/** Plays replications by asking the policy in every slot: any stations, any arrivals, any states. */
export class SteppedRuns implements Runs {
  readonly stride: number;
  readonly #model: Model<number>;
  readonly #policy: BoundPolicy;
  readonly #events: EventGenerator;
  readonly #slot: Slot;
  #player!: Player;
  #tally!: Tally;

  constructor(setup: Setup<number>, policy: BoundPolicy) {
    this.stride = Math.ceil(4096 / stationsOf(setup.model));
    this.#model = setup.model;
    this.#policy = policy;
    this.#events = new EventGenerator(setup);
    this.#slot = new Slot(setup.model);
  }

  get t(): number {
    return this.#slot.t;
  }

  start(seed: Seed, tally: Tally): boolean {
    const model = this.#model;
    this.#slot.t = 0;
    this.#slot.queues.set(eachStation(model, (station) => initialLength(model, seed, station)));
    this.#events.start(seed);
    this.#player = this.#policy.player(seed);
    this.#tally = tally;
    return true;
  }

  playTo(end: number): boolean {
    const [slot, events, player, tally] = [this.#slot, this.#events, this.#player, this.#tally];
    while (slot.t < end) {
      events.draw(slot.t, slot.arrivals, slot.departures);
      slot.meetEvents();
      player.decide(slot.queues, slot.arrivals, slot.ready, slot.to);
      slot.moveJobs();
      tally.addNext(slot);
      // A rule need not have a state after the last slot.
      if (slot.t + 1 < tally.slots) player.learn(slot.to);
      slot.advance();
    }
    return true;
  }
}
