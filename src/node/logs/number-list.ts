import { grown } from '../../exact/chain/grown.js';

const BLOCK = 1 << 16;

/** In shared memory, so that threads get a long log without a copy. */
export function sharedNumbers(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

/** A list that grows by blocks, so that millions of numbers are copied only once. */
export class NumberList {
  private full: Float64Array[] = [];
  private block = new Float64Array(256);
  private used = 0;

  get length(): number {
    return this.full.length * BLOCK + this.used;
  }

  push(value: number): void {
    if (this.used === this.block.length && this.used < BLOCK) {
      this.block = grown(this.block, 2 * this.used);
    } else if (this.used === BLOCK) {
      this.full.push(this.block);
      this.block = new Float64Array(BLOCK);
      this.used = 0;
    }
    this.block[this.used++] = value;
  }

  copy(): NumberList {
    const copy = new NumberList();
    [copy.full, copy.block, copy.used] = [[...this.full], this.block.slice(), this.used];
    return copy;
  }

  /** Gives the numbers, and empties the list. */
  drain(): Float64Array {
    const all = sharedNumbers(this.length);
    [...this.full, this.block.subarray(0, this.used)].forEach((block, at) =>
      all.set(block, at * BLOCK),
    );
    [this.full, this.used] = [[], 0];
    return all;
  }
}

/** Sorts in place. Logs are nearly in order, and then insertion takes linear time. */
export function sorted(times: Float64Array): Float64Array {
  if (times[0] > times[times.length - 1]) times.reverse();
  let moves = 0;
  for (let next = 1; next < times.length; next++) {
    const time = times[next];
    let at = next;
    for (; at > 0 && times[at - 1] > time; at--) times[at] = times[at - 1];
    times[at] = time;
    moves += next - at;
    if (moves > 64 * next + times.length) return times.sort();
  }
  return times;
}
