// Sets of possible lengths, kept as runs of integers and apart from any probability: a length
// whose probability has underflowed to 0 is still possible.
import { afterActions, cut } from './dynamics.js';
import { readyAfter, type Move } from './events.js';

/** Inclusive `[from, to]` ranges that ascend and do not touch. The last may end at `Infinity`. */
export type Runs = readonly (readonly [from: number, to: number])[];

/** The lengths that a queue can have, by common knowledge. It is never empty. */
export interface Support {
  readonly lowest: number;
  readonly highest: number;
  readonly runs: Runs;
}

/** Sorts ranges and joins those that overlap or touch. */
function union(ranges: [number, number][]): Runs {
  ranges.sort((a, b) => a[0] - b[0]);
  const runs: [number, number][] = [];
  for (const range of ranges) {
    const last = runs[runs.length - 1];
    if (last && range[0] <= last[1] + 1) last[1] = Math.max(last[1], range[1]);
    else runs.push(range);
  }
  return runs;
}

function supportFrom(runs: Runs): Support {
  return { lowest: runs[0][0], highest: runs[runs.length - 1][1], runs };
}

export function runsOf(lengths: readonly number[]): Runs {
  return union(lengths.map((length) => [length, length]));
}

export function supportOf(lengths: readonly number[]): Support {
  return supportFrom(runsOf(lengths));
}

export function lengthsIn(runs: Runs): number[] {
  const lengths: number[] = [];
  for (const [from, to] of runs)
    for (let length = from; length <= to; length++) lengths.push(length);
  return lengths;
}

export function contains(runs: Runs, length: number): boolean {
  let low = 0;
  let high = runs.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (length < runs[middle][0]) high = middle - 1;
    else if (length > runs[middle][1]) low = middle + 1;
    else return true;
  }
  return false;
}

export function holds({ lowest, highest, runs }: Support, length: number): boolean {
  return length >= lowest && length <= highest && (runs.length === 1 || contains(runs, length));
}

function complement(runs: Runs): Runs {
  const gaps: [number, number][] = [];
  let from = 0;
  for (const run of runs) {
    if (run[0] > from) gaps.push([from, run[0] - 1]);
    from = run[1] + 1;
  }
  if (from < Infinity) gaps.push([from, Infinity]);
  return gaps;
}

/** The lengths of `support` at which a station that sends at `sending` acts as `sent`; null if none. */
export function givenAction(support: Support, sending: Runs, sent: number): Support | null {
  const allowed = sent ? sending : complement(sending);
  const runs: [number, number][] = [];
  for (let i = 0, j = 0; i < support.runs.length && j < allowed.length;) {
    const from = Math.max(support.runs[i][0], allowed[j][0]);
    const to = Math.min(support.runs[i][1], allowed[j][1]);
    if (from <= to) runs.push([from, to]);
    if (support.runs[i][1] < allowed[j][1]) i++;
    else j++;
  }
  return runs.length > 0 ? supportFrom(runs) : null;
}

// Each step of a slot keeps lengths in order and opens no gap between neighbours, so the image of
// a run is the run between the images of its ends.

export function supportAfterEvents(
  queue: Support,
  moves: readonly Move[],
  capacity: number,
): Support {
  const ranges: [number, number][] = [];
  for (const [from, to] of queue.runs) {
    for (const move of moves)
      ranges.push([readyAfter(from, move, capacity), readyAfter(to, move, capacity)]);
  }
  return supportFrom(union(ranges));
}

export function supportAfterActions(
  ready: Support,
  sent: number,
  received: number,
  capacity: number,
): Support {
  const next = (length: number): number => cut(afterActions(length, sent, received), capacity);
  return supportFrom(union(ready.runs.map(([from, to]) => [next(from), next(to)])));
}

/** The distance from the lowest to the highest length that either queue can have. */
export function gapOf([first, second]: readonly [Support, Support]): number {
  return Math.max(first.highest, second.highest) - Math.min(first.lowest, second.lowest);
}

/** Such as `0-2,5`. Equal sets give equal text. */
export function runsText(runs: Runs): string {
  return runs.map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`)).join(',');
}
