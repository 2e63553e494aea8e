// What the worker tells the page of a run.
import type { Pair, Range, Runs } from 'tacit-routing';

/** A belief in bins of `width` lengths, a power of two. `from` is a multiple of it. */
export interface Bins {
  readonly from: number;
  readonly width: number;
  readonly chances: readonly number[];
}

/** What all stations know of one when they decide. */
export interface Known extends Range {
  /** Its possible ready lengths; where they have many gaps, from the lowest to the highest. */
  readonly runs: Runs;
  readonly belief: Bins;
  readonly mean: number;
  /** The threshold in force, which is `Infinity` where it cannot send. */
  readonly threshold: number;
  /** The threshold that its rule would have without the modifiers. */
  readonly unmodified: number;
  /** Only for a rule that decides on ranges. */
  readonly range?: Range;
  readonly target: number | null;
}

export interface Station {
  readonly queue: number;
  readonly arrivals: number;
  readonly departures: number;
  readonly ready: number;
  readonly to: number | null;
  readonly lost: number;
  /** The modifiers that do not let it send with its ready jobs. */
  readonly barredBy: readonly string[];
  /** Private rules and yardsticks have none. */
  readonly known?: Known;
}

/** One policy's means a slot, over the run so far. */
export interface Averages {
  readonly cost: number;
  readonly transfers: number;
  readonly losses: number;
}

export interface Slot {
  readonly t: number;
  readonly stations: readonly Station[];
  /** The policy's and its rival's. */
  readonly averages: Pair<Averages>;
  /** Under the solved policy, the node that both stations are at. */
  readonly node?: number;
}

export interface History {
  readonly slot: Slot;
  /** The latest slots, oldest first, up to `slot`. */
  readonly recent: readonly Slot[];
  /** Both policies' average costs at evenly spaced slots, up to `slot`. */
  readonly costs: readonly { readonly t: number; readonly averages: readonly number[] }[];
}

/** The same belief in bins at least `least` lengths wide. */
export function widened(bins: Bins, least: number): Bins {
  const width = Math.max(bins.width, 2 ** Math.ceil(Math.log2(least)));
  const from = bins.from - (bins.from % width);
  const chances: number[] = [];
  bins.chances.forEach((chance, bin) => {
    const at = Math.floor((bins.from + bin * bins.width - from) / width);
    chances[at] = (chances[at] ?? 0) + chance;
  });
  return { from, width, chances };
}

/** The longest length in the bins. */
export function endOf({ from, width, chances }: Bins): number {
  return from + width * chances.length - 1;
}

/** The chance that a station's coins let it send, under the policy `name`. */
export function coinOf(name: string): number {
  return [...name.matchAll(/\+chance:([^+]+)/g)].reduce((all, [, one]) => all * Number(one), 1);
}
