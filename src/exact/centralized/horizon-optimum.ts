import { weightAt } from '../../model/cost.js';
import { forEachPair } from '../../model/pmf.js';
import { perStation, type Model, type Pair } from '../../model/types.js';
import type { Budget } from '../budget.js';
import { dependsOnSlot } from './cost-shape.js';
import type { Table } from './grid.js';
import { Sweeps, type Margin } from './sweeps.js';
import { CHOICES, largestTotal, type Window, type WindowOptimum } from './window.js';

/** What a slot costs in work, in cells, however few it has. */
const SLOT_OVERHEAD = 50;
/** The terms of a sweep that take as long as moving one state of a chain. */
const TERMS_A_STEP = 24;
const ROUNDING: Margin = { least: 0, share: 1e-14 };

/** The expectation of a slot-0 table over the initial lengths. */
export function atStart(model: Model, { grid, values }: Table): number {
  let sum = 0;
  forEachPair(
    model.initial,
    (length0, length1, chance) => (sum += chance * values[grid.index(length0, length1)]),
  );
  return sum;
}

/** The work of one pass over the horizon. Early slots cannot reach the whole window. */
function stepsOf({ model, opening, laws }: Window, horizon: number): number {
  const start = largestTotal(model, 0);
  const growth = largestTotal(model, 1) - start;
  let cells = SLOT_OVERHEAD * horizon;
  opening.forEach((length0, length1) => {
    const away = length0 + length1 - start;
    cells += away > 0 ? Math.max(0, horizon - away / growth) : horizon;
  });
  const terms = laws.reduce((sum, all) => sum + all[all.length >> 1].lengths.length, 0);
  return (cells * Math.max(terms, 6)) / TERMS_A_STEP;
}

/**
 * The least expected cost over a horizon within a window, by backward induction.
 * @param isWhole Whether nothing can leave the window, so that `masses` is not needed.
 */
export function bestOverHorizon(
  window: Window,
  horizon: number,
  isWhole: boolean,
  budget: Budget,
): WindowOptimum {
  const { model } = window;
  budget.spendSteps(stepsOf(window, horizon) * (isWhole ? 1 : 1.5));
  const sweeps = new Sweeps(window);
  const costsAt = (t: number): Pair<Float64Array> =>
    perStation((station) => window.openingCosts(station, t, largestTotal(model, t)));
  const fixedCosts = dependsOnSlot(model) ? null : costsAt(horizon - 1);
  const values = new Float64Array(window.opening.size);
  const policy = window.balancing();
  // The best choices differ little from slot to slot, so only the differences are kept.
  const undo = new Map<number, Int32Array>();
  for (let t = horizon - 1; t >= 0; t--) {
    const weight = weightAt(model, t);
    const changes: number[] = [];
    sweeps.decide(values, 1, weight, policy, ROUNDING, changes, largestTotal(model, t + 1));
    sweeps.expect(fixedCosts ?? costsAt(t), weight, values, largestTotal(model, t));
    if (isWhole || changes.length === 0) continue;
    budget.spendSteps(changes.length + SLOT_OVERHEAD);
    undo.set(t, Int32Array.from(changes));
  }

  const law = window.start();
  const cost = law.reduce((sum, mass, at) => (mass > 0 ? sum + mass * values[at] : sum), 0);
  const masses = new Float64Array(law.length);
  for (let t = 0; t < horizon && !isWhole; t++) {
    const discount = (model.discount ?? 1) ** t;
    for (let at = 0; at < law.length; at++) masses[at] += discount * law[at];
    sweeps.advance(law, policy, largestTotal(model, t));
    for (const old of undo.get(t) ?? []) policy[Math.floor(old / CHOICES)] = old % CHOICES;
  }
  // A job that is cut off is missed in every later slot.
  const weight = model.weights?.reduce((sum, each) => sum + each, 0) ?? horizon;
  return { cost, masses, weight };
}
