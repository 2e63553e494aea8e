import { grown } from './grown.js';

/** Numbers the pairs of a rule's state and all lengths, in the order in which they are met. */
export class StateTable {
  size = 0;
  /** By state, the number of the rule's state. The arrays are replaced as the table grows. */
  ruleStates = new Int32Array(64);
  /** `lengths[state * stations + station]`. */
  lengths: Int32Array<ArrayBuffer>;

  readonly #checkSize: (size: number) => void;
  /** An open-addressing hash table of states; -1 is a free place. */
  #places = new Int32Array(256).fill(-1);

  /** @param checkSize Throws where the table may not grow to a size. */
  constructor(
    readonly stations: number,
    checkSize: (size: number) => void,
  ) {
    this.lengths = new Int32Array(64 * stations);
    this.#checkSize = checkSize;
  }

  /** A state's number, or -1 if it has not been met. */
  find(ruleState: number, lengths: Int32Array): number {
    return this.#places[this.#placeOf(ruleState, lengths, 0)];
  }

  numberOf(ruleState: number, lengths: Int32Array): number {
    const place = this.#placeOf(ruleState, lengths, 0);
    if (this.#places[place] >= 0) return this.#places[place];
    this.#checkSize(this.size + 1);
    const state = (this.#places[place] = this.size++);
    this.ruleStates[state] = ruleState;
    for (let station = 0; station < this.stations; station++)
      this.lengths[state * this.stations + station] = lengths[station];
    if (this.size === this.ruleStates.length) this.#grow();
    return state;
  }

  /** Copies a state's lengths `into` a list. */
  lengthsOf(state: number, into: Int32Array = new Int32Array(this.stations)): Int32Array {
    for (let station = 0; station < this.stations; station++)
      into[station] = this.lengths[state * this.stations + station];
    return into;
  }

  #placeOf(ruleState: number, wanted: Int32Array, from: number): number {
    const { stations, ruleStates, lengths } = this;
    const places = this.#places;
    const mask = places.length - 1;
    let hash = ruleState;
    for (let i = 0; i < stations; i++) {
      hash = Math.imul(hash, 0x9e3779b1);
      hash = (hash ^ (hash >>> 15)) + wanted[from + i];
    }
    // The last length is left unmixed: neighbouring states are then near each other in memory.
    for (let place = hash & mask; ; place = (place + 0x3779b1) & mask) {
      const state = places[place];
      if (state < 0) return place;
      if (ruleStates[state] !== ruleState) continue;
      let i = 0;
      while (i < stations && lengths[state * stations + i] === wanted[from + i]) i++;
      if (i === stations) return place;
    }
  }

  #grow(): void {
    const room = 2 * this.size;
    this.ruleStates = grown(this.ruleStates, room);
    this.lengths = grown(this.lengths, room * this.stations);
    this.#places = new Int32Array(4 * room).fill(-1);
    for (let state = 0; state < this.size; state++) {
      const place = this.#placeOf(this.ruleStates[state], this.lengths, state * this.stations);
      this.#places[place] = state;
    }
  }
}
