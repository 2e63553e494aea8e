import type { CostEstimate } from '../sinks/estimator.js';
import { allowingFor, type Estimate, type Interval } from '../sinks/statistics.js';
import type { PolicyResult } from './results.js';
import type { Sample } from './sample.js';

export interface Costed {
  readonly row: PolicyResult;
  readonly sample: Sample | undefined;
}

function shifted({ mean, interval }: Estimate, to: number): Estimate {
  return { mean: to, interval: [to - (mean - interval[0]), to + (interval[1] - mean)] };
}

/** How far a row's true cost may lie below and above its figure. */
function reachesOf({ cost, interval }: PolicyResult): Interval {
  return interval && cost !== null ? [cost - interval[0], interval[1] - cost] : [0, 0];
}

function intervalOf(difference: number, own: Costed, best: Costed): Interval {
  const [first, second] = [own, best].map(({ row, sample }) => row.interval && sample);
  if (first?.estimator && second?.estimator && first.size.slots === second.size.slots) {
    const [mine, theirs] = [first, second].map(({ cost }) => (cost as CostEstimate).allowance);
    const paired = shifted(first.estimator.pairedWith(second.estimator), difference);
    const allowance = { below: mine.below + theirs.above, above: mine.above + theirs.below };
    return allowingFor(paired, allowance).interval;
  }
  // Runs of unlike lengths are taken as independent. The events that they share only help.
  const [mine, theirs] = [reachesOf(own.row), reachesOf(best.row)];
  return [difference - Math.hypot(mine[0], theirs[1]), difference + Math.hypot(mine[1], theirs[0])];
}

/** A row's cost less the best row's, with an interval where either is simulated. */
export function differenceOf(own: Costed, best: Costed): Partial<PolicyResult> {
  if (own.row.cost === null || best.row.cost === null) return {};
  const difference = own.row.cost - best.row.cost;
  if (own.row === best.row || !(own.row.interval ?? best.row.interval)) return { difference };
  return { difference, differenceInterval: intervalOf(difference, own, best) };
}
