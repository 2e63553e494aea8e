import type { Transitions } from '../chain/transitions.js';
import type { SparseGraph } from './graph.js';

/** Jumps that a chain gets beside its own steps. They pass through a hub, its last state. */
export interface Restarts {
  /** Where the hub leads. */
  readonly start: ReadonlyMap<number, number>;
  /** The chance a slot of going on, where the rest is that of jumping to the hub. Default 1. */
  readonly survival?: number;
  /** Sets of states that each become one state, after the others, which leads to the hub. */
  readonly ends?: readonly Int32Array[];
}

/** The chain on `states`, numbered by their place there. A step to any other state stays put. */
export function subchain(
  transitions: Transitions,
  states: ArrayLike<number>,
  restarts?: Restarts,
): SparseGraph {
  const { chain, bounds } = transitions;
  const { start = new Map<number, number>(), survival = 1, ends = [] } = restarts ?? {};
  const hub = states.length + ends.length;
  const size = restarts ? hub + 1 : hub;
  const place = new Int32Array(chain.states.size).fill(-1);
  const lengths = chain.model.service.map(() => new Int32Array(size));
  let room = start.size + (restarts ? hub : 0);
  for (let i = 0; i < states.length; i++) {
    place[states[i]] = i;
    room += bounds[2 * states[i] + 1] - bounds[2 * states[i]];
    for (let station = 0; station < chain.stations; station++)
      lengths[station][i] = chain.states.lengths[states[i] * chain.stations + station];
  }
  ends.forEach((end, i) => end.forEach((state) => (place[state] = states.length + i)));

  const starts = new Int32Array(size + 1);
  const targets = new Int32Array(room);
  const chances = new Float64Array(room);
  let entries = 0;
  const add = (target: number, chance: number): void => {
    targets[entries] = target;
    chances[entries++] = chance;
  };
  for (let i = 0; i < states.length; i++) {
    for (let entry = bounds[2 * states[i]]; entry < bounds[2 * states[i] + 1]; entry++) {
      const target = place[transitions.targets[entry]];
      if (target >= 0 && target !== i) add(target, survival * transitions.chances[entry]);
    }
    if (survival < 1) add(hub, 1 - survival);
    starts[i + 1] = entries;
  }
  for (let end = states.length; end < hub; end++) {
    add(hub, 1);
    starts[end + 1] = entries;
  }
  start.forEach((mass, state) => add(place[state], mass));
  starts[size] = entries;
  return { size, starts, targets, chances, lengths };
}
