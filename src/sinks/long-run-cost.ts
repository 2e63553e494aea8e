import type { OperatorFunction } from 'rxjs';
import { refuse } from '../model/checks.js';
import { RUN_KEYS, setupForSink, setupOf, type Scenario } from '../model/scenario.js';
import type { Model, SlotRecord } from '../model/types.js';
import { Batches } from './batches.js';
import { finite, recordCost } from './cost.js';
import { Estimator } from './estimator.js';
import { longRunEvidence } from './evidence.js';
import { fold } from './fold.js';
import { SeenRates } from './seen-rates.js';
import type { Interval } from './statistics.js';
import { ANY_POLICY, systemOf, type PolicyTraits } from './system.js';

/** A long-run mean, or no number at all where the run cannot support one. */
export type LongRunEstimate =
  | {
      readonly settled: true;
      readonly mean: number;
      /** The 95% interval. */
      readonly interval: Interval;
      /** The slots left out at the start. */
      readonly warmUp: number;
      readonly slots: number;
    }
  | {
      readonly settled: false;
      readonly mean: null;
      readonly interval: null;
      readonly slots: number;
    };

/** The run's model, where the scenario gives the law of all its events. */
function modelOf(scenario: Partial<Scenario<number>>): Model<number> | null {
  const whole = scenario.arrival !== undefined && scenario.service !== undefined;
  if (!whole || (scenario as { sources?: unknown }).sources !== undefined) return null;
  return { ...setupOf(scenario, RUN_KEYS).model, horizon: null };
}

/**
 * Emits, when the run ends, its long-run cost a slot with a 95% interval. It drops the warm-up by
 * itself, allows for the correlation between slots by batch means, in constant memory, and allows
 * for costly events that the run never or hardly met. A run that still drifts, or is too short for
 * its load, gives no number. Give it the whole scenario where there is one: the rates and the
 * capacity tell it what the run could have met.
 *
 * @example
 * simulate(run).pipe(take(1_000_000), longRunCost(run));
 */
export function longRunCost(
  scenario: Partial<Scenario<number>> = {},
): OperatorFunction<SlotRecord<number>, LongRunEstimate> {
  const { prices } = setupForSink(scenario);
  if (prices.discount !== undefined) {
    refuse('discount', 'a discounted cost is a total, not a mean a slot. Use totalCost.');
  }
  const model = modelOf(scenario);
  const claimsNoSends =
    (scenario as { policy?: Partial<PolicyTraits> }).policy?.neverSends === true;
  return fold<LongRunEstimate>(() => {
    const batches = new Batches();
    const rates = new SeenRates();
    let slots = 0;
    return {
      add(record) {
        finite(batches.add(record, recordCost(prices, record)));
        if (!model) rates.add(record);
        slots++;
      },
      result() {
        const none = { settled: false, mean: null, interval: null, slots } as const;
        const neverSends = claimsNoSends && batches.of('transfers').every((sent) => sent === 0);
        const system = model
          ? systemOf(model, slots, false, { ...ANY_POLICY, neverSends })
          : rates.system();
        const evidence = longRunEvidence((measure) => [batches.of(measure)], batches.slots, system);
        if ('needed' in evidence) return none;
        const cost = new Estimator(evidence, system, prices).cost();
        if ('reason' in cost) return none;
        const { mean, interval } = cost;
        return { settled: true, mean, interval, warmUp: evidence.warmUp * batches.size, slots };
      },
    };
  });
}
