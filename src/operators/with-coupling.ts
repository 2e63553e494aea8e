import { defer, map, type OperatorFunction } from 'rxjs';
import { optional, refuse } from '../model/checks.js';
import { afterEvents } from '../model/dynamics.js';
import { checkSeed, DEFAULT_SEED, generator, type Seed } from '../model/random.js';
import { RUN_KEYS, setupOf, twoStations, type Scenario } from '../model/scenario.js';
import { perStation, type Bit, type Pair, type SlotRecord } from '../model/types.js';

/** Moves the unrouted queues one slot on, from the routed queues and their potential events. */
export type CouplingStep = (
  unrouted: Pair<number>,
  routed: Pair<number>,
  arrivals: Pair<Bit>,
  departures: Pair<Bit>,
) => Pair<number>;

/**
 * The paper's equations 138 to 143. The longer unrouted queue gets the events of the longer routed
 * one. The exception, "case 1", swaps the departures where that pairing would let a routed queue
 * pass both unrouted ones.
 */
export const couplingStep: CouplingStep = (unrouted, routed, arrivals, departures) => {
  const long = routed[1] > routed[0] ? 1 : 0;
  const short = 1 - long;
  const longUnrouted = unrouted[1] > unrouted[0] ? 1 : 0;
  const swap =
    routed[0] === routed[1] &&
    unrouted[longUnrouted] === routed[0] + 1 &&
    arrivals[long] === 0 &&
    arrivals[short] === 1 &&
    departures[long] !== departures[short];
  return perStation((station) => {
    const partner = station === longUnrouted ? long : short;
    return afterEvents(
      unrouted[station],
      arrivals[partner],
      departures[swap ? 1 - partner : partner],
    );
  });
};

type CoupledRun = Scenario & { readonly seed?: Seed };

export function coupledBy<Slot extends SlotRecord>(
  step: CouplingStep,
  run: CoupledRun,
): OperatorFunction<Slot, Slot & { readonly unrouted: Pair<number> }> {
  const { model } = twoStations(setupOf(run, RUN_KEYS), 'the coupling');
  const { arrival, bursts, service, events, capacity } = model;
  const equal = arrival[0] === arrival[1] && service[0] === service[1];
  if (
    !equal ||
    bursts ||
    events !== 'independent' ||
    capacity.some(Number.isFinite) ||
    run.requests
  ) {
    refuse(
      'withCoupling',
      "needs the paper's model: equal rates, independent random events, single arrivals and unlimited buffers.",
    );
  }
  const seed = optional(run, 'seed', checkSeed, DEFAULT_SEED);
  return (records$) =>
    defer(() => {
      const random = perStation((station) => generator(seed, 'coupling', station));
      let next: Pair<number> | undefined;
      return records$.pipe(
        map((record) => {
          const unrouted = next ?? record.queues;
          // A record does not show an idle server's potential departure. It affected nothing in
          // the routed system, so a fresh draw has the same joint law.
          const departures = perStation((station): Bit => {
            if (record.queues[station] > 0) return record.departures[station];
            return random[station]() < service[station] ? 1 : 0;
          });
          next = step(unrouted, record.queues, record.arrivals, departures);
          return { ...record, unrouted };
        }),
      );
    });
}

/**
 * The coupling of the paper's Lemma 4. Adds `unrouted` to each record: two queues that have the
 * law of `never`, and that under `signaling` are no shorter than the real ones in sum or maximum.
 */
export function withCoupling<Slot extends SlotRecord>(
  run: Scenario & { readonly seed?: Seed },
): OperatorFunction<Slot, Slot & { readonly unrouted: Pair<number> }> {
  return coupledBy(couplingStep, run);
}
