// Takes a lock and keeps it fresh. It has a thread to itself, because the main one may compute for
// minutes without a pause, and because there proper-lockfile's signal handlers would hold up Ctrl-C.
import fs from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import lockfile from 'proper-lockfile';
import type { LockRequest } from './lock.js';

const { path, mark, staleMs, renewMs } = workerData as LockRequest;

await lockfile.lock(path, {
  lockfilePath: path,
  realpath: false,
  stale: staleMs,
  update: renewMs,
  // The library's lock is an empty folder. A file can name its holder.
  fs: {
    ...fs,
    mkdir: (file: string, done: fs.NoParamCallback) =>
      fs.writeFile(file, mark, { flag: 'wx' }, done),
    rmdir: fs.unlink,
    rmdirSync: () => {},
  },
  onCompromised: () => {}, // the main thread looks for its mark before each write
});
parentPort?.postMessage('held');
parentPort?.on('message', () => {}); // keeps the thread alive
