import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { codeOf, failedTo } from './file-error.js';

const BUFFER_BYTES = 1 << 20;

/** The file that a write to `path` reaches through symbolic links, even if it does not exist yet. */
export function targetOf(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    const dangles = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return dangles ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
  }
}

/**
 * A file's next content, which takes its place only when all of it is on the disk. Call `discard`
 * in a `finally`. (write-file-atomic does not serve: it takes a short write for a whole one.)
 */
export class Draft {
  /** The bytes added so far. */
  size = 0;
  readonly #target: string;
  readonly #temporary: string;
  #descriptor: number | null;
  #buffered: Uint8Array[] = [];
  #written = 0;

  /** @param locked Whether a lock keeps others out. If so, the next draft clears one that a kill left. */
  constructor(
    readonly path: string,
    locked = false,
  ) {
    this.#target = this.#writing(() => targetOf(path));
    this.#temporary = locked
      ? `${this.#target}.tacit-draft`
      : join(dirname(this.#target), `.tacit-${randomBytes(6).toString('hex')}`);
    this.#descriptor = this.#writing(() => {
      rmSync(this.#temporary, { force: true });
      return openSync(this.#temporary, 'wx', statSync(path, { throwIfNoEntry: false })?.mode);
    });
  }

  add(content: string | Uint8Array): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.#buffered.push(bytes);
    this.size += bytes.length;
    if (this.size - this.#written >= BUFFER_BYTES) this.#flush();
  }

  commit(): void {
    this.#flush();
    this.#writing(() => {
      this.#inheritPermissions();
      fsyncSync(this.#descriptor as number);
      this.#close();
      renameSync(this.#temporary, this.#target);
    });
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.#writing(() => {
      try {
        this.#close();
      } finally {
        rmSync(this.#temporary, { force: true });
      }
    });
  }

  #flush(): void {
    // Unlike writeSync, this goes on after a short write, and so meets the error behind it.
    this.#writing(() => writeFileSync(this.#descriptor as number, Buffer.concat(this.#buffered)));
    [this.#buffered, this.#written] = [[], this.size];
  }

  #inheritPermissions(): void {
    const old = statSync(this.#target, { throwIfNoEntry: false });
    if (!old) return;
    try {
      fchmodSync(this.#descriptor as number, old.mode);
      fchownSync(this.#descriptor as number, old.uid, old.gid);
    } catch {
      // Only the superuser may give a file away, and some file systems keep no permissions.
    }
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = null;
    if (descriptor !== null) closeSync(descriptor);
  }

  #writing<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw failedTo('write', this.path, error);
    }
  }
}
