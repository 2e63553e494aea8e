import { within } from './within.js';

/** How long a run that ends may take to clear up. After that, workers drop what is left. */
const CLEAR_UP_MS = 2000;
const STOPS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Does `work` until it ends or a signal comes, then `clearUp`. The signal then takes its course. */
export async function clearingUp(
  work: (stop: AbortSignal) => Promise<void>,
  clearUp: () => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  let signal: NodeJS.Signals | undefined;
  let listener: NodeJS.SignalsListener = () => {};
  const signalled = new Promise<void>((resolve) => {
    listener = (name) => {
      signal = name;
      resolve();
    };
  });
  STOPS.forEach((name) => process.on(name, listener));
  try {
    await Promise.race([work(stop.signal), signalled]);
  } finally {
    stop.abort();
    await within(CLEAR_UP_MS, clearUp(), 'no answer').catch(() => {});
    STOPS.forEach((name) => process.off(name, listener));
    if (signal) await new Promise(() => process.kill(process.pid, signal));
  }
}
