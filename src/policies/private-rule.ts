import { checkKeys, hasMethods, refuse } from '../model/checks.js';
import { RunError, show } from '../model/errors.js';
import type { Model } from '../model/types.js';
import { dataKey } from './keys.js';
import { outcomeAt, type Outcome } from './outcome.js';
import type { GeneralRule, Rule } from './rule.js';
import { withTraits, type OwnQueue } from './traits.js';

/** A policy as pure functions of a memory that only its own station has. */
export interface PrivateRule<Memory> {
  start(model: Model<number>, station: number): Memory;
  /** The memory after seeing the own queue, in every slot and before deciding. */
  observe?(memory: Memory, seen: OwnQueue): Memory;
  /** The chance of sending to any other station; true is 1. Asked only for `ready` of 1 or more. */
  chance(memory: Memory, ready: number): number | boolean;
  /** The memory after hearing the slot's actions. */
  next?(memory: Memory, outcome: Outcome): Memory;
  /** Equal for memories that act alike from here on. Plain data needs none. */
  key?(memory: Memory): string | number;
}

interface PrivateState<Memory> {
  readonly station: number;
  readonly memory: Memory;
}

/** A user's answer as a probability. */
export function checkedChance(answer: unknown, who: string): number {
  const chance = typeof answer === 'boolean' ? +answer : answer;
  if (typeof chance === 'number' && chance >= 0 && chance <= 1) return chance;
  throw new RunError(
    null,
    null,
    `${who} gave ${show(answer)} as its chance. It must give a number from 0 to 1, true or false.`,
  );
}

/** @param random Whether a chance can lie between 0 and 1. */
export function ruleOnMemory<Memory>(parts: PrivateRule<Memory>, random: boolean): Rule {
  const chanceAt = (memory: Memory, ready: number): number =>
    checkedChance(parts.chance(memory, ready), 'the rule');
  const rule: GeneralRule<PrivateState<Memory>> = {
    start: (model, station = 0) => ({ station, memory: parts.start(model, station) }),
    sends: ({ memory }, _station, ready) => chanceAt(memory, ready) > 0,
    next(state, sent) {
      const { station, memory } = state;
      return parts.next ? { station, memory: parts.next(memory, outcomeAt(station, sent)) } : state;
    },
    key: ({ memory }) => (parts.key ? parts.key(memory) : dataKey(memory)),
  };
  return withTraits<PrivateState<Memory>, typeof rule>(rule, {
    prescribe: ({ memory }) => ({ to: null, from: 1, chance: (ready) => chanceAt(memory, ready) }),
    observe: (state, seen) =>
      parts.observe ? { station: state.station, memory: parts.observe(state.memory, seen) } : state,
    random,
    manyStations: true,
  });
}

/**
 * Makes a rule whose stations each have a memory and a coin of their own. It runs as controllers
 * that see only their own station, and its cost is exact wherever the memories are few.
 *
 * @example
 * // After an arrival, send one time in two.
 * privateRule({
 *   start: () => false,
 *   observe: (_, { arrival }) => arrival > 0,
 *   chance: (arrived, ready) => (arrived && ready >= 2 ? 0.5 : 0),
 * });
 */
export function privateRule<Memory>(parts: PrivateRule<Memory>): Rule {
  if (!hasMethods(parts, ['start', 'chance']))
    refuse(
      'privateRule',
      `${show(parts)} lacks a function. Give start and chance, and observe or next.`,
    );
  checkKeys(parts, ['start', 'observe', 'chance', 'next', 'key'], 'privateRule');
  return ruleOnMemory(parts, true);
}
