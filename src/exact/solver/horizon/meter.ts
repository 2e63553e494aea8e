/** Thrown to pause the search in the middle of a long step. What was finished is remembered. */
export class Pause extends Error {}

const TABLES_A_PAUSE = 200;

/** An estimate of the memory that the search holds. */
export class Meter {
  bytes = 0;
  #tables = 0;

  constructor(readonly maxBytes: number) {}

  get full(): boolean {
    return this.bytes >= this.maxBytes;
  }

  /** Counts a finished table, and now and then throws `Pause`. */
  addTable(bytes: number): void {
    this.bytes += bytes;
    if (this.full || ++this.#tables % TABLES_A_PAUSE === 0) throw new Pause();
  }
}
