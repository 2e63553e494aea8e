import type { OperatorFunction } from 'rxjs';
import type { Message } from '../model/announcement.js';
import { refuse, wholeNumber } from '../model/checks.js';
import { RUN_KEYS, setupOf } from '../model/scenario.js';
import { stationsOf, type Whole } from '../model/types.js';
import { isStationPolicy, type Controller } from '../operators/controller.js';
import { controllerFor } from '../operators/controllers-of.js';
import { checkFit } from '../policies/fit.js';
import type { Rule } from '../policies/rule.js';
import type { StationParts } from './local-station.js';
import { checkSource, pacingOf, seedOf, sourcesOf, type RunOptions } from './run-options.js';
import type { StationSources } from './sources.js';

export interface StationOptions<N extends number = 2> extends RunOptions<N> {
  /** The number of the station that runs here. */
  readonly station: Whole<N>;
  readonly policy: Rule | Controller<N>;
  /**
   * Takes this station's messages, one a slot, and gives the other stations', each one's in order.
   * With more than two stations, it may also give the own ones back.
   */
  readonly exchange: OperatorFunction<Message<N>, Message<N>>;
  /** Replace this station's random events. */
  readonly sources?: StationSources<N>;
}

export function parseStation(
  options: StationOptions<number>,
): StationParts & Pick<StationOptions<number>, 'exchange'> & { readonly own: number } {
  const setup = setupOf(options, [...RUN_KEYS, 'station', 'exchange']);
  const { policy, exchange } = options;
  const own = wholeNumber(0, stationsOf(setup.model) - 1)(options.station, 'station');
  if (!isStationPolicy(policy))
    refuse('policy', 'a lone station takes one rule or one controller.');
  checkFit(policy, setup.model);
  if (typeof exchange !== 'function') {
    refuse('exchange', "give an operator from this station's actions to the other stations'.");
  }
  return {
    own,
    exchange,
    setup,
    seed: seedOf(options),
    pacing: pacingOf(options, setup),
    sources: sourcesOf(options.sources, checkSource),
    controller: controllerFor(policy),
  };
}
