import { KEEP } from '../../model/actions.js';
import { afterActions, cut } from '../../model/dynamics.js';
import { movesOf, readyAfter, type Move } from '../../model/events.js';
import type { Model } from '../../model/types.js';
import type { ChainPolicy, Choices } from './automaton.js';

/** The moves of one station, with the two that change its length the most. */
export interface StationMoves {
  readonly all: readonly Move[];
  readonly rising: Move;
  readonly falling: Move;
}

/** What a move adds to a queue that is not empty. */
export function growthOf({ arrival, departure }: Move): number {
  return arrival - departure;
}

export function stationMoves(model: Model<number>, station: number): StationMoves {
  const all = [...movesOf(model, station)];
  const sorted = all.toSorted((a, b) => growthOf(a) - growthOf(b));
  return { all, rising: sorted[sorted.length - 1], falling: sorted[0] };
}

export function drawMove(moves: readonly Move[], uniform: number): Move {
  let at = 0;
  for (let below = moves[0].probability; below <= uniform && at < moves.length - 1;)
    below += moves[++at].probability;
  return moves[at];
}

function drawTarget(choices: Choices[number], random: () => number): number {
  let at = 0;
  if (choices.length > 1) {
    const uniform = random();
    for (let below = choices[0].chance; below <= uniform && at < choices.length - 1;)
      below += choices[++at].chance;
  }
  return choices[at].to;
}

/** One path of a policy, through events that the caller picks. Its lists change in place. */
export class Path {
  /** The lengths with which the slot opened. */
  readonly queues: Int32Array;
  readonly arrivals: Int32Array;
  readonly ready: Int32Array;
  /** Each station's target, or `KEEP`. */
  readonly to: Int32Array;

  readonly #capacity: readonly number[];

  /** @param random Tosses the policy's coins. */
  constructor(
    model: Model<number>,
    readonly policy: ChainPolicy,
    public state: unknown,
    queues: ArrayLike<number>,
    readonly random: () => number,
  ) {
    this.#capacity = [...model.capacity]; // V8 reads frozen arrays slowly
    this.queues = Int32Array.from(queues);
    this.arrivals = new Int32Array(queues.length);
    this.ready = new Int32Array(queues.length);
    this.to = new Int32Array(queues.length);
  }

  /** The first half of a slot: the events, then the decisions, whose choices it gives. */
  decide(moveAt: (station: number) => Move): Choices {
    const { policy, queues, arrivals, ready, to } = this;
    for (let station = 0; station < queues.length; station++) {
      const move = moveAt(station);
      arrivals[station] = move.arrival;
      ready[station] = readyAfter(queues[station], move, this.#capacity[station]);
    }
    if (policy.observe) this.state = policy.observe(this.state, queues, arrivals, ready);
    const choices = policy.choices(this.state, ready);
    for (let station = 0; station < queues.length; station++)
      to[station] = drawTarget(choices[station], this.random);
    return choices;
  }

  /** The second half: jobs move, and the policy learns of it. */
  close(): void {
    const { queues, ready, to } = this;
    this.state = this.policy.next(this.state, to);
    for (let station = 0; station < queues.length; station++) queues[station] = 0;
    for (let station = 0; station < queues.length; station++)
      if (to[station] !== KEEP) queues[to[station]]++;
    for (let station = 0; station < queues.length; station++) {
      const jobs = afterActions(ready[station], to[station] === KEEP ? 0 : 1, queues[station]);
      queues[station] = cut(jobs, this.#capacity[station]);
    }
  }
}

export function sameChoices(one: Choices, other: Choices): boolean {
  return one.every(
    (choices, station) =>
      choices.length === other[station].length &&
      choices.every(
        ({ to, chance }, i) => to === other[station][i].to && chance === other[station][i].chance,
      ),
  );
}
