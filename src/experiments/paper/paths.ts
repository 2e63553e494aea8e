// A rule's paths, slot by slot, for checks by plain enumeration.
import { afterActions } from '../../model/dynamics.js';
import { movesOf, readyAfter, type Move } from '../../model/events.js';
import { forEachPair } from '../../model/pmf.js';
import { perStation, type Bit, type Model, type Pair } from '../../model/types.js';
import { ask, keyOf, type Rule } from '../../policies/rule.js';

/** Where a path is when a slot opens. */
export interface Position {
  readonly state: unknown;
  readonly queues: Pair<number>;
}

/** One way in which a slot can go. */
export interface Step {
  readonly moves: Pair<Move>;
  readonly chance: number;
  readonly ready: Pair<number>;
  readonly sent: Pair<Bit>;
  readonly next: Position;
}

/** The paths of a rule in the paper's model. Equal positions are one object. */
export class Paths {
  readonly #positions = new Map<unknown, Map<string, Position>>();
  readonly #steps = new Map<Position, Step[]>();

  constructor(
    readonly model: Model,
    readonly rule: Rule,
  ) {}

  /** The positions of slot 0, with their probabilities. */
  start(): Map<Position, number> {
    const state = this.rule.start(this.model);
    const start = new Map<Position, number>();
    forEachPair(this.model.initial, (queue0, queue1, chance) =>
      start.set(this.#position(state, [queue0, queue1]), chance),
    );
    return start;
  }

  from(position: Position): readonly Step[] {
    const { model } = this;
    const steps =
      this.#steps.get(position) ??
      movesOf(model, 0).flatMap((first) =>
        movesOf(model, 1).map((second) => this.#step(position, [first, second])),
      );
    this.#steps.set(position, steps);
    return steps;
  }

  #step({ state, queues }: Position, moves: Pair<Move>): Step {
    const ready = perStation((at) => readyAfter(queues[at], moves[at], Infinity));
    const sent = perStation((at) => ask(this.rule, state, at, ready[at]));
    const next = this.#position(
      this.rule.next(state, sent, this.model),
      perStation((at) => afterActions(ready[at], sent[at], sent[1 - at])),
    );
    return { moves, chance: moves[0].probability * moves[1].probability, ready, sent, next };
  }

  #position(state: unknown, queues: Pair<number>): Position {
    const key = keyOf(this.rule, state);
    const byQueues = this.#positions.get(key) ?? new Map<string, Position>();
    const position = byQueues.get(queues.join()) ?? { state, queues };
    this.#positions.set(key, byQueues.set(queues.join(), position));
    return position;
  }
}
