// Scenarios and policies that crowd the corners. `wide` adds bursts, a discount and modifiers.
import fc from 'fast-check';
import { upTo } from './system.js';

const pick = fc.constantFrom;
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

/** A cost function that shows its own text when a case is printed. */
export const costFrom = (text) => new Function(`return ${text}`)();

const rate = pick(0, 1, 1e-6, 1 - 1e-6, 0.01, 0.99, 0.2, 0.3, 0.5, 0.5, 0.8);
const bursts = pick(
  { 0: 0.85, 1: 0.1, 3: 0.05 },
  { 0: 0.5, 2: 0.5 },
  { 2: 1 },
  { 0: 0.999, 4: 0.001 },
);
const price = pick(0, 0, 1e-6, 0.7, 6, 1e12);

export const convexCosts = pick(
  'linear',
  'quadratic',
  { polynomial: [0] },
  { polynomial: [-3, 1] },
  { polynomial: [0, 1e-6, 0, 1e6] },
  costFrom('(x) => Math.max(0, x - 2)'),
);

const costs = fc.oneof(
  convexCosts,
  pick(
    { polynomial: [5] },
    { polynomial: [0, -1] },
    { polynomial: [1, 3, -0.5] },
    costFrom('(x) => (x < 2 ? 1 : 0)'),
    costFrom('(x) => x + (x > 2 ? 1e12 : 0)'),
    costFrom('(x) => (x === 0 ? 1e12 : x)'),
    costFrom('(x) => Math.min(x, 2)'),
    costFrom('(x) => x % 2'),
  ),
);

const prior = (longest) =>
  fc.oneof(
    fc.nat(longest),
    fc
      .tuple(fc.nat(longest), fc.nat(longest), pick(0.25, 1e-6))
      .map(([a, b, chance]) => (a === b ? a : { [a]: chance, [b]: 1 - chance })),
  );

/** Leaves out the keys that were drawn as null. */
const given = (scenario) =>
  Object.fromEntries(Object.entries(scenario).filter(([, v]) => v !== null));

/** `capacities` are the buffer sizes to draw from, and `single` leaves bursts out. */
export function scenarios({ stations = 2, capacities, horizon = null, wide, single, longest = 3 }) {
  const station = pick(...capacities).chain((capacity) =>
    fc.record({
      capacity: pick(capacity),
      initial: prior(Math.min(longest, capacity ?? longest)),
      arrival: wide && !single ? fc.oneof(rate, rate, bursts) : rate,
      service: rate,
    }),
  );
  return fc
    .record({
      all: fc.oneof(
        listOf(station, stations),
        listOf(station, stations),
        station.map((one) => upTo(stations).map(() => one)),
      ),
      exclusive: fc.boolean(),
      timing: pick('none', 'none', 'weights', 'cost'),
      cost: costs,
      transferCost: price,
      lossCost: price,
      horizon: horizon ? fc.integer({ min: horizon[0], max: horizon[1] }) : pick(null),
      discount: wide ? pick(null, null, null, 1e-3, 0.5, 0.9, 0.999) : pick(null),
    })
    .map(({ all, exclusive, timing, ...rest }) =>
      given({
        stations: stations > 2 ? stations : null,
        ...Object.fromEntries(Object.keys(all[0]).map((key) => [key, all.map((one) => one[key])])),
        events:
          exclusive && all.every((one) => one.arrival + one.service <= 1) ? 'exclusive' : null,
        ...rest,
        ...(rest.horizon &&
          timing === 'weights' && {
            weights: upTo(rest.horizon).map((t) => [0, 1, 1e6][(t + 1) % 3]),
          }),
        ...(rest.horizon &&
          timing === 'cost' && { cost: costFrom('(x, t) => (t % 2 ? x * x : -x)') }),
      }),
    );
}

const modifiers = pick(
  '',
  '',
  '+at-least:2',
  '+cooldown:1',
  '+budget:2:3',
  '+periodic:2',
  '+chance:0.5',
  '+cooldown:2+chance:0.99+at-least:2',
);

export function policies({ stations = 2, wide }) {
  const suffix = wide ? modifiers : pick('');
  const rules = ['never', 'threshold:1', 'threshold:2', 'threshold:3', 'signaling', 'signaling'];
  const named = fc
    .tuple(pick(...rules, ...(wide ? ['bracket', 'bracket', 'hysteresis:3:1'] : [])), suffix)
    .map((terms) => terms.join(''));
  const machines = fc.record({
    sending: listOf(fc.boolean(), 24),
    successors: listOf(fc.nat(2), 12),
    modifiers: suffix,
  });
  const yardsticks = pick('centralized', ...(wide ? ['probe:1', 'probe:2'] : []));
  return fc.oneof(named, named, named, yardsticks, stations === 2 ? machines : named);
}

/**
 * Unlimited buffers whose cost is decided far from the start: by a threshold that a station which
 * never serves fills up to, or by a step in the cost. `longest` is where a plain solve may stop.
 */
export const farCases = fc.oneof(
  fc
    .record({ k: fc.integer({ min: 20, max: 40 }), arrival: pick(0.1, 0.2) })
    .map(({ k, arrival }) => ({
      scenario: { arrival: [arrival, 0], service: [0.5, 0], cost: 'linear' },
      policy: `threshold:${k}`,
      longest: [k + 22, k + 22],
    })),
  fc
    .record({
      at: fc.integer({ min: 35, max: 120 }),
      arrival: pick(0.2, 0.4),
      height: pick(1e12, 1e20, -1e20, 1e60),
    })
    .map(({ at, arrival, height }) => ({
      scenario: {
        arrival: [arrival, 0],
        service: 0.5,
        cost: costFrom(`(x) => x + (x > ${at} ? ${height} : 0)`),
      },
      policy: 'never',
      longest: [at + 80, 0],
    })),
  fc
    .record({
      size: fc.integer({ min: 33, max: 45 }),
      arrival: pick(0.3, 0.6),
      policy: pick('never', 'centralized'),
    })
    .map(({ size, arrival, policy }) => ({
      scenario: {
        arrival,
        service: 0.5,
        capacity: [size, 4],
        cost: { polynomial: [0, 1e-6] },
        lossCost: 1e12,
      },
      policy,
      longest: [size, 4],
    })),
);

/** Horizons that are too long to solve whole, with costs that show only at long queues. */
export const longHorizons = fc
  .record({
    arrival: pick(0.9, 0.9, [1, 0.6], 0.4),
    service: pick(0.2, [0.1, 0.3], 0.5),
    at: fc.integer({ min: 50, max: 60 }),
    shape: pick(
      'Math.max(0, x - AT)',
      '(x < AT ? 1 : 0)',
      '(x > AT ? 1e12 : 0) + x',
      '(x - AT / 5) ** 2',
      'Math.min(x, AT)',
      'x * x',
      'x',
      '0',
    ),
    limited: fc.boolean(),
    transferCost: pick(0, 0.5, 30),
  })
  .map(({ at, shape, limited, ...rest }) => ({
    ...rest,
    cost: costFrom(`(x) => ${shape.replaceAll('AT', at)}`),
    ...(limited ? { capacity: [at + 10, null], lossCost: 100, horizon: 240 } : { horizon: 105 }),
  }));
