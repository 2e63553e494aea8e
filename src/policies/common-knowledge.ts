// What both stations can work out about each queue from the model and the actions so far.
import { beliefAfterActions, beliefAfterEvents } from '../model/belief.js';
import { movesOf } from '../model/events.js';
import { RunError, show } from '../model/errors.js';
import { meanOf } from '../model/pmf.js';
import {
  givenAction,
  lengthsIn,
  runsText,
  supportAfterActions,
  supportAfterEvents,
  supportOf,
  type Runs,
  type Support,
} from '../model/support.js';
import { perStation, STATIONS, type Bit, type Model, type Pair, type Pmf } from '../model/types.js';
import { beliefBroken } from './rule.js';

/** The lengths that one queue can have in a slot. */
export interface Possible {
  /** When the slot opens. */
  readonly queue: Support;
  /** At the moment of decision. */
  readonly ready: Support;
}

/** The common belief about one station's ready length. */
export interface Belief extends Pmf {
  readonly mean: number;
  /** Every possible length, also those too unlikely for a floating-point probability. */
  readonly support: Support;
}

/** All that is commonly known about one queue in a slot. */
export interface Known extends Possible {
  readonly belief: Belief;
}

/** A threshold for both stations, or one each. `Infinity` never sends. */
export type Thresholds = number | Pair<number>;

/** A float sum can land just above a whole threshold. */
const THRESHOLD_TOLERANCE = 1e-9;

/** The shortest whole length at which each station sends. */
export function wholeThresholds(given: Thresholds): Pair<number> {
  return perStation((station) => {
    const threshold: unknown = Array.isArray(given) && given.length === 2 ? given[station] : given;
    if (typeof threshold !== 'number' || Number.isNaN(threshold)) {
      throw new RunError(
        null,
        null,
        `the rule gave ${show(given)} as its threshold. Give a number, or a pair of numbers.`,
      );
    }
    return Math.max(1, Math.ceil(threshold - THRESHOLD_TOLERANCE));
  });
}

export function sendingFrom(threshold: number): Runs {
  return threshold === Infinity ? [] : [[threshold, Infinity]];
}

function possibleFrom(model: Model, station: Bit, queue: Support): Possible {
  return {
    queue,
    ready: supportAfterEvents(queue, movesOf(model, station), model.capacity[station]),
  };
}

export function possibleAtStart(model: Model): Pair<Possible> {
  return perStation((station) =>
    possibleFrom(model, station, supportOf(model.initial[station].lengths)),
  );
}

/** Whether stations that send at the lengths `sending` can act as `sent`. */
export function canOccur(
  known: Pair<Possible>,
  sending: readonly Runs[],
  sent: Pair<Bit>,
): boolean {
  return STATIONS.every((at) => givenAction(known[at].ready, sending[at], sent[at]));
}

/** One slot on, after `sent`, for a station that sends at the lengths `sending`. */
export function possibleAfter(
  model: Model,
  station: Bit,
  now: Possible,
  sending: Runs,
  sent: Pair<Bit>,
): Possible {
  const ready = givenAction(now.ready, sending, sent[station]);
  if (!ready)
    throw beliefBroken(station, `its last action, ${sent[station] ? 'sending' : 'not sending'},`);
  const queue = supportAfterActions(
    ready,
    sent[station],
    sent[1 - station],
    model.capacity[station],
  );
  return possibleFrom(model, station, queue);
}

export function possibleKey([first, second]: Pair<Possible>): string {
  return `${runsText(first.queue.runs)}|${runsText(second.queue.runs)}`;
}

function knownFrom(model: Model, station: Bit, { queue, ready }: Possible, opening: Pmf): Known {
  const pmf = beliefAfterEvents(opening, movesOf(model, station), model.capacity[station]);
  const belief = {
    lengths: pmf.lengths,
    probabilities: pmf.probabilities,
    mean: meanOf(pmf),
    support: ready,
  };
  return { queue, ready, belief };
}

export function knownAtStart(model: Model): Pair<Known> {
  const possible = possibleAtStart(model);
  return perStation((station) =>
    knownFrom(model, station, possible[station], model.initial[station]),
  );
}

export function knownAfter(
  model: Model,
  station: Bit,
  now: Known,
  sending: Runs,
  sent: Pair<Bit>,
): Known {
  const possible = possibleAfter(model, station, now, sending, sent);
  let opening = beliefAfterActions(
    now.belief,
    sending,
    sent[station],
    sent[1 - station],
    model.capacity[station],
  );
  if (opening.lengths.length === 0) {
    // The action was possible but rarer than a float can say, as a burst in a log can be.
    const lengths = lengthsIn(possible.queue.runs);
    opening = { lengths, probabilities: lengths.map(() => 1 / lengths.length) };
  }
  return knownFrom(model, station, possible, opening);
}
