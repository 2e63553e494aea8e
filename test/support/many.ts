// Random scenarios with many stations and bursts, and random chains of modifiers.
import fc from 'fast-check';

const rate = fc.constantFrom(0, 0.2, 0.5, 0.5, 0.9, 1);
const arrival = fc.oneof(
  rate,
  rate,
  fc.constantFrom({ 0: 0.7, 3: 0.3 }, { 1: 0.9, 2: 0.1 }, { poisson: 0.6 }),
);
const prior = fc.oneof(fc.nat(4), fc.constant({ 0: 0.5, 4: 0.5 }));

/** Poisson arrivals come only with a capacity, so that every policy fits. */
export function networks(fewest, most, horizon = 30) {
  return fc.integer({ min: fewest, max: most }).chain((stations) => {
    const each = (item) => fc.array(item, { minLength: stations, maxLength: stations });
    return fc
      .record({
        arrival: each(arrival),
        service: each(rate),
        initial: each(prior),
        capacity: each(fc.constantFrom(null, null, 4, 6)),
        seed: fc.nat(),
      })
      .map((run) => ({
        ...run,
        stations,
        horizon,
        capacity: run.capacity.map((size, at) => size ?? (run.arrival[at].poisson ? 9 : null)),
      }));
  });
}

const upTo = (min, max) => fc.integer({ min, max });

/** Such as `['cooldown:2', 'at-least:3']`. */
export const chains = fc.array(
  fc.oneof(
    upTo(0, 4).map((jobs) => `at-least:${jobs}`),
    upTo(0, 3).map((slots) => `cooldown:${slots}`),
    fc.tuple(upTo(0, 3), upTo(1, 6)).map(([jobs, slots]) => `budget:${jobs}:${slots}`),
    upTo(1, 3).map((period) => `periodic:${period}`),
    fc.constantFrom(0, 0.5, 0.75, 1).map((p) => `chance:${p}`),
  ),
  { minLength: 1, maxLength: 4 },
);

/** The target of each station in a record, with any number of stations. */
export const targetsOf = ({ to, sent }) =>
  to ?? sent.map((bit, station) => (bit ? 1 - station : null));
