const WIDTH = 1024;

/** Probability mass on pairs of short lengths, for checks by plain enumeration. */
export class PairLaw {
  readonly #masses = new Map<number, number>();

  add(length0: number, length1: number, mass: number): void {
    this.#masses.set(length0 * WIDTH + length1, this.at(length0, length1) + mass);
  }

  at(length0: number, length1: number): number {
    return this.#masses.get(length0 * WIDTH + length1) ?? 0;
  }

  forEach(visit: (length0: number, length1: number, mass: number) => void): void {
    this.#masses.forEach((mass, key) => visit(Math.floor(key / WIDTH), key % WIDTH, mass));
  }
}
