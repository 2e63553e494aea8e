// A cheap trial of whether a policy is what its exact cost assumes: a function of its state. The
// engines that ask it once and keep the answer would otherwise give the cost of another policy.
import { RunError } from '../model/errors.js';
import { generator, initialLength } from '../model/random.js';
import { stationsOf, type Model } from '../model/types.js';
import { bind, type BoundPolicy, type PurePolicy } from '../policies/bound.js';
import type { Choices } from './chain/automaton.js';
import { drawMove, Path, sameChoices, stationMoves } from './chain/path.js';

/** The slots of all trial runs together, times the stations, and the slots of one run. */
const EFFORT = 480;
const SLOTS = 80;

export const INSTEAD =
  'For a coin, use the modifier chance(p), or a privateRule that answers with a chance. For a memory, return a new state from next, or use privateRule or modifier. Anything else is a controller.';

const PROBLEMS = {
  random: `the rule is not pure: it calls Math.random. ${INSTEAD}`,
  unsteady: `the rule is not pure: it gave two answers for the same arguments, so it reads chance, a clock or an outside variable. ${INSTEAD}`,
  changed: `the rule is not pure: a state answered differently later on, so it was changed in place, or an outside variable was. ${INSTEAD}`,
  forked: `the rule is not pure: the same slots led to different states, so it keeps something outside its state. ${INSTEAD}`,
};

export interface Impurity {
  /** The slot of the trial run in which it showed. */
  readonly slot: number;
  readonly message: string;
}

/** One slot of a trial run. */
interface Step {
  /** The policy's state when the slot opened, and its key then. */
  readonly state: unknown;
  readonly key: unknown;
  readonly queues: Int32Array;
  readonly arrivals: Int32Array;
  readonly ready: Int32Array;
  readonly choices: Choices;
  readonly to: Int32Array;
}

/** Plays a run into `steps`. By its seed, it leaves events to chance or keeps some queues busy. */
function record(
  policy: BoundPolicy,
  model: Model<number>,
  seed: number,
  slots: number,
  steps: Step[],
): void {
  const random = generator(seed, 'arrivals', 0);
  const moves = model.service.map((_, station) => stationMoves(model, station));
  const initial = model.service.map((_, station) => initialLength(model, seed, station));
  const path = new Path(model, policy, policy.start(), initial, random);
  for (let t = 0; t < slots; t++) {
    if (t > 0) path.close();
    const { state } = path;
    const key = policy.key(state);
    const choices = path.decide((station) =>
      seed % 3 === 1 + (station % 2) && random() < 0.6
        ? moves[station].rising
        : drawMove(moves[station].all, random()),
    );
    const [queues, arrivals, ready, to] = [path.queues, path.arrivals, path.ready, path.to].map(
      (list) => list.slice(),
    );
    steps.push({ state, key, queues, arrivals, ready, choices, to });
  }
}

/** Asks everything again, out of order and then in order, and names what came out differently. */
function replay(policy: BoundPolicy, steps: readonly Step[]): Impurity | null {
  const seen = (state: unknown, { queues, arrivals, ready }: Step): unknown =>
    policy.observe ? policy.observe(state, queues, arrivals, ready) : state;
  for (let slot = steps.length - 1; slot >= 0; slot--) {
    const step = steps[slot];
    const state = seen(step.state, step);
    const choices = policy.choices(state, step.ready);
    if (Object.is(policy.key(step.state), step.key) && sameChoices(choices, step.choices)) continue;
    const steady = sameChoices(choices, policy.choices(state, step.ready));
    return { slot, message: steady ? PROBLEMS.changed : PROBLEMS.unsteady };
  }
  // Each state is now made twice, which shows a counter that start sets back.
  let state = policy.start();
  for (const [slot, step] of steps.entries()) {
    state = seen(state, step);
    if (!sameChoices(policy.choices(state, step.ready), step.choices))
      return { slot, message: PROBLEMS.forked };
    if (slot === steps.length - 1) break;
    policy.next(state, step.to);
    state = policy.next(state, step.to);
  }
  return null;
}

/** Runs `action`, and says whether it called Math.random. Its draws stay as they would have been. */
function callsRandom(action: () => void): boolean {
  const { random } = Math;
  let called = false;
  Reflect.set(Math, 'random', () => ((called = true), random()));
  try {
    action();
  } finally {
    Reflect.set(Math, 'random', random);
  }
  return called;
}

function trial(
  policy: BoundPolicy,
  model: Model<number>,
  seed: number,
  slots: number,
): Impurity | null {
  const steps: Step[] = [];
  const random = callsRandom(() => {
    try {
      record(policy, model, seed, slots, steps);
    } catch (error) {
      // A broken contract is reported by the engine that meets it, with its place.
      if (!(error instanceof RunError)) throw error;
    }
  });
  if (random) return { slot: 0, message: PROBLEMS.random };
  try {
    return steps.length > 0 ? replay(policy, steps) : null;
  } catch (error) {
    // These very questions were answered before.
    if (error instanceof RunError) return { slot: 0, message: PROBLEMS.changed };
    throw error;
  }
}

/**
 * The first sign of impurity in seeded trial runs, or null.
 * @param thoroughness How many times the usual number of slots to play.
 */
export function impurityOf(
  policy: BoundPolicy,
  model: Model<number>,
  thoroughness = 1,
): Impurity | null {
  const allSlots = Math.max((thoroughness * EFFORT) / stationsOf(model), 6);
  const slots = Math.min(model.horizon ?? Infinity, thoroughness * SLOTS, Math.ceil(allSlots / 3));
  const runs = Math.min(allSlots / slots, 12 * thoroughness);
  for (let seed = 0; seed < runs && slots > 0; seed++) {
    const impurity = trial(policy, model, seed, slots);
    if (impurity) return impurity;
  }
  return null;
}

/** Throws a `RunError`, which says what to write instead, if trial runs show `policy` to be impure. */
export function assertPure(policy: PurePolicy<number>, model: Model<number>): void {
  const impurity = impurityOf(bind(policy, model), model);
  if (impurity) throw new RunError(null, null, impurity.message);
}
