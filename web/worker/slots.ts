// Two policies on the same random events, one slot a tick.
import { connect, identity, map, zip, type Observable, type OperatorFunction } from 'rxjs';
import {
  averageCost,
  InputError,
  simulate,
  toModel,
  withCommonKnowledge,
  type Belief,
  type Rule,
  type SlotRecord,
} from 'tacit-routing';
import { SOLVED } from '../setup/fields.js';
import type { Setup } from '../setup/setup.js';
import type { Averages, Bins, Known, Slot } from '../slot.js';
import { restraints, type Played, type Restraint } from './modifiers.js';
import { nodeAfter, policiesOf } from './solved.js';

/** At each end of a belief, lengths with less than this chance in all are left out. */
const TAIL = 1e-4;
const MOST_BINS = 48;
const MOST_RUNS = 12;

function binsOf({ lengths, probabilities }: Belief): Bins {
  let [first, last] = [0, lengths.length - 1];
  for (let tail = 0; first < last && (tail += probabilities[first]) < TAIL;) first++;
  for (let tail = 0; first < last && (tail += probabilities[last]) < TAIL;) last--;
  let width = 1;
  while (lengths[last] - lengths[first] >= width * MOST_BINS) width *= 2;
  const from = lengths[first] - (lengths[first] % width);
  const binOf = (index: number): number => Math.floor((lengths[index] - from) / width);
  const chances = Array<number>(binOf(last) + 1).fill(0);
  for (let i = first; i <= last; i++) chances[binOf(i)] += probabilities[i];
  return { from, width, chances };
}

function knownOf(record: Played, station: number, { unmodified }: Restraint): Known | undefined {
  const { beliefs, thresholds, ranges, targets } = record;
  if (!beliefs || !thresholds) return undefined;
  const { runs, lowest, highest } = beliefs[station].support;
  return {
    lowest,
    highest,
    runs: runs.length > MOST_RUNS ? [[lowest, highest]] : runs,
    belief: binsOf(beliefs[station]),
    mean: beliefs[station].mean,
    threshold: thresholds[station],
    unmodified: unmodified ?? thresholds[station],
    range: ranges?.[station],
    target: beliefs.length === 2 ? 1 - station : (targets?.[station] ?? null),
  };
}

function anyCommonKnowledge(
  { scenario }: Setup,
  policy: unknown,
): OperatorFunction<SlotRecord<number>, Played> {
  try {
    return withCommonKnowledge({ ...scenario, policy: policy as Rule });
  } catch (error) {
    if (error instanceof InputError) return identity; // a private rule or a yardstick
    throw error;
  }
}

function averages(run$: Observable<SlotRecord<number>>, { scenario }: Setup): Observable<Averages> {
  let [transfers, losses] = [0, 0];
  return zip(run$, run$.pipe(averageCost(scenario))).pipe(
    map(([{ t, sent, lost }, cost]) => {
      for (let station = 0; station < sent.length; station++) {
        transfers += sent[station];
        losses += lost[station];
      }
      return { cost, transfers: transfers / (t + 1), losses: losses / (t + 1) };
    }),
  );
}

/** For one subscription. */
export function slotsOf(setup: Setup, clock: Observable<unknown>): Observable<Slot> {
  const { scenario, seed, graph, policies } = setup;
  const [policy, rival] = policiesOf(setup);
  const restraintsIn = restraints(policies[0], toModel(scenario));
  let node = policies[0] === SOLVED ? 0 : undefined;

  // Unlike share, connect starts a run only when all listen, so none misses slot 0.
  const rival$ = simulate({ ...scenario, policy: rival, seed, clock }).pipe(
    connect((run$) => averages(run$, setup)),
  );
  return simulate({ ...scenario, policy, seed, clock }).pipe(
    connect((run$) =>
      zip(run$.pipe(anyCommonKnowledge(setup, policy)), averages(run$, setup), rival$),
    ),
    map(([record, ...both]): Slot => {
      const to = record.to ?? record.sent.map((sent, station) => (sent ? 1 - station : null));
      const stations = restraintsIn(record, to).map((restraint, station) => ({
        queue: record.queues[station],
        arrivals: record.arrivals[station],
        departures: record.departures[station],
        ready: record.ready[station],
        to: to[station],
        lost: record.lost[station],
        barredBy: restraint.barredBy,
        known: knownOf(record, station, restraint),
      }));
      const slot = { t: record.t, stations, averages: both, node };
      if (graph && node !== undefined) node = nodeAfter(graph[node], record.sent);
      return slot;
    }),
  );
}
