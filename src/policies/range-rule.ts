import { isTarget } from '../model/actions.js';
import { checkKeys, isPlainObject, optional, refuse, yesOrNo } from '../model/checks.js';
import { RunError, show } from '../model/errors.js';
import { stationsOf, type Model } from '../model/types.js';
import { ANY_OTHER, rangesIn, ruleOnRanges } from './range-state.js';
import { CELLS, TARGET, THRESHOLD, UNLIMITED } from './range-tracker.js';
import type { Rule } from './rule.js';
import { wholeThreshold } from './thresholds.js';
import type { Range } from './traits.js';

/** A station's threshold, alone or with the station to send to. Alone, it sends to any other. */
export type Route = number | { readonly threshold: number; readonly to?: number };

const FIX = 'Give a number, or a list with a number or { threshold, to } for each station.';

function targetOf(to: unknown, station: number, stations: number): number {
  if (to === undefined) return ANY_OTHER;
  if (isTarget(to, station, stations)) return to;
  throw new RunError(
    station,
    null,
    `the rule gave ${show(to)} as its target. Give another station, from 0 to ${stations - 1}.`,
  );
}

/**
 * Makes a rule for any number of stations from a pure function of the ranges of all ready lengths.
 * A station sends when it has a job and its ready length is at or above its threshold.
 *
 * @param choose Also gets `turn`, the slot's number modulo the stations, to break ties fairly.
 * @param options With `guessed`, ranges widen by one a slot as `bracket`'s do, and need no law of
 * events. Otherwise they surely hold the true lengths, as `signaling`'s do.
 *
 * @example
 * // Pass a job on round a ring, when surely ahead of the next station.
 * rangeRule((ranges) =>
 *   ranges.map((_, station) => {
 *     const to = (station + 1) % ranges.length;
 *     return { to, threshold: ranges[to].lowest + 2 };
 *   }),
 * );
 */
export function rangeRule(
  choose: (
    ranges: readonly Range[],
    model: Model<number>,
    turn: number,
  ) => number | readonly Route[],
  options: { readonly guessed?: boolean } = {},
): Rule {
  if (typeof choose !== 'function')
    refuse('rangeRule', `${show(choose)} is not a function of the ranges.`);
  checkKeys(options, ['guessed'], 'rangeRule');
  return ruleOnRanges({
    guessed: optional(options, 'guessed', yesOrNo, false),
    paired: false,
    prescriberFor: (model) => (cells, turn) => {
      const stations = stationsOf(model);
      const given = choose(rangesIn(cells), model, turn);
      const listed = Array.isArray(given) && given.length === stations;
      for (let station = 0; station < stations; station++) {
        const route: unknown = listed ? given[station] : given;
        const { threshold, to } =
          listed && isPlainObject(route) ? route : { threshold: route, to: undefined };
        cells[CELLS * station + THRESHOLD] = Math.min(
          wholeThreshold(threshold, route, FIX),
          UNLIMITED,
        );
        cells[CELLS * station + TARGET] = targetOf(to, station, stations);
      }
    },
  });
}
