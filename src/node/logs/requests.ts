import { refuse } from '../../model/checks.js';
import { count } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { duration } from '../duration.js';
import { readLogs, type Log } from './log.js';
import { reportOn, type LogReport } from './report.js';
import { isDated } from './times/reading.js';
import type { Trace } from './trace.js';
import { apart, betterSlot, slotForRates, warningsOn } from './warnings.js';

export interface Listeners {
  readonly onWarning: (warning: string) => void;
  readonly onRead: (report: LogReport) => void;
}

function checkOrigins(logs: readonly Log[]): void {
  const dated = logs.find(({ origins }) => [...origins].some(isDated));
  const undated = logs.find(({ origins }) => [...origins].some((origin) => !isDated(origin)));
  if (dated && undated) {
    refuse(
      'traces',
      `${dated.file} has dates and ${undated.file} has none, so they cannot be lined up. Give both the same kind of time.`,
    );
  }
}

/** The slot in which each request of each station comes. Slot 0 starts at the earliest of all. */
export async function loadRequests(
  traces: readonly Trace[],
  { slot: slotLength, door }: { readonly slot: unknown; readonly door: boolean },
  { onWarning, onRead }: Listeners,
): Promise<Float64Array[]> {
  const slot = slotLength === undefined ? null : duration(slotLength, 'slot');
  const logs = await readLogs(traces, onWarning);
  logs.forEach((log, station) => onRead(reportOn(log, station)));
  const filled = logs.filter(({ times }) => times.length > 0);
  if (filled.length === 0) {
    refuse(
      'traces',
      `${logs.length === 2 ? 'neither' : 'no'} log holds a request. Check the files.`,
    );
  }
  checkOrigins(filled);
  const start = Math.min(...filled.map(({ times }) => times[0]));
  const span = Math.max(...filled.map(({ times }) => times[times.length - 1])) - start;
  if (slot === null) {
    const better = slotForRates(logs);
    const why = ', in which the busiest station gets a request every two to five slots';
    refuse('slot', `is missing. Logs need a slot's length. Try ${better ? better + why : '50ms'}.`);
  }
  if (span / slot >= LIMITS.horizon) {
    refuse(
      'slot',
      `the logs span more than ${count(LIMITS.horizon)} slots. ${apart(logs) ?? `Look for a stray time, or try slot: ${betterSlot(logs, span)}.`}`,
    );
  }
  warningsOn(logs, span, slot, door).forEach((warning) => onWarning(warning));
  return logs.map(({ times }) => {
    for (let at = 0; at < times.length; at++) times[at] = Math.floor((times[at] - start) / slot);
    return times;
  });
}
