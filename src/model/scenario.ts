import { arrivalLawOf, checkArrivals, type ArrivalLaw, type Arrivals } from './arrivals.js';
import {
  checkKeys,
  probability,
  isPlainObject,
  listOf,
  numberIn,
  oneOf,
  optional,
  oneEach,
  yesOrNo,
  refuse,
  wholeNumber,
  type Check,
} from './checks.js';
import { holdingCost, linear, type Cost, type Prices } from './cost.js';
import { burstsIn, checkRequests, doorReport, type Requests } from './door.js';
import { RATE_ROUNDING } from './dynamics.js';
import { count, InputError, show } from './errors.js';
import { LIMITS } from './limits.js';
import { longestOf, prior } from './pmf.js';
import { stationsOf, type Model, type PerStation } from './types.js';

/** One value for all stations, or a list with one each. */
export type OneOrEach<T> = T | readonly T[];

/** A system and its costs. The same object serves every function and a YAML or JSON file. */
export interface Scenario<out N extends number = 2> {
  /** From 2, the default, to 1,024. */
  readonly stations?: N;
  /**
   * The chance of an arrival in a slot, a law of the number of jobs such as `{ 0: 0.8, 3: 0.2 }`,
   * or `{ poisson: 0.4 }`. Required, unless `requests` is given.
   */
  readonly arrival?: OneOrEach<[N] extends [2] ? number : Arrivals>;
  /** The chance that a busy server finishes a job in a slot. */
  readonly service: OneOrEach<number>;
  /** With `exclusive`, a station never has an arrival and a departure in the same slot. */
  readonly events?: 'independent' | 'exclusive';
  /** A length, or a commonly known distribution such as `{ 1: 0.9, 5: 0.1 }`. Default 0. */
  readonly initial?: OneOrEach<number | Readonly<Record<number, number | undefined>>>;
  /** Default `linear`. */
  readonly cost?: Cost;
  /** The number of slots. Without it, costs are long-run averages. */
  readonly horizon?: number;
  /** One weight a slot, on all of that slot's costs. */
  readonly weights?: readonly number[];
  /** Above 0 and below 1. The costs of slot t weigh this to the power t, and are summed. */
  readonly discount?: number;
  /** Buffer sizes. `null` or `Infinity` is unlimited, the default. */
  readonly capacity?: OneOrEach<number | null>;
  readonly transferCost?: number;
  readonly lossCost?: number;
  /** Fixed arrivals in place of `arrival`: for each station, the slots in which requests come. */
  readonly requests?: readonly ArrayLike<number>[];
  /** With `false`, a slot's requests enter at once, and not one a slot from an admission queue. */
  readonly door?: [N] extends [2] ? true : boolean;
}

/** A checked scenario. The requests stay out of the model, which controllers see. */
export interface Setup<out N extends number = 2> {
  readonly model: Model<N>;
  readonly requests: PerStation<Requests, N> | null;
  /** Whether requests enter one a slot. */
  readonly door: boolean;
}

export const SCENARIO_KEYS = [
  'arrival',
  'service',
  'events',
  'initial',
  'cost',
  'horizon',
  'weights',
  'capacity',
  'transferCost',
  'lossCost',
  'requests',
  'stations',
  'door',
  'discount',
] as const;

/** The keys that `simulate` adds. Sinks pass over them, so that one object can serve both. */
export const RUN_KEYS = [
  'policy',
  'seed',
  'sources',
  'clock',
  'decisionTimeout',
  'timeSlice',
] as const;

const price = numberIn(0, LIMITS.price);
const horizonOf = (input: object): number | null =>
  optional(input, 'horizon', wholeNumber(0, LIMITS.horizon), null);

const bufferSize: Check<number> = (value, path) =>
  value === null || value === Infinity ? Infinity : wholeNumber(0, LIMITS.length)(value, path);

function checkShape(
  input: unknown,
  otherKeys: readonly string[],
): asserts input is Record<string, unknown> {
  if (!isPlainObject(input)) {
    throw new InputError(
      `${show(input)} is not a scenario. Give keys and values, such as arrival: 0.4 and service: 0.5.`,
    );
  }
  if ('traces' in input || 'slot' in input) {
    refuse(
      'traces',
      'logs are read from scenario files only. Use loadScenario from tacit-routing/node.',
    );
  }
  checkKeys(input, [...SCENARIO_KEYS, ...otherKeys]);
}

function required<T>(input: Record<string, unknown>, key: string, check: Check<T>): T {
  if (input[key] === undefined || input[key] === null) {
    refuse(key, 'is missing. Give its probability a slot, such as 0.4.');
  }
  return check(input[key], key);
}

const discountFactor: Check<number> = (value, path) => {
  if (typeof value === 'number' && value > 0 && value < 1) return value;
  refuse(path, `${show(value)} is not allowed. Give a number above 0 and below 1, such as 0.95.`);
};

const stationsIn = (input: object): number =>
  optional(input, 'stations', wholeNumber(2, LIMITS.stations), 2);

type Logs = Omit<Setup<number>, 'model'>;

function logsOf(input: Record<string, unknown>): Logs {
  const door = optional(input, 'door', yesOrNo, true);
  if (input.requests === undefined) {
    if (!door) refuse('door', 'has a meaning only with logs. For bursts, give arrival a law.');
    return { requests: null, door };
  }
  if (!Array.isArray(input.requests)) refuse('requests', 'give one list of slots a station.');
  return { requests: oneEach(stationsIn(input), checkRequests)(input.requests, 'requests'), door };
}

function pricesOf(input: Record<string, unknown>, { requests, door }: Logs): Prices {
  const lastEntries = requests?.map((slots) => doorReport(slots, Infinity, door).lastEntry ?? -1);
  const horizon = horizonOf(input) ?? (lastEntries ? Math.max(...lastEntries) + 1 : null);
  const discount = optional(input, 'discount', discountFactor, undefined);
  const weights = optional(input, 'weights', listOf(price), null);
  if (weights && weights.length !== horizon) {
    const found = horizon === null ? 'there is no horizon' : `the horizon is ${count(horizon)}`;
    refuse(
      'weights',
      `there are ${count(weights.length)}, but ${found}. Give one weight a slot, or set horizon to ${weights.length}.`,
    );
  }
  return {
    cost: input.cost === undefined ? linear : holdingCost(horizon !== null)(input.cost, 'cost'),
    horizon,
    weights,
    ...(discount !== undefined && { discount }),
    transferCost: optional(input, 'transferCost', price, 0),
    lossCost: optional(input, 'lossCost', price, 0),
  };
}

function checkTogether({
  arrival,
  bursts,
  service,
  events,
  initial,
  capacity,
}: Model<number>): void {
  if (bursts && events === 'exclusive') {
    refuse('events', 'exclusive needs arrivals of at most one job a slot. Use independent.');
  }
  for (const station of service.keys()) {
    const sum = arrival[station] + service[station];
    if (events === 'exclusive' && sum > 1 + RATE_ROUNDING) {
      refuse(
        'events',
        `exclusive needs arrival + service of at most 1, and station ${station} has ${Number(sum.toPrecision(12))}. Lower a rate, or use independent.`,
      );
    }
    const longest = longestOf(initial[station]);
    if (longest > capacity[station]) {
      refuse(
        'initial',
        `station ${station} can start with ${longest} jobs, above its capacity of ${capacity[station]}. Lower initial or raise capacity.`,
      );
    }
  }
}

/** All that the stations are told of a log: how often each number of jobs enters. */
function lawOfLog(requests: Requests, slots: number, door: boolean): ArrivalLaw {
  if (!door) return arrivalLawOf(burstsIn(requests, slots));
  return { mean: doorReport(requests, slots).requests / (slots || 1), bursts: null };
}

/** Checks a scenario. `otherKeys` are the options that the caller takes beside it. */
export function setupOf(input: unknown, otherKeys: readonly string[] = []): Setup<number> {
  checkShape(input, otherKeys);
  const stations = stationsIn(input);
  const { requests, door } = logsOf(input);
  const prices = pricesOf(input, { requests, door });
  const events = optional(
    input,
    'events',
    oneOf(['independent', 'exclusive'] as const),
    'independent' as const,
  );
  if (requests && input.arrival !== undefined) {
    refuse('arrival', 'the logs already fix the arrivals. Remove arrival.');
  }
  if (requests && events === 'exclusive') {
    refuse('events', 'exclusive does not go with logs, whose arrivals are fixed. Use independent.');
  }
  const laws =
    requests?.map((log) => lawOfLog(log, prices.horizon ?? 0, door)) ??
    required(input, 'arrival', oneEach(stations, checkArrivals));
  const model: Model<number> = Object.freeze({
    arrival: Object.freeze(laws.map(({ mean }) => mean)),
    ...(laws.some(({ bursts }) => bursts) && {
      bursts: Object.freeze(laws.map(({ bursts }) => bursts)),
    }),
    service: required(input, 'service', oneEach(stations, probability)),
    events,
    initial: oneEach(stations, prior)(input.initial ?? 0, 'initial'),
    capacity: oneEach(stations, bufferSize)(input.capacity ?? null, 'capacity'),
    ...prices,
  });
  checkTogether(model);
  return { model, requests, door };
}

/** Refuses more than two stations, for `what` that cannot take them. There may still be bursts. */
export function twoStations(setup: Setup<number>, what: string): Setup {
  const stations = stationsOf(setup.model);
  if (stations === 2) return setup as Setup;
  refuse('stations', `${what} takes two stations, not ${count(stations)}. Set stations to 2.`);
}

/** Checks a scenario and gives the model that rules and controllers are handed. */
export function toModel(scenario: Scenario): Model;
export function toModel(scenario: Scenario<number>): Model<number>;
export function toModel(scenario: Scenario): Model;
export function toModel(scenario: Scenario<number>): Model<number> {
  return setupOf(scenario, RUN_KEYS).model;
}

/** Checks only what a sink needs of a scenario, so that the rates may be left out. */
export function setupForSink(input: unknown): Logs & { prices: Prices } {
  checkShape(input, RUN_KEYS);
  const logs = logsOf(input);
  return { prices: pricesOf(input, logs), ...logs };
}
