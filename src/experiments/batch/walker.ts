import { grown } from '../../exact/chain/grown.js';
import { KernelPool, reserve, type Kernel } from '../../exact/wasm/kernel.js';
import { ROWS } from './layout.js';
import { walk } from './walk.js';
import { code } from './walk.wasm.js';

type Exports = Record<'walk' | 'walkWithCoins', (from: number, to: number) => number>;

const pool = new KernelPool<Exports>(code, ROWS);

/** The table's memory and the loop that walks it: in WebAssembly, or else in JavaScript. */
export class Walker {
  /** Laid out as layout.ts says. It is replaced as it grows, and new rows are not yet zeros. */
  words: Int32Array;
  #kernel: Kernel<Exports> | null;

  constructor(readonly coins: boolean) {
    this.#kernel = pool.take();
    this.words = this.#kernel
      ? new Int32Array(this.#kernel.memory.buffer)
      : new Int32Array(ROWS / 4);
    this.words.fill(0, 0, ROWS / 4);
  }

  /** Plays a block's slots, and gives where it stopped: at `to`, or at an edge that is not built. */
  walk(from: number, to: number): number {
    if (!this.#kernel) return walk(this.words, from, to, this.coins);
    const { exports } = this.#kernel;
    return this.coins ? exports.walkWithCoins(from, to) : exports.walk(from, to);
  }

  reserve(bytes: number): void {
    if (bytes <= this.words.byteLength) return;
    if (this.#kernel && reserve(this.#kernel, 2 * bytes)) {
      this.words = new Int32Array(this.#kernel.memory.buffer);
    } else {
      this.#kernel = null;
      this.words = grown(this.words, bytes / 4);
    }
  }

  /** Lets the next walker use this one's memory. */
  close(): void {
    if (this.#kernel) pool.giveBack(this.#kernel);
    this.#kernel = null;
  }
}
