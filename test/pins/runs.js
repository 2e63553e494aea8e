// Seeded runs through the public entry. Each is a function of that entry, so that `record.js` can
// give it a release and the tests the source.
import { createHash } from 'node:crypto';
import { lastValueFrom, map, Observable, ReplaySubject, toArray } from 'rxjs';

const requests = (count, gap) => Array.from({ length: count }, (_, n) => gap * Math.floor(n / 3));

const SCENARIOS = {
  equal: { arrival: 0.4, service: 0.5, cost: 'quadratic', horizon: 150 },
  exclusive: {
    arrival: [0.45, 0.2],
    service: [0.4, 0.6],
    events: 'exclusive',
    horizon: 150,
    seed: 'word',
  },
  buffers: {
    arrival: [0.8, 0.5],
    service: 0.5,
    capacity: [3, 5],
    transferCost: 0.5,
    lossCost: 7,
    horizon: 150,
    seed: 7,
  },
  uncertain: {
    arrival: 0.3,
    service: [0.5, 0.4],
    initial: [
      { 0: 0.5, 6: 0.5 },
      { 1: 0.7, 2: 0.1, 9: 0.2 },
    ],
    cost: { polynomial: [1, 0, 0.5] },
    horizon: 12,
    weights: Array.from({ length: 12 }, (_, t) => 1 - t / 16),
    seed: 3,
  },
  logs: { requests: [requests(45, 7), requests(21, 13)], service: 0.45, seed: 5 },
};

const coin = ({ random }) => map(({ ready }) => random() < 0.5 && ready >= 2);

function rulesOf(tacit) {
  const names = ['signaling', 'mean', 'threshold:2', 'never', 'centralized'];
  return {
    ...Object.fromEntries(names.map((name) => [name, tacit.policyNamed(name)])),
    pair: [tacit.threshold(1), tacit.threshold(4)],
  };
}
const policiesOf = (tacit) => ({ ...rulesOf(tacit), coin, mixed: [coin, tacit.threshold(3)] });

const all = (records$) => lastValueFrom(records$.pipe(toArray()));
const pick = (object, keys) => keys.map((key) => object[key]);

/** The count of the records, and a digest of their released fields. */
function digestOf(records, fields) {
  const text = JSON.stringify(records.map((record) => pick(record, fields)));
  return `${records.length} slots, ${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
}
const SLOT = ['t', 'queues', 'arrivals', 'departures', 'ready', 'sent', 'lost'];
const STATION = ['t', 'queue', 'arrival', 'departure', 'ready', 'sent', 'lost'];

async function mapValues(object, change) {
  const changed = {};
  for (const [key, value] of Object.entries(object)) changed[key] = await change(value);
  return changed;
}

function twoStations(tacit, options) {
  const wires = [new ReplaySubject(), new ReplaySubject()];
  const sides = [0, 1].map((station) => {
    const exchange = (sent$) =>
      new Observable((received) => {
        received.add(wires[1 - station].subscribe(received));
        return sent$.subscribe((sent) => Promise.resolve().then(() => wires[station].next(sent)));
      });
    return all(tacit.station({ ...options, station, exchange }));
  });
  return Promise.all(sides);
}

/** Point estimates only: the ends of an interval may be corrected. */
async function estimates(tacit, options) {
  const { results } = await tacit.compare({ ...options, method: 'simulate', waits: true });
  const figures = (row) => [
    ...pick(row, ['cost', 'transfers', 'losses']),
    ...pick(row.waits, ['mean', 'p50', 'p95']),
  ];
  return Object.fromEntries(results.map((row) => [row.policy, figures(row)]));
}

const ENGINES = {
  simulate: (tacit, scenario) =>
    mapValues(policiesOf(tacit), async (policy) =>
      digestOf(await all(tacit.simulate({ ...scenario, policy })), SLOT),
    ),
  iterate: (tacit, scenario) =>
    mapValues({ signaling: tacit.signaling(), coin }, async (policy) => {
      const records = [];
      for await (const record of tacit.iterate({ ...scenario, policy })) records.push(record);
      return digestOf(records, SLOT);
    }),
  station: (tacit, scenario) =>
    mapValues({ signaling: tacit.signaling(), coin }, async (policy) =>
      (await twoStations(tacit, { ...scenario, policy })).map((records) =>
        digestOf(records, STATION),
      ),
    ),
  batch: (tacit, scenario) =>
    estimates(tacit, { ...scenario, policies: rulesOf(tacit), engine: 'batch', replications: 12 }),
  stream: (tacit, scenario) =>
    estimates(tacit, {
      ...scenario,
      policies: policiesOf(tacit),
      engine: 'stream',
      replications: 4,
    }),
};

export const RUNS = {
  ...Object.fromEntries(
    Object.entries(ENGINES).flatMap(([engine, run]) =>
      Object.entries(SCENARIOS).map(([name, scenario]) => [
        `${engine}, ${name}`,
        (tacit) => run(tacit, scenario),
      ]),
    ),
  ),
  'batch, many slots': (tacit) =>
    estimates(tacit, {
      requests: [requests(24_000, 9), requests(18_000, 12)],
      service: 0.4,
      policies: ['signaling', 'threshold:2'],
      engine: 'batch',
      replications: 3,
    }),
  'batch, many replications': (tacit) =>
    estimates(tacit, {
      ...SCENARIOS.uncertain,
      policies: ['signaling'],
      engine: 'batch',
      replications: 3000,
    }),
  'simulate, no horizon, with sources and coupling': async (tacit) => {
    const run = { arrival: 0.4, service: 0.5, policy: tacit.signaling(), seed: 11 };
    const clock = Array.from({ length: 2000 });
    const known$ = tacit
      .simulate({ ...run, clock })
      .pipe(tacit.withCommonKnowledge(run), tacit.withCoupling(run));
    const sources = {
      arrivals: [tacit.bernoulli(0.2), undefined],
      departures: tacit.bernoulli(0.7),
    };
    const sourced$ = tacit.simulate({ ...run, policy: tacit.threshold(2), clock, sources });
    return [
      digestOf(await all(known$), [...SLOT, 'thresholds', 'unrouted']),
      digestOf(await all(sourced$), SLOT),
    ];
  },
};
