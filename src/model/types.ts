/** A station's number, an event that did or did not happen, or an action (1 is "send"). */
export type Bit = 0 | 1;

/** One value a station: station 0's, then station 1's. */
export type Pair<T> = readonly [T, T];

/** A distribution over queue lengths: `lengths` ascend, and `probabilities` goes with it. */
export interface Pmf {
  readonly lengths: readonly number[];
  readonly probabilities: readonly number[];
}

/**
 * One value a station. Here and in other types, `N` is 2 for two stations with single arrivals,
 * and `number` for any count of stations, with or without bursts.
 */
export type PerStation<T, N extends number = 2> = [N] extends [2] ? Pair<T> : readonly T[];

/** A station's number, or the jobs that arrive in a slot: a bit where `N` is 2. */
export type Whole<N extends number = 2> = [N] extends [2] ? Bit : number;

/** The law of the jobs that reach a station in a slot. Its `lengths` are numbers of jobs. */
export interface Bursts extends Pmf {
  /** Above 0 where any number can come: the probability past the last one listed. */
  readonly omitted: number;
}

/** What all stations know before a run. It is frozen, and holds no seed and no drawn length. */
export interface Model<out N extends number = 2> {
  /** The mean number of jobs that arrive in a slot. Without bursts it is the chance of one. */
  readonly arrival: PerStation<number, N>;
  /** Only where some station can get several jobs in a slot. Null for one that cannot. */
  readonly bursts?: PerStation<Bursts | null, N>;
  readonly service: PerStation<number, N>;
  readonly events: 'independent' | 'exclusive';
  readonly initial: PerStation<Pmf, N>;
  /** The cost of holding `length` jobs for a slot. `t` counts only with a horizon. */
  readonly cost: (length: number, t?: number) => number;
  /** The number of slots, or null for the long run. */
  readonly horizon: number | null;
  /** One weight a slot, or null where all are 1. */
  readonly weights: readonly number[] | null;
  /** Only where costs are discounted: those of slot t weigh this to the power t. */
  readonly discount?: number;
  /** `Infinity` for an unlimited buffer. */
  readonly capacity: PerStation<number, N>;
  readonly transferCost: number;
  readonly lossCost: number;
}

/** What happened at each station in one slot. */
export interface SlotFields<out N extends number = 2> {
  readonly t: number;
  /** The lengths when the slot opened. Holding cost is charged on these. */
  readonly queues: PerStation<number, N>;
  readonly arrivals: PerStation<Whole<N>, N>;
  /** Jobs that really left: an idle server has none. */
  readonly departures: PerStation<Bit, N>;
  /** The lengths at the moment of decision. */
  readonly ready: PerStation<number, N>;
  readonly sent: PerStation<Bit, N>;
  /** Jobs that found this station's buffer full, whether they arrived or were sent to it. */
  readonly lost: PerStation<number, N>;
}

/** Only with more than two stations: the station that each sent to, or null. */
export interface Targets {
  readonly to?: readonly (number | null)[];
}

/** Everything that happened in one slot. */
export type SlotRecord<N extends number = 2> = [N] extends [2]
  ? SlotFields
  : SlotFields<number> & Targets;

/** Who got the jobs that were sent in a slot. */
export interface Transfers {
  /** The station that each sent to, or null. */
  readonly to: readonly (number | null)[];
  /** The jobs that were sent to each. */
  readonly received: readonly number[];
}

/** Makes one value for each station of `model`. */
export function eachStation<T, N extends number>(
  model: Pick<Model<N>, 'service'>,
  make: (station: number) => T,
): PerStation<T, N> {
  return Array.from(model.service, (_, station) => make(station)) as readonly T[] as PerStation<
    T,
    N
  >;
}

export function stationsOf(model: Pick<Model<number>, 'service'>): number {
  return model.service.length;
}

// The rest is for the parts that stay with two stations.

export const STATIONS: Pair<Bit> = [0, 1];

export function otherStation(station: Bit): Bit {
  return station === 0 ? 1 : 0;
}

export function perStation<T>(make: (station: Bit) => T): Pair<T> {
  return [make(0), make(1)];
}

function frozenActions(first: Bit, second: Bit): Pair<Bit> & Transfers {
  const to = { value: Object.freeze([first ? 1 : null, second ? 0 : null]) };
  const received = { value: Object.freeze([second, first]) };
  const code = { value: actionCode(first, second) };
  return Object.freeze(
    Object.defineProperties([first, second], { to, received, code }),
  ) as Pair<Bit> & Transfers;
}

/** The four pairs of actions, indexed by `actionCode`. They are frozen, so they can be shared. */
export const ACTIONS: readonly (Pair<Bit> & Transfers)[] = [
  frozenActions(0, 0),
  frozenActions(1, 0),
  frozenActions(0, 1),
  frozenActions(1, 1),
];

export function actionCode(sent0: number, sent1: number): number {
  return sent0 | (sent1 << 1);
}

/** The `actionCode` of a pair. V8 reads frozen arrays slowly, so the shared ones carry theirs. */
export function codeOfActions(sent: Pair<Bit>): number {
  return (sent as { code?: number }).code ?? actionCode(sent[0], sent[1]);
}
