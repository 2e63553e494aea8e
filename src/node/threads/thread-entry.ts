// What each thread of the pool runs.
import { parentPort } from 'node:worker_threads';
import { openPolicyFile } from '../policy-file.js';
import { outcomeOf, perform, type Outcome, type Task, type Trial } from './task.js';

const REPORT_EVERY_MS = 100;

/** A null task only shows that the thread has started. */
export default async function work(task: Task | Trial | null): Promise<Outcome<unknown>> {
  let unreported = 0;
  let lastReport = performance.now();
  const report = (): void => {
    parentPort?.postMessage(unreported);
    [unreported, lastReport] = [0, performance.now()];
  };
  const advance = (slots: number): void => {
    unreported += slots;
    if (performance.now() - lastReport >= REPORT_EVERY_MS) report();
  };
  const outcome = await outcomeOf(async () => {
    if (task && 'path' in task) return void (await openPolicyFile(task.path));
    return task && perform(task, advance);
  });
  report();
  return outcome;
}
