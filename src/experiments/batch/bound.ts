// A pure policy as the batch engine asks it.
import type { Seed } from '../../model/random.js';
import { actionCode, type Model } from '../../model/types.js';
import { jointOf, type PurePolicy } from '../../policies/joint.js';

type Lengths = ArrayLike<number>;

export interface Player {
  play(
    slot: { t: number; queues: Lengths; arrivals: Lengths; ready: Lengths },
    to: Int32Array,
  ): void;
}

export interface BoundPolicy {
  start(): unknown;
  key(state: unknown): unknown;
  observe: null | ((state: unknown, queues: Lengths, arrivals: Lengths, ready: Lengths) => unknown);
  choices(state: unknown, ready: Lengths): { to: number; chance: number }[][];
  next(state: unknown, to: Lengths): unknown;
  random: boolean;
  player(seed: Seed): Player;
}

export function bind(policy: PurePolicy, model: Model<number>): BoundPolicy {
  const joint = jointOf(policy, model as Model);
  const targets = (state: unknown, ready: Lengths): number[] => {
    const actions = joint.decide(state, ready[0], ready[1]);
    return [actions & 1 ? 1 : -1, actions & 2 ? 0 : -1];
  };
  const next = (state: unknown, to: Lengths): unknown =>
    joint.next(state, actionCode(+(to[0] >= 0), +(to[1] >= 0)));
  return {
    start: joint.start,
    key: joint.key,
    observe: null,
    choices: (state, ready) => targets(state, ready).map((to) => [{ to, chance: 1 }]),
    next,
    random: false,
    player() {
      let state = joint.start();
      return {
        play({ t, ready }, to) {
          if (t > 0) state = next(state, to);
          [to[0], to[1]] = targets(state, ready);
        },
      };
    },
  };
}
