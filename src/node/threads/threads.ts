import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import type { JobResult, Runner } from '../../experiments/jobs.js';
import type { Advance } from '../../experiments/tally.js';
import { messageOf } from '../../model/errors.js';
import { codeOf } from '../files/file-error.js';
import type { JobSpec } from '../job-spec.js';
import { perform, resultOf, type Outcome, type ResultOf, type Task, type Trial } from './task.js';

/** Work that is done within this many milliseconds never starts the pool. */
const POOL_DELAY = 150;

/** A thread ended, as when a timer that some policy had left there threw. Another takes its place. */
export class ThreadError extends Error {
  constructor(cause: unknown) {
    super(`a policy ended its thread: ${messageOf(cause)}`, { cause });
  }
}

/** A pool of threads that starts only when work has proved long. */
export class Threads {
  #pool: Piscina | null = null;
  #advance: Advance = () => {};

  /** @param onIdleError Hears of a thread that ended between tasks. By default the program ends too. */
  constructor(
    readonly size: number,
    readonly onIdleError: (error: ThreadError) => void = (error) => {
      throw error;
    },
  ) {}

  /** Does a task on the pool, which leaves this thread's event loop free. */
  async run<T extends Task>(task: T): Promise<ResultOf<T>> {
    return this.#ask(task);
  }

  /** Loads a policy file on the pool, so that none of its code runs on this thread. */
  async tryOut(path: string): Promise<void> {
    return this.#ask({ path });
  }

  /**
   * Calls `work` for each item, `size` at a time. The first items are done on this thread, while
   * the pool starts; `work` is handed the way to do a task.
   */
  async each<Item>(
    items: readonly Item[],
    work: (item: Item, run: Threads['run']) => Promise<void>,
    advance: Advance = () => {},
  ): Promise<void> {
    this.#advance = advance;
    let next = 0;
    let pooled = false;
    const run: Threads['run'] = (task) => (pooled ? this.run(task) : perform(task, advance));
    const lane = async (): Promise<void> => {
      while (next < items.length) await work(items[next++], run);
    };
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        let open = 0;
        const start = (): void => {
          open++;
          lane().then(() => --open === 0 && resolve(), reject);
        };
        const widen = async (): Promise<void> => {
          if (next >= items.length) return;
          await this.#started().run(null);
          pooled = true;
          for (let lanes = 1; lanes < this.size; lanes++) start();
        };
        if (this.size > 1)
          timer = setTimeout(() => widen().catch(reject), this.#pool ? 0 : POOL_DELAY);
        start();
      });
    } finally {
      clearTimeout(timer);
      next = items.length;
    }
  }

  /** Runs the jobs of one comparison. */
  runner(spec: JobSpec): Runner {
    const series = randomUUID();
    return async (jobs, advance) => {
      const results: JobResult[] = [];
      await this.each(
        [...jobs.entries()],
        async ([at, job], run) => void (results[at] = await run({ spec, job, series })),
        advance,
      );
      return results;
    };
  }

  async #ask<Result>(task: Task | Trial): Promise<Result> {
    const outcome: Outcome<Result> = await this.#started()
      .run(task)
      .catch((error: unknown) => {
        const noMemory = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        throw noMemory
          ? new Error('a thread ran out of memory. Lower --max-states.')
          : new ThreadError(error);
      });
    return resultOf(outcome);
  }

  #started(): Piscina {
    if (this.#pool) return this.#pool;
    // Not import(), which needs many turns of an event loop that is busy with the first task.
    const piscina = createRequire(import.meta.url)('piscina') as { Piscina: typeof Piscina };
    this.#pool = new piscina.Piscina({
      filename: new URL('./thread-entry.js', import.meta.url).href,
      minThreads: Math.min(this.size, 2),
      maxThreads: this.size,
      idleTimeout: 60_000,
      // Timers of asynchronous controllers must run between tasks too.
      atomics: 'disabled',
    });
    return this.#pool
      .on('message', (slots: number) => this.#advance(slots))
      .on('error', (error) => this.onIdleError(new ThreadError(error)));
  }
}
