import { from, type Observable, type ObservableInput } from 'rxjs';
import {
  checkKeys,
  isPlainObject,
  milliseconds,
  oneEach,
  optional,
  refuse,
  type Check,
} from '../model/checks.js';
import { show } from '../model/errors.js';
import { checkSeed, DEFAULT_SEED, type Seed } from '../model/random.js';
import { RUN_KEYS, setupOf, type OneOrEach, type Scenario, type Setup } from '../model/scenario.js';
import { eachStation, stationsOf } from '../model/types.js';
import { checkPolicy, type Policy } from '../operators/controller.js';
import { checkFit } from '../policies/fit.js';
import type { Pacing } from './pacing.js';
import type { Source, StationSources } from './sources.js';

/** What `simulate` and `station` both take. */
export interface RunOptions<N extends number = 2> extends Scenario<N> {
  /** The same seed gives the same run, and every policy the same events. Default 1. */
  readonly seed?: Seed;
  /** Paces the run, one slot a tick, and ends it. Ticks that come during a slot are not lost. */
  readonly clock?: ObservableInput<unknown>;
  /** Ends the run with an error when a slot stays open for this many milliseconds. */
  readonly decisionTimeout?: number;
  /** Gives the event loop a turn after this many milliseconds of work. */
  readonly timeSlice?: number;
}

export interface SimulateOptions<N extends number = 2> extends RunOptions<N> {
  readonly policy: Policy<N>;
  /** Replace the random events. A source left out, or `undefined` in a list, stays random. */
  readonly sources?: {
    readonly arrivals?: OneOrEach<Source<N> | undefined>;
    readonly departures?: OneOrEach<Source<N> | undefined>;
  };
}

/** Checked options. */
export interface Run {
  readonly setup: Setup<number>;
  readonly policy: Policy<number>;
  readonly seed: Seed;
  /** By station. One that is left out has the scenario's events. */
  readonly sources: readonly StationSources<number>[];
  readonly pacing: Pacing;
}

const checkClock: Check<Observable<unknown>[]> = (value, path) => {
  try {
    return [from(value as ObservableInput<unknown>)];
  } catch {
    refuse(path, `${show(value)} is not an observable. Give one such as interval(100).`);
  }
};

export function pacingOf(options: RunOptions<number>, { model }: Setup<number>): Pacing {
  return {
    horizon: model.horizon,
    clocks: optional(options, 'clock', checkClock, []),
    decisionTimeout: optional(options, 'decisionTimeout', milliseconds, null),
    timeSlice: optional(options, 'timeSlice', milliseconds, null),
  };
}

export function seedOf(options: object): Seed {
  return optional(options, 'seed', checkSeed, DEFAULT_SEED);
}

export const checkSource: Check<Source<number> | undefined> = (value, path) => {
  if (value === undefined || typeof value === 'function')
    return value as Source<number> | undefined;
  refuse(
    path,
    `${show(value)} is not a source. Wrap a list in replay(), or an observable in live().`,
  );
};

/** Reads the `sources` option, with `check` on each of its two keys. */
export function sourcesOf<T>(sources: unknown, check: Check<T>): { arrivals: T; departures: T } {
  const given = sources ?? {};
  if (!isPlainObject(given)) refuse('sources', 'give an object with arrivals, departures or both.');
  checkKeys(given, ['arrivals', 'departures'], 'sources');
  return {
    arrivals: check(given.arrivals, 'sources.arrivals'),
    departures: check(given.departures, 'sources.departures'),
  };
}

export function parseRun(options: SimulateOptions<number>): Run {
  const setup = setupOf(options, RUN_KEYS);
  const { arrivals, departures } = sourcesOf(
    options.sources,
    oneEach(stationsOf(setup.model), checkSource),
  );
  const policy = checkPolicy(options.policy, 'policy');
  checkFit(policy, setup.model);
  return {
    setup,
    policy,
    seed: seedOf(options),
    sources: eachStation(setup.model, (station) => ({
      arrivals: arrivals[station],
      departures: departures[station],
    })),
    pacing: pacingOf(options, setup),
  };
}
