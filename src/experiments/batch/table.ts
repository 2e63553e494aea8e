import { grown } from '../../exact/chain/grown.js';
import { KEEP } from '../../model/actions.js';
import type { Model } from '../../model/types.js';
import type { BoundPolicy } from '../../policies/bound.js';
import type { Tally } from '../tally.js';
import { limitOf, WORDS } from './generators.js';
import * as layout from './layout.js';
import * as outcome from './outcome.js';
import { PolicyStates } from './policy-states.js';
import { Slot } from './slot.js';
import { tossed } from './walk.js';
import type { Walker } from './walker.js';

// Local constants, which V8 folds into the loops.
const { COIN_ENTRY, COIN_LIMITS, EDGE, EVENT, EVENTS, FRESH, FRESH_COUNT } = layout;
const { ROWS, STATE, TOSSES, VISITS } = layout;
const { LOST, SENT, SERVED, outcomeOf, readOutcome } = outcome;

// The table's limits, which hold its memory to a few tens of megabytes. Beliefs have long keys and
// never repeat, and so fill it early.
const MAX_BYTES = 2 ** 25;
const MAX_POLICY_STATES = 50_000;
const MAX_KEY_LENGTH = 600_000;

/** Two lengths below this make one small integer, which a map finds quickly. */
const MAX_LENGTH = 2 ** 15;

/**
 * The transitions of two stations with single arrivals, between states that are a policy's state
 * and both opening lengths. An edge is built when a walk first meets it.
 */
export class Table {
  /** For each built edge, at its address over `EDGE`, what happens along it. */
  outcomes = new Int32Array(0);
  readonly #policy: BoundPolicy;
  readonly #walker: Walker;
  readonly #slot: Slot;
  readonly #entryBytes: number;
  readonly #rowBytes: number;
  #states: PolicyStates;
  /** For each state of the policy, the addresses of its rows by their lengths. */
  #addresses: Map<number, number>[] = [];
  #size = 0;
  /** For each row, the number of the policy's state and the two lengths. */
  #rows = new Int32Array(0);
  /** The edges with visits that are not yet in a tally. */
  #visited = new Int32Array(0);
  #visitedCount = 0;
  /** The edge that `playPending` played, and the number of the state that decided on it. */
  #pending = 0;
  #decided = 0;

  constructor(model: Model<number>, policy: BoundPolicy, walker: Walker) {
    this.#policy = policy;
    this.#walker = walker;
    this.#slot = new Slot(model);
    this.#entryBytes = walker.coins ? COIN_ENTRY : EDGE;
    this.#rowBytes = EVENTS * this.#entryBytes;
    this.#states = new PolicyStates(policy);
  }

  get isFull(): boolean {
    return (
      this.#size * this.#rowBytes >= MAX_BYTES - ROWS - this.#rowBytes ||
      this.#states.all.length >= MAX_POLICY_STATES ||
      this.#states.keyLength >= MAX_KEY_LENGTH
    );
  }

  /** Puts the walk in a state, unless a queue is too long. */
  enter(state: unknown, queue0: number, queue1: number): boolean {
    if (queue0 >= MAX_LENGTH || queue1 >= MAX_LENGTH) return false;
    const address = this.#addressOf(this.#states.numberOf(state), queue0, queue1);
    this.#walker.words[STATE >> 2] = address;
    return true;
  }

  /** Plays a block's slots, and gives where it stopped: at `to`, or at an edge that is not built. */
  walk(from: number, to: number): number {
    const reached = this.#walker.walk(from, to);
    const { words } = this.#walker;
    const fresh = words[FRESH_COUNT >> 2];
    const visited = (this.#visited = grown(this.#visited, this.#visitedCount + fresh));
    for (let i = 0; i < fresh; i++) visited[this.#visitedCount + i] = words[(FRESH >> 2) + i];
    this.#visitedCount += fresh;
    return reached;
  }

  /** Moves the visits so far into `tally`, unless that has been given each slot in turn. */
  addVisits(tally: Tally): void {
    const { words } = this.#walker;
    const [rows, visited, outcomes] = [this.#rows, this.#visited, this.outcomes];
    for (let station = 0; station < 2 && !tally.timed; station++) {
      let busy = 0,
        jobs = 0,
        lost = 0,
        sent = 0,
        served = 0;
      for (let i = 0; i < this.#visitedCount; i++) {
        const visits = words[(visited[i] + VISITS) >> 2];
        const queue = rows[this.#rowOf(visited[i]) + 1 + station];
        const own = outcomes[(visited[i] / EDGE) | 0] >> (8 * station);
        tally.addLength(queue, visits);
        busy += visits * +(queue > 0);
        jobs += visits * queue;
        lost += visits * ((own >> LOST) & 3);
        sent += visits * ((own >> SENT) & 1);
        served += visits * ((own >> SERVED) & 1);
      }
      tally.addStation(station, busy, jobs, lost);
      tally.addMoves(sent, served);
    }
    for (let i = 0; i < this.#visitedCount; i++) words[(visited[i] + VISITS) >> 2] = 0;
    this.#visitedCount = 0;
  }

  /** Forgets all states but the one that the walk is in. */
  clear(): void {
    const at = this.#rowOf(this.#walker.words[STATE >> 2]);
    const state = this.#states.all[this.#rows[at]];
    [this.#states, this.#addresses, this.#size] = [new PolicyStates(this.#policy), [], 0];
    this.enter(state, this.#rows[at + 1], this.#rows[at + 2]);
  }

  /**
   * Plays the slot that a walk stopped before.
   * @param certain The bits of the events that happen in every slot, and so are not drawn.
   */
  playPending(t: number, certain: number): Slot {
    const { words, coins } = this.#walker;
    const { queues, arrivals, departures, ready, to } = this.#slot;
    const [address, drawn] = [words[STATE >> 2], words[EVENT >> 2]];
    const at = this.#rowOf(address);
    for (let station = 0; station < 2; station++) {
      queues[station] = this.#rows[at + 1 + station];
      arrivals[station] = ((drawn | certain) >> (2 * station)) & 1;
      departures[station] = ((drawn | certain) >> (2 * station + 1)) & 1;
    }
    this.#slot.t = t;
    this.#slot.meetEvents();

    const [states, { observe }] = [this.#states, this.#policy];
    const opening = this.#rows[at];
    this.#decided = observe
      ? states.numberOf(observe(states.all[opening], queues, arrivals, ready))
      : opening;
    const entry = address + drawn * this.#entryBytes;
    this.#policy.choices(states.all[this.#decided], ready).forEach((choices, station) => {
      const limit = limitOf(choices.find((choice) => choice.to !== KEEP)?.chance ?? 0);
      const toss = coins ? words[(TOSSES >> 2) + station] >>> 0 : 0;
      to[station] = toss < limit ? 1 - station : KEEP;
      // A sure choice has one edge, as if its coin always fell tails.
      if (coins) words[((entry + COIN_LIMITS) >> 2) + station] = limit % WORDS;
    });
    this.#pending = coins
      ? tossed(words, entry, words[TOSSES >> 2], words[(TOSSES >> 2) + 1])
      : entry;
    this.#slot.moveJobs();
    return this.#slot;
  }

  /** Builds the edge of the slot that `playPending` has just played, unless a queue is too long. */
  buildPending(): boolean {
    const { to, next } = this.#slot;
    if (next[0] >= MAX_LENGTH || next[1] >= MAX_LENGTH) return false;
    const target = this.#addressOf(this.#states.next(this.#decided, to), next[0], next[1]);
    this.#walker.words[this.#pending >> 2] = target;
    this.outcomes[this.#pending / EDGE] = outcomeOf(this.#slot);
    return true;
  }

  /** What happens along a built edge in slot `t`. It holds until the table is next used. */
  slotOf(edge: number, t: number): Slot {
    const slot = this.#slot;
    const at = this.#rowOf(edge);
    slot.t = t;
    slot.queues[0] = this.#rows[at + 1];
    slot.queues[1] = this.#rows[at + 2];
    readOutcome(this.outcomes[(edge / EDGE) | 0], slot);
    return slot;
  }

  /** The place in `#rows` of the row that holds `address`. */
  #rowOf(address: number): number {
    return 3 * (((address - ROWS) / this.#rowBytes) | 0);
  }

  #addressOf(state: number, queue0: number, queue1: number): number {
    const addresses = (this.#addresses[state] ??= new Map());
    const lengths = queue0 * MAX_LENGTH + queue1;
    const known = addresses.get(lengths);
    if (known !== undefined) return known;
    const at = 3 * this.#size;
    const address = ROWS + this.#rowBytes * this.#size++;
    const end = address + this.#rowBytes;
    this.#walker.reserve(end);
    this.#walker.words.fill(0, address >> 2, end >> 2);
    this.outcomes = grown(this.outcomes, end / EDGE);
    this.#rows = grown(this.#rows, at + 3);
    [this.#rows[at], this.#rows[at + 1], this.#rows[at + 2]] = [state, queue0, queue1];
    addresses.set(lengths, address);
    return address;
  }
}
