/** Sorts the stations by a whole number each, again and again, without allocating. */
export class StationSort {
  /** Fill these in before `sort`. */
  readonly keys: Int32Array;
  readonly #order: Int32Array;
  readonly #starts: Int32Array;

  constructor(stations: number) {
    this.keys = new Int32Array(stations);
    this.#order = new Int32Array(stations);
    this.#starts = new Int32Array(4 * stations + 32);
  }

  /** The stations by rising key. Equals come by rising number from `first`, wrapping round. */
  sort(first = 0): Int32Array {
    const { keys } = this;
    const order = this.#order;
    const starts = this.#starts;
    const stations = keys.length;
    let least = keys[0];
    let most = least;
    for (let station = 1; station < stations; station++) {
      least = Math.min(least, keys[station]);
      most = Math.max(most, keys[station]);
    }
    const places = most - least + 2;
    if (places > starts.length) {
      for (let i = 0; i < stations; i++) order[i] = i;
      const turn = (station: number): number => (station - first + stations) % stations;
      return order.sort((a, b) => keys[a] - keys[b] || turn(a) - turn(b));
    }
    // Queues are mostly of about one length, and then counting beats comparing.
    for (let place = 0; place < places; place++) starts[place] = 0;
    for (let station = 0; station < stations; station++) starts[keys[station] - least + 1]++;
    for (let place = 1; place < places; place++) starts[place] += starts[place - 1];
    for (let i = first; i < stations; i++) order[starts[keys[i] - least]++] = i;
    for (let i = 0; i < first; i++) order[starts[keys[i] - least]++] = i;
    return order;
  }
}
