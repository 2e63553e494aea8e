// All stations' decisions in one place, for the engines that run no controllers.
import { actionsOf, anyOther, KEEP } from '../model/actions.js';
import { blame } from '../model/errors.js';
import { generator, type Seed } from '../model/random.js';
import { eachStation, stationsOf, type Model, type PerStation } from '../model/types.js';
import { checkFit } from './fit.js';
import { keyTexts } from './keys.js';
import {
  ask,
  askChance,
  isRule,
  keyOf,
  prescriptionOf,
  startOf,
  type GeneralRule,
  type Rule,
} from './rule.js';
import { traitsOf, type Player } from './traits.js';
import { isYardstick, routerOf, type Choice, type Yardstick } from './yardstick.js';

/** A policy that needs no streams: a rule, one rule a station, or a yardstick. */
export type PurePolicy<N extends number = 2> = Rule | PerStation<Rule, N> | Yardstick;

type Lengths = ArrayLike<number>;

/** What one station does, whatever the other queues hold. */
export interface Alone {
  /** Its chance of sending. */
  chance(state: unknown, station: number, ready: number): number;
  /** The station that it would send to, or null for any other. */
  target(state: unknown, station: number): number | null;
}

/** A pure policy bound to a model. A slot is `observe`, then `choices`, then `next`. */
export interface BoundPolicy {
  start(): unknown;
  key(state: unknown): unknown;
  /** The state after each station has seen its own queue; null where no memory is private. */
  readonly observe:
    ((state: unknown, queues: Lengths, arrivals: Lengths, ready: Lengths) => unknown) | null;
  /** What each station may do, independently of the others. Every chance is above 0. */
  choices(state: unknown, ready: Lengths): (readonly Choice[])[];
  /** Null for a yardstick, which needs all lengths. */
  readonly alone: Alone | null;
  /** @param to Each station's target, or `KEEP`. */
  next(state: unknown, to: Lengths): unknown;
  /** Follows the very path that the controllers of a run with `seed` take. */
  player(seed: Seed): Player;
  /** Whether each station draws a coin in every slot. It sends if that is below its chance. */
  readonly coins: readonly boolean[];
  /** Whether any station has a coin. */
  readonly random: boolean;
  readonly neverSends: boolean;
  /** The most jobs that each station can send a slot, in the long run. */
  readonly sendRates: readonly number[];
  /** What a reader of its costs should know. */
  readonly notes: readonly string[];
}

export function isPurePolicy(policy: unknown): policy is PurePolicy<number> {
  return isRule(policy) || isYardstick(policy) || (Array.isArray(policy) && policy.every(isRule));
}

function generators(model: Model<number>, seed: Seed): readonly (() => number)[] {
  return eachStation(model, (station) => {
    let random: (() => number) | undefined; // most policies never draw
    return () => (random ??= generator(seed, 'controller', station))();
  });
}

/** The one choice of a station that is sure of its target, by that target less `KEEP`. */
function sureChoices(stations: number): (readonly Choice[])[] {
  return Array.from({ length: stations + 1 }, (_, at) => [{ to: at + KEEP, chance: 1 }]);
}

function boundYardstick(yardstick: Yardstick, model: Model<number>): BoundPolicy {
  const stations = stationsOf(model);
  const router = routerOf(yardstick, stations);
  const [targets, sure] = [new Int32Array(stations), sureChoices(stations)];
  const routed = (ready: Lengths): (readonly Choice[])[] => {
    router.route(ready, targets, []);
    const choices = [];
    for (let station = 0; station < stations; station++)
      choices.push(sure[targets[station] - KEEP]);
    return choices;
  };
  return {
    start: () => null,
    key: () => null,
    observe: null,
    choices: (_state, ready) => router.choices?.(ready) ?? routed(ready),
    alone: null,
    next: () => null,
    player(seed) {
      const random = generators(model, seed);
      return {
        decide: (_queues, _arrivals, ready, to) => router.route(ready, to, random),
        learn() {},
      };
    },
    coins: eachStation(model, () => false),
    random: false,
    neverSends: false,
    sendRates: eachStation(model, () => 1),
    notes: [],
  };
}

function guarded<Args extends unknown[]>(
  call: (...args: Args) => unknown,
): (...args: Args) => unknown {
  return (...args) => {
    try {
      return call(...args);
    } catch (error) {
      throw blame('the rule', error, null, null);
    }
  };
}

type Learning = Pick<BoundPolicy, 'start' | 'key' | 'observe' | 'next'>;

/** All stations share the rule's one state. */
function commonState(rule: GeneralRule, model: Model<number>): Learning {
  return {
    start: guarded(() => rule.start(model)),
    key: guarded((state: unknown) => keyOf(rule, state)),
    observe: null,
    next: guarded((state: unknown, to: Lengths) => rule.next(state, actionsOf(to), model)),
  };
}

/** The state is a list, with each station's own. */
function ownStates(rules: readonly GeneralRule[], model: Model<number>): Learning {
  const text = keyTexts();
  const observers = rules.map((rule) => traitsOf(rule).observe);
  const each = (state: unknown, step: (own: unknown, station: number) => unknown): unknown[] =>
    (state as unknown[]).map(step);
  const observe = guarded((state: unknown, queues: Lengths, arrivals: Lengths, ready: Lengths) =>
    each(state, (own, at) => {
      const seen = { queue: queues[at], arrival: arrivals[at], ready: ready[at] };
      return observers[at] ? observers[at](own, seen) : own;
    }),
  );
  return {
    start: guarded(() => rules.map((rule, station) => startOf(rule, model, station))),
    key: guarded((state: unknown) =>
      each(state, (own, at) => text(keyOf(rules[at], own))).join(''),
    ),
    observe: observers.some(Boolean) ? observe : null,
    next: guarded((state: unknown, to: Lengths) => {
      const sent = actionsOf(to);
      return each(state, (own, at) => rules[at].next(own, sent, model));
    }),
  };
}

function boundRules(
  given: GeneralRule | readonly GeneralRule[],
  model: Model<number>,
): BoundPolicy {
  const stations = stationsOf(model);
  const rules = 'start' in given ? eachStation(model, () => given) : given;
  const traits = rules.map((rule) => traitsOf(rule));
  const common = 'start' in given && !traits[0].observe;
  const learning = common ? commonState(given, model) : ownStates(rules, model);
  const coins = traits.map(({ random }) => random === true);
  const own = (state: unknown, station: number): unknown =>
    common ? state : (state as unknown[])[station];
  const alone: Alone = {
    chance: (state, station, ready) =>
      (coins[station] ? askChance : ask)(rules[station], own(state, station), station, ready),
    target: (state, station) =>
      stations === 2
        ? 1 - station
        : prescriptionOf(rules[station], own(state, station), station).to,
  };

  const sure = sureChoices(stations);
  const choicesAt = (state: unknown, station: number, ready: number): readonly Choice[] => {
    const chance = alone.chance(state, station, ready);
    if (chance === 0) return sure[0];
    const target = alone.target(state, station);
    if (chance === 1 && target !== null) return sure[target - KEEP];
    const targets = target === null ? [...rules.keys()].filter((to) => to !== station) : [target];
    const sends = targets.map((to) => ({ to, chance: chance / targets.length }));
    return chance === 1 ? sends : [{ to: KEEP, chance: 1 - chance }, ...sends];
  };

  const stepping = (seed: Seed): Player => {
    const random = generators(model, seed);
    let state = learning.start();
    return {
      decide(queues, arrivals, ready, to) {
        if (learning.observe) state = learning.observe(state, queues, arrivals, ready);
        for (let station = 0; station < stations; station++) {
          const coin = coins[station] ? random[station]() : 0;
          to[station] =
            coin < alone.chance(state, station, ready[station])
              ? (alone.target(state, station) ?? anyOther(station, stations, random[station]))
              : KEEP;
        }
      },
      learn: (to) => void (state = learning.next(state, to)),
    };
  };

  return {
    ...learning,
    choices(state, ready) {
      const choices = [];
      for (let station = 0; station < stations; station++)
        choices.push(choicesAt(state, station, ready[station]));
      return choices;
    },
    alone,
    player: (seed) => (common && traits[0].player?.(model)) || stepping(seed),
    coins,
    random: coins.includes(true),
    neverSends: rules.every((rule) => rule.neverSends === true),
    sendRates: rules.map((rule, at) => (rule.neverSends ? 0 : (traits[at].sendRate ?? 1))),
    notes: [...new Set(traits.flatMap(({ notes }) => notes ?? []))],
  };
}

/** Throws an `InputError` where the policy cannot serve the model. */
export function bind(policy: PurePolicy<number>, model: Model<number>): BoundPolicy {
  checkFit(policy, model);
  return isYardstick(policy) ? boundYardstick(policy, model) : boundRules(policy, model);
}
