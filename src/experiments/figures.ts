// A row's figures, from an exact evaluation or from a sample.
import type { Evaluation } from '../exact/exact-cost.js';
import type { Estimator } from '../sinks/estimator.js';
import { within, type Estimate } from '../sinks/statistics.js';
import { PERCENTILES, type PolicyResult, type StationResult, type Waits } from './results.js';
import type { Sample } from './sample.js';
import { simulatedWaits } from './simulated-waits.js';

export type Figures = Omit<PolicyResult, 'policy' | 'yardstick'>;

const NO_FIGURES = { transfers: null, losses: null, waits: { mean: null } } as const;

/** @param mean A better mean than the tracked jobs give: an exact one, or one by Little's law. */
function waitsOf(mean: number | Estimate | null, tracked: Sample | undefined): Waits {
  const groups = tracked?.waitsHaveSettled && tracked.waits;
  const waits =
    groups && tracked.estimator ? simulatedWaits(groups, tracked.estimator) : { mean: null };
  if (mean === null) return waits;
  if (typeof mean !== 'number')
    return { ...waits, mean: mean.mean, intervals: { ...waits.intervals, mean: mean.interval } };
  if (!waits.intervals) return { mean };
  return {
    ...waits,
    mean,
    intervals: Object.fromEntries(PERCENTILES.map((key) => [key, waits.intervals?.[key]])),
  };
}

function adviceOnWaits(sample: Sample | undefined): Pick<Figures, 'advice'> {
  if (!sample?.waits || sample.waitsHaveSettled) return {};
  return { advice: 'The runs for its waiting percentiles did not settle. Raise slots.' };
}

export function exactFigures(evaluation: Evaluation<number>, sample?: Sample): Figures {
  if (evaluation.cost === null) {
    const label = evaluation.unstable
      ? { unstable: true as const }
      : { undetermined: true as const };
    return { method: 'exact', cost: null, ...label, advice: evaluation.advice, ...NO_FIGURES };
  }
  const { cost, error, transfers, losses, meanWait, stations } = evaluation;
  return {
    method: 'exact',
    cost,
    error,
    transfers,
    losses,
    waits: waitsOf(meanWait, sample),
    stations,
    ...adviceOnWaits(sample),
  };
}

function simulatedStations(sample: Sample, estimator: Estimator): StationResult[] {
  return estimator.system.stations.map(({ capacity }, station) => {
    const busy = within(estimator.rate('jobs', sample.ofStation(station, 'busy')), 0, 1);
    const jobs = within(estimator.rate('jobs', sample.ofStation(station, 'jobs')), 0, capacity);
    const lost: Estimate =
      capacity === Infinity
        ? { mean: 0, interval: [0, 0] }
        : estimator.rate('losses', sample.ofStation(station, 'losses'));
    return {
      utilization: busy.mean,
      meanLength: jobs.mean,
      losses: lost.mean,
      intervals: { utilization: busy.interval, meanLength: jobs.interval, losses: lost.interval },
    };
  });
}

export function simulatedFigures(sample: Sample): Figures {
  const { cost, estimator } = sample;
  if ('reason' in cost || !estimator) {
    const advice = 'reason' in cost ? cost.reason : undefined;
    return { method: 'simulated', cost: null, undetermined: true, advice, ...NO_FIGURES };
  }
  const [transfers, losses] = [estimator.rate('transfers'), estimator.rate('losses')];
  return {
    method: 'simulated',
    cost: cost.mean,
    interval: cost.interval,
    transfers: transfers.mean,
    transfersInterval: transfers.interval,
    losses: losses.mean,
    lossesInterval: losses.interval,
    waits: waitsOf(estimator.evidence.slots === null ? null : estimator.meanWait(), sample),
    stations: simulatedStations(sample, estimator),
    ...adviceOnWaits(sample),
    ...(cost.restsOnRareEvents && {
      advice:
        'Much of the interval allows for costly events that the runs never or hardly met. Use the exact method, or simulate more.',
    }),
  };
}
