// What the two policies cost in expectation: exactly where that can be had, and else by simulation.
import { compare, evaluate, LimitError, lowerBound, type Interval } from 'tacit-routing';
import type { Setup } from '../setup/setup.js';
import { policiesOf } from './solved.js';

/** Keeps the largest chain to what a phone's memory holds. */
const MAX_STATES = 250_000;

/** So many slots get an exact expected cost of their own. */
const FIRST_SLOTS = 6;

/** The slots of all stations in each of the runs behind an estimate. */
const STATION_SLOTS = 100_000;

/** A number is exact, and an estimate is its 95% interval. */
export type Figure = number | Interval | 'unstable' | 'undetermined';

/** Each list has the policy's item, and then its rival's. What is missing is still to come. */
export interface Costs {
  readonly longRun: readonly Figure[];
  readonly firstSlots: readonly (readonly number[])[];
  readonly bound?: Figure;
}

function figureOf(result: { cost: number | null; unstable?: true }): Figure {
  return result.cost ?? (result.unstable ? 'unstable' : 'undetermined');
}

/** Gives all that is known so far, each time that grows. The quick figures come first. */
export async function* costsOf(setup: Setup): AsyncGenerator<Costs> {
  const options = { ...setup.scenario, maxStates: MAX_STATES };
  const policies = policiesOf(setup);
  const firstSlots = policies.map((policy) => {
    try {
      if (options.stations > 2) return [];
      const found = evaluate({ ...options, policy, horizon: FIRST_SLOTS });
      return found.cost === null ? [] : [...(found.costBySlot ?? [])];
    } catch (error) {
      if (error instanceof LimitError) return [];
      throw error;
    }
  });
  const longRun: Figure[] = [];
  yield { longRun, firstSlots };
  const bound = figureOf(lowerBound(options));
  yield { longRun, firstSlots, bound };

  const slots = Math.round(STATION_SLOTS / options.stations);
  for (const policy of policies) {
    const { results } = await compare({ ...options, policies: { policy }, slots });
    const [{ method, interval, ...result }] = results;
    const isEstimate = method === 'simulated' && result.cost !== null;
    longRun.push(isEstimate ? (interval ?? 'undetermined') : figureOf(result));
    yield { longRun, firstSlots, bound };
  }
}
