import { defer, map, reduce, type OperatorFunction } from 'rxjs';
import { refuse } from '../model/checks.js';
import { slotCost, type Prices } from '../model/cost.js';
import { setupForSink, type Scenario } from '../model/scenario.js';
import type { SlotRecord } from '../model/types.js';
import { sum } from './sum.js';

export const TOO_LARGE = 'passes the largest number, about 1e308. Give costs in larger units.';

export function finite(total: number): number {
  return Number.isFinite(total) ? total : refuse('cost', `the total ${TOO_LARGE}`);
}

export function recordCost(prices: Prices, { t, queues, sent, lost }: SlotRecord<number>): number {
  if (prices.weights !== null && t >= prices.weights.length) {
    refuse('weights', `there is none for slot ${t}. Give the sink the scenario of the run.`);
  }
  let holding = 0;
  for (let station = 0; station < queues.length; station++)
    holding += prices.cost(queues[station], t);
  // V8 reads frozen arrays slowly, so those without a price are left unread.
  const transfers = prices.transferCost === 0 ? 0 : sum(sent);
  return slotCost(prices, t, holding, transfers, prices.lossCost === 0 ? 0 : sum(lost));
}

/**
 * Emits the run's total cost when it ends, with its weights and its discount. Give it the run's
 * scenario, or only its cost keys.
 */
export function totalCost(
  scenario: Partial<Scenario<number>> = {},
): OperatorFunction<SlotRecord<number>, number> {
  const { prices } = setupForSink(scenario);
  return reduce((total, record) => finite(total + recordCost(prices, record)), 0);
}

/** Emits, after each slot, `totalCost` so far over the slots so far. For an interval, use `longRunCost`. */
export function averageCost(
  scenario: Partial<Scenario<number>> = {},
): OperatorFunction<SlotRecord<number>, number> {
  const { prices } = setupForSink(scenario);
  return (records$) =>
    defer(() => {
      let total = 0;
      return records$.pipe(
        map((record, index) => (total = finite(total + recordCost(prices, record))) / (index + 1)),
      );
    });
}
