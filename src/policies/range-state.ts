// A rule that keeps a range for each station, whatever way it decides.
import { inFull, KEEP } from '../model/actions.js';
import { byThreshold } from '../model/prescription.js';
import type { Model } from '../model/types.js';
import { needsHighest } from './fit.js';
import type { Prescriber } from './pairing.js';
import {
  CELLS,
  HIGHEST,
  LOWEST,
  RangeTracker,
  TARGET,
  THRESHOLD,
  UNLIMITED,
} from './range-tracker.js';
import { beliefBroken, type GeneralRule } from './rule.js';
import { withTraits, type Player, type Range } from './traits.js';

/** The target of a station that sends to any other. */
export const ANY_OTHER = -2;

export interface RangeMethod {
  /** Whether ranges are guesses, which a true length may leave. */
  readonly guessed: boolean;
  /** Whether the prescriber names every target, and takes no turns between two stations. */
  readonly paired: boolean;
  prescriberFor(model: Model<number>): Prescriber;
}

/** What all states from one start share. */
interface Machinery {
  readonly tracker: RangeTracker;
  readonly prescribe: Prescriber;
  /** After this many slots the turns repeat. */
  readonly period: number;
}

export class RangeState {
  readonly #machinery: Machinery;

  constructor(
    machinery: Machinery,
    readonly cells: Int32Array,
    readonly turn: number,
  ) {
    this.#machinery = machinery;
    machinery.prescribe(cells, turn);
  }

  /** `change` gets a copy of the cells to move on. */
  next(change: (tracker: RangeTracker, cells: Int32Array) => void): RangeState {
    const { tracker, period } = this.#machinery;
    const cells = this.cells.slice();
    change(tracker, cells);
    return new RangeState(this.#machinery, cells, (this.turn + 1) % period);
  }
}

export function rangesIn(cells: Int32Array): Range[] {
  return Array.from({ length: cells.length / CELLS }, (_, station) => ({
    lowest: cells[CELLS * station + LOWEST],
    highest: cells[CELLS * station + HIGHEST],
  }));
}

function holds(cells: Int32Array, station: number, ready: number): boolean {
  const at = CELLS * station;
  return ready >= cells[at + LOWEST] && Math.min(ready, UNLIMITED) <= cells[at + HIGHEST];
}

function playerOf({ tracker, prescribe, period }: Machinery, guessed: boolean): Player {
  const cells = tracker.start();
  let turn = 0;
  prescribe(cells, turn);
  const { least } = prescribe;
  return {
    pairs: least
      ? { least, ranges: rangesIn(cells), widening: (at) => tracker.limitsAt(at) }
      : undefined,
    decide(_queues, _arrivals, ready, to) {
      for (let station = 0, at = 0; station < ready.length; station++, at += CELLS) {
        if (!guessed && !holds(cells, station, ready[station]))
          throw beliefBroken(station, `a ready length of ${ready[station]}`);
        // KEEP has all bits set, so this needs no branch, which would be taken at random.
        to[station] = cells[at + TARGET] | (KEEP * +(ready[station] < cells[at + THRESHOLD]));
      }
    },
    learn(to) {
      tracker.advance(cells, to);
      prescribe(cells, (turn = (turn + 1) % period));
    },
  };
}

export function ruleOnRanges({
  guessed,
  paired,
  prescriberFor,
}: RangeMethod): GeneralRule<RangeState> {
  const machineryFor = (model: Model<number>): Machinery => {
    const tracker = new RangeTracker(model, guessed);
    const period = paired && tracker.stations === 2 ? 1 : tracker.stations;
    return { tracker, prescribe: prescriberFor(model), period };
  };
  const rule: GeneralRule<RangeState> = {
    start(model) {
      const machinery = machineryFor(model);
      return new RangeState(machinery, machinery.tracker.start(), 0);
    },
    sends: ({ cells }, station, ready) => ready >= cells[CELLS * station + THRESHOLD],
    next: (state, sent, _model, inForce) =>
      state.next((tracker, cells) => {
        const to = Int32Array.from(inFull(sent).to.map((target) => target ?? KEEP));
        if (inForce) tracker.underModifier(cells, to, inForce);
        tracker.advance(cells, to);
      }),
    key: ({ cells, turn }) => `${turn} ${cells.filter((_, at) => at % CELLS <= HIGHEST).join()}`,
    ...(!guessed && { possible: ({ cells }, station, ready) => holds(cells, station, ready) }),
  };
  return withTraits(rule, {
    prescribe({ cells }: RangeState, station) {
      const [threshold, target] = [THRESHOLD, TARGET].map((cell) => cells[CELLS * station + cell]);
      return byThreshold(
        threshold < UNLIMITED ? threshold : Infinity,
        target === ANY_OTHER ? null : target,
      );
    },
    manyStations: true,
    followsHighest: true,
    ranges: ({ cells }) => rangesIn(cells),
    misfit: guessed ? undefined : needsHighest,
    player: (model) => (paired ? playerOf(machineryFor(model), guessed) : null),
  });
}
