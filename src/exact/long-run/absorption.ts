import { RareEventError } from '../budget.js';
import { StateDistribution } from '../chain/state-distribution.js';
import type { Transitions } from '../chain/transitions.js';
import { closedClasses, type ClosedClasses } from './closed-classes.js';
import type { Cut } from './cut.js';
import { Reduction } from './reduction.js';
import { subchain } from './subchain.js';

/** The probability that may stay unaccounted for. */
export const UNABSORBED = 1e-13;
const NEGLIGIBLE = 1e-19;

/** States to visit, after a first closed class is found, in the hope of seeing them all. */
const EXTRA_STATES = 20_000;

export interface Absorption {
  /** The closed classes, each with the chance of ending up in it. */
  readonly classes: readonly { readonly states: Int32Array; readonly chance: number }[];
  /** The states before the classes, where it is only the truncated chain that was followed. */
  readonly transient: readonly number[];
  /** A distribution with the same long run as the start, and a shorter way there. */
  readonly landing: ReadonlyMap<number, number>;
  /** The probability that did not land. */
  readonly missing: number;
  /** A bound on the chance that the way there crosses the cut, where that decides between classes. */
  readonly strayed: number;
}

/** Pushes the true chain on until the classes have absorbed it. Null if they hardly do. */
function byPushing(
  transitions: Transitions,
  start: ReadonlyMap<number, number>,
  cut: Cut,
  known: readonly Int32Array[],
): Absorption | null {
  const classes: { states: Int32Array; chance: number }[] = [];
  const classOf = new Map<number, { chance: number }>();
  const learn = (found: readonly Int32Array[]): void => {
    for (const states of found) {
      if (classOf.has(states[0])) continue;
      const closed = { states, chance: 0 };
      classes.push(closed);
      for (const state of states) classOf.set(state, closed);
    }
  };
  learn(known);

  const landing = new Map<number, number>();
  const moving = new StateDistribution(transitions.chain, start);
  const follows = (state: number, target: number): boolean =>
    !classOf.has(state) && cut.holds(target);
  let [checkAt, before] = [1024 + 32 * cut.totalLimit, 1];
  for (let t = 1; ; t++) {
    const remaining = moving.remove((state, mass) => {
      const closed = classOf.get(state);
      if (!closed) return false;
      closed.chance += mass;
      landing.set(state, (landing.get(state) ?? 0) + mass);
      return true;
    });
    if (remaining <= UNABSORBED) {
      const reached = classes.filter(({ chance }) => chance > 0);
      const missing = remaining + moving.dropped;
      return { classes: reached, transient: [], landing, missing, strayed: 0 };
    }
    if (t === checkAt) {
      if (remaining > before / 2) return null;
      [checkAt, before] = [2 * t, remaining];
    }
    if (t % 256 === 0) {
      // What remains may be in a class that is not known yet.
      const roots = moving.states.subarray(0, moving.size).filter((state) => cut.holds(state));
      learn(closedClasses(transitions, roots, follows, EXTRA_STATES).classes);
    }
    transitions.budget.spendSteps(2 * moving.size + 20);
    moving.advance(transitions, NEGLIGIBLE);
  }
}

/**
 * Takes the chances from the truncated chain, all of which is known. If it starts again whenever
 * it enters a class, its stationary law says how often it enters each, however long that takes.
 */
function byReduction(
  transitions: Transitions,
  start: ReadonlyMap<number, number>,
  cut: Cut,
  { classes, transient }: ClosedClasses,
): Absorption {
  const known = { transient, landing: start, missing: 0 };
  if (classes.length === 1)
    return { ...known, classes: [{ states: classes[0], chance: 1 }], strayed: 0 };
  const graph = subchain(transitions, transient, { start, ends: classes });
  const last = Array.from({ length: classes.length + 1 }, (_, i) => transient.length + i);
  const reduction = new Reduction(graph, last, transitions.budget);
  const masses = reduction.stationary();
  const starts = masses[graph.size - 1];
  if (reduction.underflowed || starts === 0)
    throw new RareEventError('where the queues end up is decided by events too rare to compute');
  const { bounds, targets, chances } = transitions;
  let crossings = 0;
  transient.forEach((state, i) => {
    for (let entry = bounds[2 * state]; entry < bounds[2 * state + 1]; entry++)
      if (!cut.holds(targets[entry])) crossings += masses[i] * chances[entry];
  });
  return {
    ...known,
    classes: classes.map((states, i) => ({ states, chance: masses[last[i]] / starts })),
    strayed: crossings / starts,
  };
}

/**
 * Makes a check that gives up on a rule with far more states than the cut has levels. Its class
 * would be too dense, as with beliefs, which hardly ever repeat.
 */
function watchRuleStates({ chain, limits, totalLimit }: Cut): () => void {
  const { automaton, model } = chain;
  const small = model.capacity.every((capacity, station) => capacity <= limits[station]);
  const most = automaton.states.length + automaton.maxStates * Math.max(0.1, totalLimit / 400);
  return () => {
    if (!small && automaton.states.length > most) throw automaton.endless();
  };
}

/** Builds a truncated chain: all of it, or at least one closed class. */
export function explore(
  transitions: Transitions,
  start: ReadonlyMap<number, number>,
  cut: Cut,
): ClosedClasses {
  const follows = (_: number, target: number): boolean => cut.holds(target);
  return closedClasses(transitions, start.keys(), follows, EXTRA_STATES, watchRuleStates(cut));
}

/** Finds the closed classes of a truncated chain, and where it ends up. */
export function absorb(
  transitions: Transitions,
  start: ReadonlyMap<number, number>,
  cut: Cut,
): Absorption {
  const first = explore(transitions, start, cut);
  if (first.complete) return byReduction(transitions, start, cut, first);
  // Most of the many transient states are probably too unlikely to matter.
  const pushed = byPushing(transitions, start, cut, first.classes);
  if (pushed) return pushed;
  const follows = (_: number, target: number): boolean => cut.holds(target);
  const all = closedClasses(transitions, start.keys(), follows, Infinity);
  return byReduction(transitions, start, cut, all);
}
