import { once } from 'node:events';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { targetOf } from '../files/draft.js';
import { codeOf, failedTo, FileError } from '../files/file-error.js';
import { holderExists, ownMark } from './lock-holder.js';

const RENEW_MS = 1000;
/** A lock that was not renewed for this long is abandoned, unless its holder is seen to exist. */
const STALE_MS = 5000;
const LOOK_MS = 200;

export interface LockRequest {
  readonly path: string;
  readonly mark: string;
  readonly staleMs: number;
  readonly renewMs: number;
}

export interface Lock {
  /** Throws if another sweep has taken the file over. */
  check(): void;
  release(): void;
}

function markIn(lock: string): string | null {
  try {
    return readFileSync(lock, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw failedTo('read', lock, error);
  }
}

/** Watches a lock until it is renewed or stale. A time in the future does not keep it fresh. */
async function isRenewed(lock: string): Promise<boolean> {
  const renewedAt = (): number | undefined => statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
  const first = renewedAt() ?? 0;
  for (const end = Math.min(first, Date.now()) + STALE_MS; Date.now() < end; await sleep(LOOK_MS)) {
    const latest = renewedAt();
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

/** Keeps a second sweep from writing `path`, until the lock is released or this process ends. */
export async function lockFile(path: string): Promise<Lock> {
  const lock = `${targetOf(path)}.tacit-lock`;
  const taken = new FileError(
    path,
    null,
    'another sweep is writing it. Wait for that sweep, stop it, or give another --out.',
  );
  const found = markIn(lock);
  if (found !== null && (holderExists(found) ?? (await isRenewed(lock)))) throw taken;

  const mark = ownMark();
  const request: LockRequest = { path: lock, mark, staleMs: STALE_MS, renewMs: RENEW_MS };
  let thread: Worker;
  try {
    if (found !== null && markIn(lock) === found) rmSync(lock, { force: true });
    thread = new Worker(new URL('./lock-thread.js', import.meta.url), {
      workerData: request,
      resourceLimits: { codeRangeSizeMb: 8 }, // the default reserves much of a small address space
    });
    await once(thread, 'message');
  } catch (error) {
    if (codeOf(error) === 'ELOCKED') throw taken;
    if (markIn(lock) === '') rmSync(lock, { force: true }); // a full disk took no mark
    throw failedTo('write', path, error);
  }
  thread.unref();

  const release = (): void => {
    process.off('exit', release);
    void thread.terminate();
    if (markIn(lock) === mark) rmSync(lock, { force: true });
  };
  process.on('exit', release);
  return {
    release,
    check() {
      if (markIn(lock) === mark) return;
      throw new FileError(
        path,
        null,
        'its lock was removed, or another sweep took it over. Run the same command again to resume.',
      );
    },
  };
}
