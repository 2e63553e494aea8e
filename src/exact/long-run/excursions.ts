// Whether what crosses a cut comes back. However thin the tail before the cut, a rule may act
// otherwise beyond it, or a station may never get rid of what it was sent, and in the long run the
// rarest event happens. So paths are driven far out, by events that can occur, and then left to
// chance. A place that holds a share of the long run is one that such a path does not get out of.
import { RunError } from '../../model/errors.js';
import type { Move } from '../../model/events.js';
import { LIMITS } from '../../model/limits.js';
import { generator } from '../../model/random.js';
import type { Choices } from '../chain/automaton.js';
import type { Chain } from '../chain/chain.js';
import {
  drawMove,
  growthOf,
  Path,
  sameChoices,
  stationMoves,
  type StationMoves,
} from '../chain/path.js';
import type { Cut } from './cut.js';

/** How far past the cut paths go, and up to where the rule is asked whether it changes further on. */
const USUAL = { distance: 512, asked: 30_000 };
/** The same where some station cannot serve its own arrivals, so that all rests on the rule. */
const EXPOSED = { distance: 2048, asked: 2 * LIMITS.length };

/** Lengths this far apart are alike to a rule that looks at a length's remainder by a small number. */
const PERIOD = 2520;

/** While all queues are longer than this, no rule can change how fast the total falls. */
const ALL_BUSY = 32;

/** A station whose length changes in fewer slots than this is sped up, to save waiting. */
const LEAST_ACTIVITY = 0.05;

/** The slots without progress after which a path is driven no further. */
const STALLED = 128;

const STEPS_A_SLOT = 5;

/** A path that did not come back. */
export interface Stranded {
  /** Its lengths when it came closest. */
  readonly lengths: readonly number[];
  /** Whether an unlimited queue stayed about as far out as it was driven. */
  readonly lost: boolean;
}

const sum = (values: ArrayLike<number>): number => {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
};

/** The same moves on a faster clock, if they seldom change the length. */
function spedUp(moves: readonly Move[]): readonly Move[] {
  const activity = sum(moves.map((move) => (growthOf(move) === 0 ? 0 : move.probability)));
  if (activity === 0 || activity >= LEAST_ACTIVITY) return moves;
  const [faster, rarer] = [LEAST_ACTIVITY / activity, (1 - LEAST_ACTIVITY) / (1 - activity)];
  return moves.map((move) => ({
    ...move,
    probability: move.probability * (growthOf(move) === 0 ? rarer : faster),
  }));
}

export class Excursions {
  readonly #moves: readonly StationMoves[];
  readonly #random = generator('excursions', 'arrivals', 0);
  readonly #patience: number;
  /** The farthest past the cut from which the way back is affordable. */
  readonly #affordable: number;

  /** @param variance That of the total length. A wide law means a slow way back. */
  constructor(
    readonly chain: Chain,
    readonly cut: Cut,
    variance: number,
  ) {
    this.#moves = chain.model.service.map((_, station) => stationMoves(chain.model, station));
    // A total that falls by `drift` a slot takes about spread / drift^2 slots to show that it does.
    let [drift, spread] = [0, 0];
    for (const { all } of this.#moves) {
      const mean = sum(all.map((move) => move.probability * growthOf(move)));
      drift -= mean;
      spread += sum(all.map((move) => move.probability * (growthOf(move) - mean) ** 2));
    }
    const slowness = drift > 0 ? spread / drift ** 2 : 0;
    this.#patience = Math.min(20_000 + 2000 * variance + 40 * slowness, 5_000_000);
    this.#affordable = drift > 0 ? Math.max(Math.floor(500_000 * drift), 128) : Infinity;
  }

  /** Sends paths out from a state, with each queue rising in turn and then all. Null if all get home. */
  stranded(from: number, isHome: (state: number) => boolean): Stranded | null {
    const natural = this.#moves.map(({ all }) => all);
    const fast = natural.map(spedUp);
    const slow = fast.some((moves, station) => moves !== natural[station]);
    const stations = [...natural.keys()];
    const alone = stations.map((station) => [station]);
    for (const rising of stations.length > 1 ? [...alone, stations] : [stations]) {
      let stranded = this.#excursion(from, rising, fast, isHome);
      if (stranded && slow) stranded = this.#excursion(from, rising, natural, isHome);
      if (stranded) return stranded;
    }
    return null;
  }

  #excursion(
    from: number,
    rising: readonly number[],
    moves: readonly (readonly Move[])[],
    isHome: (state: number) => boolean,
  ): Stranded | null {
    const { chain } = this;
    const { model, policy } = chain;
    const queues = chain.states.lengthsOf(from);
    const path = new Path(model, policy, chain.policyState(from), queues, this.#random);
    const exposed = model.arrival.some((mean, station) => mean >= model.service[station]);
    const { distance, asked } = exposed ? EXPOSED : USUAL;
    let far = Math.min(
      this.cut.totalLimit + Math.min(distance, this.#affordable),
      Math.max(...model.capacity),
    );
    this.#driveOut(path, rising, far);
    const change = this.#lastChange(path, asked);
    if (change > far) this.#driveOut(path, rising, (far = change));
    const closest = this.#release(path, moves, isHome);
    const lost = closest?.some((length, at) => length > far / 2 && model.capacity[at] === Infinity);
    return closest && { lengths: closest, lost: lost === true };
  }

  #play(path: Path, moveAt: (station: number) => Move): void {
    this.chain.budget.spendSteps(STEPS_A_SLOT * this.chain.stations);
    path.decide(moveAt);
    path.close();
  }

  /** Makes the `rising` queues about `far` long, and the others as short as the policy lets them be. */
  #driveOut(path: Path, rising: readonly number[], far: number): void {
    const { queues } = path;
    const way = (): number => far - Math.max(...queues);
    this.#drive(path, rising, way);
    if (way() <= 0 || rising.length === queues.length) return;
    // The policy passes the jobs on. It may not do so further out, where all queues can get together.
    this.#drive(path, [...queues.keys()], way);
    this.#drive(path, rising, () => sum(queues.filter((_, at) => !rising.includes(at))));
  }

  /** Favours the `rising` queues and drains the others, until `way` is 0 or has stopped falling. */
  #drive(path: Path, rising: readonly number[], way: () => number): void {
    const moveAt = (station: number): Move => {
      const moves = this.#moves[station];
      // Some slots are left to chance, so that the path is not of one pattern.
      if (this.#random() < 0.125) return drawMove(moves.all, this.#random());
      return rising.includes(station) ? moves.rising : moves.falling;
    };
    for (let [least, stalled] = [way(), 0]; least > 0 && stalled < STALLED; stalled++) {
      this.#play(path, moveAt);
      const left = way();
      if (left < least) [least, stalled] = [left, 0];
    }
  }

  /** A length past the last at which the policy, asked out of turn, is seen to change its mind. */
  #lastChange({ policy, state, queues, arrivals }: Path, asked: number): number {
    const longest = Math.max(...queues);
    const { capacity } = this.chain.model;
    const choicesAt = (more: number): Choices => {
      const ready = queues.map((length, at) =>
        2 * length > longest ? Math.min(length + more, capacity[at]) : length,
      );
      return policy.choices(policy.observe?.(state, ready, arrivals, ready) ?? state, ready);
    };
    let change = 0;
    try {
      let before = choicesAt(0);
      for (let more = PERIOD; more < asked; more *= 2) {
        const choices = choicesAt(more);
        if (!sameChoices(choices, before)) change = longest + more + USUAL.distance;
        before = choices;
      }
    } catch (error) {
      // A rule that tracks beliefs refuses lengths that cannot occur now.
      if (!(error instanceof RunError)) throw error;
    }
    return change;
  }

  /** Leaves a path to chance. Gives null once it is home, or else its lengths when it came closest. */
  #release(
    path: Path,
    moves: readonly (readonly Move[])[],
    isHome: (state: number) => boolean,
  ): number[] | null {
    const { chain, cut } = this;
    const { queues } = path;
    const drains = sum(chain.model.arrival) < sum(chain.model.service);
    const byChance = (station: number): Move => drawMove(moves[station], this.#random());
    const falling = (station: number): Move => this.#moves[station].falling;
    const farthest = 2 * sum(queues) + USUAL.distance;
    let [least, closest] = [Infinity, [...queues]];
    for (let waited = 0; waited < this.#patience; waited++) {
      const total = sum(queues);
      if (total > farthest) break;
      if (total < least) [least, closest, waited] = [total, [...queues], 0];
      if (total <= cut.totalLimit && isHome(chain.find(path.state, queues))) return null;
      const hurry = drains && queues.length > 1 && queues.every((length) => length > ALL_BUSY);
      this.#play(path, hurry ? falling : byChance);
    }
    return closest;
  }
}
