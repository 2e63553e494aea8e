// A sweep's file is also its checkpoint: whole points are appended, and read back to resume. Only
// the place of each point is kept in memory.
import { appendFileSync, closeSync, openSync, readSync, statSync, truncateSync } from 'node:fs';
import type { Row } from '../../experiments/sweep/rows.js';
import { Draft } from '../files/draft.js';
import { failedTo, FileError } from '../files/file-error.js';
import { checkWritable } from '../files/write.js';
import { finishedPoints } from './finished-points.js';
import { lockFile, type Lock } from './lock.js';
import type { RowFormat } from './row-formats.js';
import type { Sweep } from './sweep.js';

export class ResultsFile {
  /** The bytes of each finished point, in the order of the file. */
  readonly #places = new Map<number, readonly [start: number, end: number]>();
  #size = 0;

  private constructor(
    readonly path: string,
    readonly format: RowFormat,
    readonly lock: Lock,
  ) {}

  /** Refuses, by its first point, a file that is not this sweep's. It changes nothing. */
  static async check(path: string, sweep: Sweep, format: RowFormat): Promise<void> {
    checkWritable(path);
    const points = finishedPoints(path, sweep, format);
    await points.next();
    await points.return(undefined);
  }

  /**
   * Opens a new file, or one that this same sweep left unfinished.
   *
   * @param resumed Is handed each point that the file holds.
   */
  static async open(
    path: string,
    sweep: Sweep,
    format: RowFormat,
    resumed: (point: number, rows: readonly Row[]) => void,
  ): Promise<ResultsFile> {
    checkWritable(path);
    const file = new ResultsFile(path, format, await lockFile(path));
    const draft = new Draft(path, true);
    try {
      draft.add(format.header);
      for await (const { point, rows, text } of finishedPoints(path, sweep, format)) {
        const start = draft.size;
        draft.add(text);
        file.#places.set(point, [start, draft.size]);
        resumed(point, rows);
      }
      file.lock.check();
      draft.commit();
    } finally {
      draft.discard();
    }
    file.#size = draft.size;
    return file;
  }

  /** Adds all of a point's rows, or none. */
  append(point: number, rows: readonly Row[]): void {
    this.#checkUntouched();
    const bytes = Buffer.from(this.format.write(rows));
    try {
      appendFileSync(this.path, bytes);
    } catch (error) {
      try {
        truncateSync(this.path, this.#size);
      } catch {
        // The next run drops a point that was cut short.
      }
      throw failedTo('write', this.path, error);
    }
    this.#places.set(point, [this.#size, (this.#size += bytes.length)]);
  }

  /** Puts the points in order, so that the file does not depend on which finished first. */
  close(): void {
    this.#checkUntouched();
    const draft = new Draft(this.path, true);
    let source: number | undefined;
    try {
      source = openSync(this.path, 'r');
      draft.add(this.format.header);
      for (const [, [start, end]] of [...this.#places].sort(([a], [b]) => a - b)) {
        const bytes = Buffer.allocUnsafe(end - start);
        if (readSync(source, bytes, 0, bytes.length, start) < bytes.length) throw this.#changed();
        draft.add(bytes);
      }
      // Windows does not replace a file that is open.
      closeSync(source);
      source = undefined;
      draft.commit();
    } catch (error) {
      throw failedTo('write', this.path, error);
    } finally {
      if (source !== undefined) closeSync(source);
      draft.discard();
    }
    this.lock.release();
  }

  #checkUntouched(): void {
    this.lock.check();
    if (statSync(this.path, { throwIfNoEntry: false })?.size !== this.#size) throw this.#changed();
  }

  #changed(): FileError {
    return new FileError(
      this.path,
      null,
      'it was changed or removed while the sweep ran. Run the same command again to resume.',
    );
  }
}
