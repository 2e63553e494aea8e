// Learning: what all stations can work out about a queue from the model, the prescriptions that
// were in force and the actions. Nothing here decides.
import { inFull } from '../model/actions.js';
import { beliefAfterActions, beliefAfterEvents } from '../model/belief.js';
import { hasUnboundedBursts, movesOf } from '../model/events.js';
import { meanOf } from '../model/pmf.js';
import { likelihood, type Prescription } from '../model/prescription.js';
import {
  givenAction,
  lengthsIn,
  runsOf,
  runsText,
  supportAfterActions,
  supportAfterEvents,
  supportOf,
  type Support,
} from '../model/support.js';
import {
  eachStation,
  type Bit,
  type Model,
  type Pair,
  type PerStation,
  type Pmf,
} from '../model/types.js';
import { beliefBroken } from './rule.js';

/** The lengths that one queue can have in a slot. */
export interface Supports {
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

/** The common knowledge of one queue in a slot: its supports and the belief. */
export interface Knowledge extends Supports {
  readonly belief: Belief;
}

/** How many lengths of an endless run are looked at one by one. The rest stay possible. */
const LOOKED_AT = 1000;

/** The lengths of `support`, but of an endless run only the first. */
export function listedLengths({ runs }: Support): number[] {
  return lengthsIn(runs.map(([from, to]) => [from, to === Infinity ? from + LOOKED_AT : to]));
}

/** The lengths of `ready` at which a station under `prescription` can act as `sent`; null if none. */
export function supportGiven(
  ready: Support,
  prescription: Prescription,
  sent: number,
): Support | null {
  const { from, chance } = prescription;
  if (typeof chance === 'number') {
    const telling = sent ? chance > 0 : chance === 1;
    return givenAction(ready, telling && from < Infinity ? [[from, Infinity]] : [], sent);
  }
  const ruledOut = listedLengths(ready).filter(
    (length) => likelihood(prescription, length, sent) === 0,
  );
  return givenAction(ready, runsOf(ruledOut), 0);
}

function supportsFrom(model: Model<number>, station: number, queue: Support): Supports {
  const moves = movesOf(model, station);
  const endless = hasUnboundedBursts(model, station);
  const all = endless ? [...moves, { ...moves[0], arrival: Infinity }] : moves;
  const ready = supportAfterEvents(queue, all, model.capacity[station]);
  return { queue, ready: endless ? { ...ready, runs: [[ready.lowest, ready.highest]] } : ready };
}

export function supportsAtStart<N extends number>(model: Model<N>): PerStation<Supports, N> {
  return eachStation(model, (station) =>
    supportsFrom(model, station, supportOf(model.initial[station].lengths)),
  );
}

/** One slot on, after the actions `sent`, for a station that was under `inForce`. */
export function supportsAfter(
  model: Model<number>,
  station: number,
  now: Supports,
  inForce: Prescription,
  sent: readonly Bit[],
): Supports {
  const ready = supportGiven(now.ready, inForce, sent[station]);
  if (!ready)
    throw beliefBroken(station, `its last action, ${sent[station] ? 'sending' : 'not sending'},`);
  const received = inFull(sent).received[station];
  return supportsFrom(
    model,
    station,
    supportAfterActions(ready, sent[station], received, model.capacity[station]),
  );
}

export function supportsKey([first, second]: Pair<Supports>): string {
  return `${runsText(first.queue.runs)}|${runsText(second.queue.runs)}`;
}

function knowledgeFrom(
  model: Model<number>,
  station: number,
  { queue, ready }: Supports,
  opening: Pmf,
): Knowledge {
  const pmf = beliefAfterEvents(opening, movesOf(model, station), model.capacity[station]);
  const belief = {
    lengths: pmf.lengths,
    probabilities: pmf.probabilities,
    mean: meanOf(pmf),
    support: ready,
  };
  return { queue, ready, belief };
}

export function knowledgeAtStart<N extends number>(model: Model<N>): PerStation<Knowledge, N> {
  const supports = supportsAtStart(model);
  return eachStation(model, (station) =>
    knowledgeFrom(model, station, supports[station], model.initial[station]),
  );
}

export function knowledgeAfter(
  model: Model<number>,
  station: number,
  now: Knowledge,
  inForce: Prescription,
  sent: readonly Bit[],
): Knowledge {
  const supports = supportsAfter(model, station, now, inForce, sent);
  const received = inFull(sent).received[station];
  let opening = beliefAfterActions(
    now.belief,
    inForce,
    sent[station],
    received,
    model.capacity[station],
  );
  if (opening.lengths.length === 0) {
    // The action was possible but rarer than a float can say, as a burst in a log can be.
    const lengths = listedLengths(supports.queue);
    opening = { lengths, probabilities: lengths.map(() => 1 / lengths.length) };
  }
  return knowledgeFrom(model, station, supports, opening);
}
