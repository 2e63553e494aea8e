// The law of the states in a chain that is cut off.
import type { Effort } from '../budget.js';
import { StateDistribution } from '../chain/state-distribution.js';
import type { Transitions } from '../chain/transitions.js';
import { absorb } from './absorption.js';
import { closedClasses } from './closed-classes.js';
import type { Cut } from './cut.js';
import { stationaryLaw } from './stationary.js';
import { subchain } from './subchain.js';

/** States that the chain may leave across the cut, and those to which it then ought to return. */
export interface Region {
  readonly states: ArrayLike<number>;
  readonly home: readonly ArrayLike<number>[];
}

export interface Truncated {
  readonly distribution: StateDistribution;
  readonly regions: readonly Region[];
  readonly effort: Effort;
  /** The relative error of each probability, beyond rounding. */
  readonly inexact: number;
  /** A distribution that can stand for the start under a wider cut. */
  readonly landing: ReadonlyMap<number, number>;
  /** The probability that `landing` lacks. */
  readonly missing: number;
  /** The probability whose end the cut may have changed. */
  readonly strayed: number;
}

/** The long-run law: each closed class's stationary one, weighed by the chance of ending up there. */
export function longRunLaw(
  transitions: Transitions,
  start: ReadonlyMap<number, number>,
  cut: Cut,
): Truncated {
  const { chain, budget } = transitions;
  const { classes, transient, ...absorption } = absorb(transitions, start, cut);
  const distribution = new StateDistribution(chain);
  let [operations, numbers, inexact] = [0, 0, 0];
  for (const { states, chance } of classes) {
    let shortest = 0;
    for (let i = 1; i < states.length; i++)
      if (chain.totalLength(states[i]) < chain.totalLength(states[shortest])) shortest = i;
    const law = stationaryLaw(subchain(transitions, states), shortest, budget);
    law.masses.forEach((mass, i) => distribution.add(states[i], chance * mass));
    operations += law.effort.operations;
    numbers = Math.max(numbers, law.effort.numbers);
    inexact = Math.max(inexact, law.inexact);
  }
  return {
    ...absorption,
    distribution,
    regions: [
      ...classes.map(({ states }) => ({ states, home: [states] })),
      { states: transient, home: classes.map(({ states }) => states) },
    ],
    effort: { states: distribution.size, operations, numbers },
    inexact,
  };
}

/** The discount-weighted law: the stationary one of a chain that now and then starts again. */
export function discountedLaw(
  transitions: Transitions,
  start: ReadonlyMap<number, number>,
  cut: Cut,
): Truncated {
  const { chain, budget } = transitions;
  const follows = (_: number, target: number): boolean => cut.holds(target);
  const { classes, transient } = closedClasses(transitions, start.keys(), follows, Infinity);
  const states = transient;
  for (const closed of classes) for (const state of closed) states.push(state);
  const graph = subchain(transitions, states, { start, survival: chain.model.discount });
  const { masses, effort, inexact } = stationaryLaw(graph, states.length, budget);
  const distribution = new StateDistribution(chain);
  states.forEach((state, i) => distribution.add(state, masses[i] / (1 - masses[states.length])));
  return {
    distribution,
    regions: [{ states, home: [states] }],
    effort,
    inexact,
    landing: start,
    missing: 0,
    strayed: 0,
  };
}
