// With a request log, a station has an admission queue, its door: one request enters a slot, and
// the others wait in order. Without a door, all of a slot's requests enter at once.
import { refuse, type Check } from './checks.js';
import { count, show } from './errors.js';
import { LIMITS } from './limits.js';
import type { Bit, Pmf } from './types.js';

/** The slot in which each request reaches a station's door, in ascending order. */
export type Requests = ArrayLike<number>;

/** What happened at one station's door, within the horizon. */
export interface DoorReport {
  /** Requests that entered. */
  readonly requests: number;
  readonly firstEntry: number | null;
  readonly lastEntry: number | null;
  /** Requests that entered later than they came. */
  readonly waited: number;
  /** In slots. */
  readonly longestWait: number;
}

export const checkRequests: Check<Requests> = (value, path) => {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    refuse(
      path,
      `${show(value)} is not a list of slots. Give one list a station, such as [[0, 0, 3], [1]].`,
    );
  }
  const slots = value as Requests;
  for (let i = 0, previous = 0; i < slots.length; previous = slots[i++]) {
    if (!Number.isInteger(slots[i]) || slots[i] < previous || slots[i] >= LIMITS.horizon) {
      refuse(
        `${path}[${i}]`,
        `${show(slots[i])} is not allowed. Give whole slots below ${count(LIMITS.horizon)}, in ascending order.`,
      );
    }
  }
  return slots;
};

export function doorReport(requests: Requests, horizon: number, hasDoor = true): DoorReport {
  let entry = -1;
  let entered = 0;
  let waited = 0;
  let longestWait = 0;
  for (; entered < requests.length; entered++) {
    const next = hasDoor ? Math.max(requests[entered], entry + 1) : requests[entered];
    if (next >= horizon) break;
    entry = next;
    if (entry > requests[entered]) waited++;
    longestWait = Math.max(longestWait, entry - requests[entered]);
  }
  const [firstEntry, lastEntry] = entered > 0 ? [requests[0], entry] : [null, null];
  return { requests: entered, firstEntry, lastEntry, waited, longestWait };
}

/** Makes a door. Ask it once for each slot, in order, whether a request enters. */
export function door(requests: Requests): (t: number) => Bit {
  let next = 0;
  return (t) => {
    if (next >= requests.length || requests[next] > t) return 0;
    next++;
    return 1;
  };
}

/** Ask it once for each slot, in order, how many requests enter. */
export function entries(requests: Requests, hasDoor: boolean): (t: number) => number {
  const enters = door(requests);
  if (hasDoor) return enters;
  return (t) => {
    let jobs = 0;
    while (enters(t)) jobs++;
    return jobs;
  };
}

/** How often each number of requests comes in one of the first `slots` slots. */
export function burstsIn(requests: Requests, slots: number): Pmf {
  const slotsWith = new Map<number, number>();
  let busy = 0;
  for (let from = 0, to = 0; from < requests.length && requests[from] < slots; from = to, busy++) {
    while (requests[to] === requests[from]) to++;
    slotsWith.set(to - from, (slotsWith.get(to - from) ?? 0) + 1);
  }
  if (busy < slots || slots === 0) slotsWith.set(0, slots - busy || 1);
  const sorted = [...slotsWith].sort(([a], [b]) => a - b);
  return {
    lengths: sorted.map(([jobs]) => jobs),
    probabilities: sorted.map(([, times]) => times / (slots || 1)),
  };
}
