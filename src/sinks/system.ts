// What is known of a system apart from its runs: how slowly it moves, and what it could do that
// the runs did not show.
import { movesOf } from '../model/events.js';
import { longestOf } from '../model/pmf.js';
import { eachStation, stationsOf, type Model } from '../model/types.js';
import { sum } from './sum.js';

export interface StationRates {
  readonly arrival: number;
  readonly service: number;
  /** Of a busy station's arrivals less its departures in a slot. */
  readonly variance: number;
  readonly capacity: number;
}

/** A length that a queue can take at one stroke. */
export interface Jump {
  /** `burst`: this many jobs come on top of the queue. `start`: the run opens with them. */
  readonly kind: 'burst' | 'start';
  readonly jobs: number;
  /** How often one run is expected to have it. */
  readonly expected: number;
}

export interface System {
  readonly stations: readonly StationRates[];
  /** The lengths at which a slot can open. */
  readonly shortest: number;
  readonly longest: number;
  readonly canLose: boolean;
  readonly canSend: boolean;
  /** False where every run is the same. */
  readonly random: boolean;
  /** False where every run opens its slots at the same lengths. */
  readonly lengthsVary: boolean;
  readonly jumps: readonly Jump[];
}

export interface PolicyTraits {
  readonly neverSends: boolean;
  readonly random: boolean;
}

export const ANY_POLICY: PolicyTraits = { neverSends: false, random: true };

function ratesOf(model: Model<number>, station: number, logged: boolean): StationRates {
  const [arrival, service] = [model.arrival[station], model.service[station]];
  const moves = logged ? movesOf(model, station, 0) : movesOf(model, station);
  const drift = sum(moves.map((move) => move.probability * (move.arrival - move.departure)));
  const variance = sum(
    moves.map((move) => move.probability * (move.arrival - move.departure - drift) ** 2),
  );
  return { arrival, service, variance, capacity: model.capacity[station] };
}

/** The most jobs that can arrive at each station in a slot. */
export function largestBursts(model: Model<number>): readonly number[] {
  return eachStation(model, (station) => movesOf(model, station).at(-1)?.arrival ?? 0);
}

/** Gives the most jobs that can reach one station by the opening of slot `t`, were none lost. */
export function reachIn(model: Model<number>, neverSends: boolean): (t: number) => number {
  const [bursts, starts] = [largestBursts(model), model.initial.map(longestOf)];
  const gain = Math.max(...bursts) + (neverSends ? 0 : stationsOf(model) - 1);
  const [start, allStarts, allBursts] = [Math.max(...starts), sum(starts), sum(bursts)];
  return (t) => Math.min(start + gain * t, allStarts + allBursts * t);
}

function jumpsOf(model: Model<number>, slots: number, logged: boolean): Jump[] {
  const jumps = (kind: Jump['kind'], laws: Model<number>['initial'], times: number): Jump[] => {
    const expected = new Map<number, number>();
    for (const { lengths, probabilities } of laws) {
      lengths.forEach((jobs, i) =>
        expected.set(jobs, (expected.get(jobs) ?? 0) + times * probabilities[i]),
      );
    }
    return Array.from(expected, ([jobs, expected]) => ({ kind, jobs, expected }));
  };
  const bursts = logged ? [] : (model.bursts ?? []).filter((law) => law !== null);
  const startCounts = model.horizon !== null || model.discount !== undefined;
  return [...jumps('burst', bursts, slots), ...jumps('start', startCounts ? model.initial : [], 1)];
}

/** @param logged Whether logs fix the arrivals. */
export function systemOf(
  model: Model<number>,
  slots: number,
  logged: boolean,
  policy: PolicyTraits,
): System {
  const stations = eachStation(model, (station) => ratesOf(model, station, logged));
  const reach = reachIn(model, policy.neverSends);
  const horizon = model.horizon ?? Number.MAX_SAFE_INTEGER;
  const last = Math.max(0, horizon - 1);
  const startVaries = model.initial.some(({ lengths }) => lengths.length > 1);
  const hasJobs = horizon > 0 && reach(horizon) > 0;
  const random =
    hasJobs && (startVaries || policy.random || stations.some(({ variance }) => variance > 0));
  return {
    stations,
    // A station parts with at most two jobs a slot: one served and one sent.
    shortest: Math.max(0, Math.min(...model.initial.map(({ lengths }) => lengths[0])) - 2 * last),
    longest: Math.min(reach(last), Math.max(...model.capacity)),
    canLose: reach(horizon) > Math.min(...model.capacity),
    canSend: !policy.neverSends,
    random,
    lengthsVary: random && (startVaries || horizon > 1),
    jumps: jumpsOf(model, slots, logged),
  };
}

/** The time scale of one queue, or of several that share their jobs: that of a random walk. */
function walkOf(stations: readonly StationRates[]): { slots: number; length: number } {
  const total = (key: keyof StationRates): number => sum(stations.map((rates) => rates[key]));
  const [variance, capacity] = [total('variance'), total('capacity')];
  const spare = Math.abs(total('service') - total('arrival'));
  const bounded = stations.some((rates) => rates.capacity < Infinity);
  // Losses at some buffers take an unknown load off the unlimited ones.
  if (variance === 0 || total('arrival') === 0 || (bounded && capacity === Infinity))
    return { slots: 0, length: 0 };
  return {
    slots: Math.min(variance / spare ** 2, capacity ** 2 / (15 * variance)),
    length: Math.min(variance / spare, capacity) / 2,
  };
}

/**
 * The slots that the queues need to forget their past, at least. Runs of n such times in all give
 * the mean number of jobs to a relative standard error of about √(2 / n).
 */
export function relaxationTime({ stations, canSend }: System): number {
  if (canSend) return walkOf(stations).slots;
  const walks = stations.map((station) => walkOf([station]));
  const jobs = sum(walks.map(({ length }) => length));
  if (jobs === 0 || jobs === Infinity) return jobs;
  return sum(walks.map(({ slots, length }) => slots * (length / jobs) ** 2));
}
