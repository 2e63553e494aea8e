// A user's program, written against release 0.1.0. It must compile and run as it stands: add to it
// for a new release, and change nothing that is here.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lastValueFrom, map, of, range, take, toArray } from 'rxjs';
import type { Observable, OperatorFunction } from 'rxjs';
import * as tacit from 'tacit-routing';
import type {
  BalancingTime,
  Belief,
  Bit,
  CommonKnowledge,
  CompareOptions,
  Comparison,
  Controller,
  Cost,
  DoorReport,
  EvaluateOptions,
  Evaluation,
  LongRunEstimate,
  LowerBound,
  Model,
  Observation,
  Pair,
  Pmf,
  Policy,
  PolicyResult,
  Rule,
  RuleProblem,
  Scenario,
  Seed,
  SimulateOptions,
  SlotRecord,
  Solution,
  SolveOptions,
  Source,
  StationOptions,
  StationRecord,
  Support,
  Traffic,
  WaitingTimes,
  Yardstick,
} from 'tacit-routing';
import { loadPolicy, loadScenario, savePolicy, type LoadScenarioOptions } from 'tacit-routing/node';

type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Differs<A, B> = Equal<A, B> extends true ? [] : [{ expected: A; actual: B }];

/** These compile only where the two types are the same: neither wider nor narrower. */
const same = <A, B>(...differs: Differs<A, B>) => void differs;
const is =
  <A>() =>
  <B>(value: B, ...differs: Differs<A, B>) => (void differs, value);

/** The fields that `Shape` names have its types. Later releases may add others. */
const has = <T, Shape>(
  ...differs: Differs<Shape, { -readonly [K in keyof T as K & keyof Shape]: T[K] }>
) => void differs;

// @ts-expect-error: the assertions can fail
is<number>()(1 as number | null);
// @ts-expect-error: likewise
has<{ a: number[] }, { a: Pair<number> }>();

type OneOrTwo<T> = T | readonly T[];
type Interval = readonly [low: number, high: number];
type Events = 'independent' | 'exclusive';
type Maybe = number | null;
const all = <T>(values$: Observable<T>) => lastValueFrom(values$.pipe(toArray()));

// The shapes of what a program reads.

same<Bit, 0 | 1>();
same<Pair<string>, readonly [string, string]>();
same<Seed, number | string>();
same<
  Cost,
  | 'linear'
  | 'quadratic'
  | { readonly polynomial: readonly number[] }
  | ((length: number, t: number) => number)
>();
has<Pmf, { lengths: readonly number[]; probabilities: readonly number[] }>();
has<Support, { lowest: number; highest: number; runs: readonly (readonly [number, number])[] }>();
has<
  Belief,
  { lengths: readonly number[]; probabilities: readonly number[]; mean: number; support: Support }
>();
has<
  Scenario,
  {
    arrival?: OneOrTwo<number>;
    service: OneOrTwo<number>;
    events?: Events;
    initial?: OneOrTwo<number | Readonly<Record<number, number | undefined>>>;
    cost?: Cost;
    horizon?: number;
    weights?: readonly number[];
    capacity?: OneOrTwo<Maybe>;
    transferCost?: number;
    lossCost?: number;
    requests?: readonly ArrayLike<number>[];
  }
>();
has<
  Model,
  {
    arrival: Pair<number>;
    service: Pair<number>;
    events: Events;
    initial: Pair<Pmf>;
    cost: (length: number, t?: number) => number;
    horizon: Maybe;
    weights: readonly number[] | null;
    capacity: Pair<number>;
    transferCost: number;
    lossCost: number;
  }
>();
has<
  SlotRecord,
  {
    t: number;
    queues: Pair<number>;
    arrivals: Pair<Bit>;
    departures: Pair<Bit>;
    ready: Pair<number>;
    sent: Pair<Bit>;
    lost: Pair<number>;
  }
>();
has<
  StationRecord,
  {
    t: number;
    queue: number;
    arrival: Bit;
    departure: Bit;
    ready: number;
    sent: Pair<Bit>;
    lost: number;
  }
>();
has<
  Observation,
  { t: number; queue: number; arrival: Bit; ready: number; previous: Pair<Bit> | null }
>();
has<
  Parameters<Controller>[0],
  { station: Bit; model: Model; random: () => number; actions$: Observable<Pair<Bit>> }
>();
same<ReturnType<Controller>, OperatorFunction<Observation, boolean>>();
has<Parameters<Source>[0], { station: Bit; random: () => number }>();
same<ReturnType<Source>, OperatorFunction<number, Bit>>();
has<
  CommonKnowledge,
  {
    supports: Pair<Support>;
    queueSupports: Pair<Support>;
    beliefs: Pair<Belief>;
    thresholds: Pair<number>;
  }
>();
has<Traffic, { slots: number; transfers: number; losses: number }>();
has<
  WaitingTimes,
  { count: number; mean: Maybe; p50: Maybe; p90: Maybe; p95: Maybe; p99: Maybe; max: Maybe }
>();
has<BalancingTime, { probabilities: readonly number[]; remaining: number; expectedSlots: Maybe }>();
has<
  RuleProblem,
  { kind: 'impure' | 'key' | 'empty-send' | 'error'; slot: number; message: string }
>();
has<
  DoorReport,
  { requests: number; firstEntry: Maybe; lastEntry: Maybe; waited: number; longestWait: number }
>();
has<
  Comparison,
  {
    lowerBound: Maybe;
    lowerBoundError: Maybe;
    results: readonly PolicyResult[];
    best: string | null;
    horizon: Maybe;
    doors?: Pair<DoorReport>;
    notes: readonly string[];
  }
>();
has<NonNullable<Comparison['simulation']>, { slots: number; replications: number; seed: Seed }>();
has<
  PolicyResult,
  {
    policy: string;
    yardstick?: true;
    method: 'exact' | 'simulated';
    cost: Maybe;
    interval?: Interval;
    error?: number;
    unstable?: true;
    undetermined?: true;
    advice?: string;
    transfers: Maybe;
    transfersInterval?: Interval;
    losses: Maybe;
    lossesInterval?: Interval;
    aboveLowerBound?: number;
    difference?: number;
    differenceInterval?: Interval;
  }
>();
has<PolicyResult['waits'], { mean: Maybe; p50?: Maybe; p90?: Maybe; p95?: Maybe; p99?: Maybe }>();
same<NonNullable<PolicyResult['waits']['intervals']>['p95'], Interval | null | undefined>();
has<
  Solution,
  {
    policy: Rule;
    cost: number;
    searchBound: number;
    lowerBound: number;
    signalingCost: number;
    allRules: boolean;
    nodes: number;
    status: 'searching' | 'proved' | 'time' | 'memory' | 'size';
  }
>();
same<Solution['plan']['start'], number | 'signaling' | 'never' | 'threshold:2'>();
has<
  Solution['plan']['nodes'][number],
  { send: Pair<Support['runs']>; next: readonly Solution['plan']['start'][] }
>();

// Types that a program takes from the functions. Of overloads, these see only the last.

same<ReturnType<typeof tacit.toModel>, Model>();
same<ReturnType<typeof tacit.simulate>, Observable<SlotRecord>>();
same<ReturnType<typeof tacit.iterate>, AsyncIterable<SlotRecord>>();
same<ReturnType<typeof tacit.station>, Observable<StationRecord>>();
same<ReturnType<typeof tacit.evaluate>, Evaluation>();
same<ReturnType<typeof tacit.lowerBound>, LowerBound>();
same<ReturnType<typeof tacit.balancingTime>, BalancingTime>();
same<ReturnType<typeof tacit.compare>, Promise<Comparison>>();
same<ReturnType<typeof tacit.solve>, Observable<Solution>>();
same<ReturnType<typeof tacit.policyNamed>, Rule | Yardstick>();
same<ReturnType<typeof loadScenario>, Promise<Scenario>>();
same<ReturnType<typeof loadPolicy>, Promise<Policy>>();
const run = (options: Parameters<typeof tacit.simulate>[0]) =>
  is<Observable<SlotRecord>>()(tacit.simulate(options));
const exactly = (options: Parameters<typeof tacit.evaluate>[0]) =>
  is<Evaluation>()(tacit.evaluate(options));
const ranked = (options: Parameters<typeof tacit.compare>[0]) =>
  is<Promise<Comparison>>()(tacit.compare(options));

// Scenarios.

const plain = { arrival: 0.4, service: 0.5 };
const scenario: Scenario = {
  arrival: [0.3, 0.2],
  service: [0.4, 0.6],
  events: 'exclusive',
  initial: [3, { 0: 0.9, 2: 0.1 }],
  cost: { polynomial: [0, 1, 0.5] },
  horizon: 3,
  weights: [1, 0.9, 0.81],
  capacity: [4, null],
  transferCost: 0.5,
  lossCost: 10,
};
interface Study extends Scenario {
  readonly title?: string;
}
const study: Study = {
  ...plain,
  cost: (length, t) => is<number>()(length) + is<number>()(t),
  horizon: 2,
};
const model = is<Model>()(tacit.toModel(scenario));
const [first, second] = model.arrival;
assert.deepEqual([first, second, model.cost(2)], [0.3, 0.2, 4]);
assert.equal(is<Model>()(tacit.toModel(study)).cost(2, 1), 3);
assert.equal(is<Model[]>()([plain].map(tacit.toModel)).length, 1);

// Policies.

const signaling = is<Rule>()(tacit.signaling());
const rules = is<Rule[]>()([tacit.mean(), tacit.never(), tacit.threshold(2)]);
const centralized = is<Yardstick>()(tacit.centralized());
assert.deepEqual(is<Pair<Bit>>()(centralized.decide([5, 0])), [1, 0]);
const named = is<(Rule | Yardstick)[]>()(['signaling', 'centralized'].map(tacit.policyNamed));
const bySupports = is<Rule>()(
  tacit.supportRule((supports, given) => {
    is<Model>()(given);
    return is<Pair<Support>>()(supports)[0].highest + 1;
  }),
);
const byBeliefs = is<Rule>()(
  tacit.beliefRule(([a, b], { transferCost }) => [
    Math.ceil(is<Belief>()(b).mean + transferCost) + 1,
    Math.ceil(a.mean) + 1,
  ]),
);
const cooldown: Rule<number> = {
  start: (given) => is<Model>()(given).transferCost,
  sends: (wait, station, ready) => wait <= 0 && is<number>()(ready) >= 2 + is<Bit>()(station),
  next: (wait, sent, given) =>
    is<Pair<Bit>>()(sent)[0] ? 2 : Math.max(is<Model>()(given).lossCost * 0, wait - 1),
  key: (wait) => is<number>()(wait),
  possible: (_wait, station, ready) => is<Bit>()(station) + ready >= 0,
  thresholds: (wait) => (wait > 0 ? [Infinity, Infinity] : [2, 3]),
  neverSends: false,
};
class Cautious implements Rule<null> {
  start() {
    return null;
  }
  sends(_state: null, _station: Bit, ready: number) {
    return ready >= 4;
  }
  next() {
    return null;
  }
}
const base = tacit.threshold(2);
const spread: Rule = {
  ...base,
  sends: (state, station, ready) => station === 0 && base.sends(state, station, ready),
};
const copied = { ...signaling };
const ownYardstick: Yardstick = { decide: ([a, b]) => [a > b + 1 ? 1 : 0, b > a + 1 ? 1 : 0] };
const coin: Controller = ({ random }) => map(({ ready }) => ready >= 2 && random() < 0.5);
const asController = tacit.toController(cooldown);
is<Controller>()(asController);
const state = signaling.next(signaling.start(model), [1, 0], model);
is<boolean>()(signaling.sends(state, 0, 3));
is<Pair<number> | undefined>()(signaling.thresholds?.(state));
assert.deepEqual(is<RuleProblem[]>()(tacit.checkRule(cooldown, scenario)), []);

const policies: Policy[] = [
  ...rules,
  ...named,
  bySupports,
  byBeliefs,
  cooldown,
  new Cautious(),
  spread,
  copied,
  ownYardstick,
  coin,
  asController,
  [coin, base],
  [base, tacit.never()],
];
for (const policy of policies) assert.equal((await all(run({ ...scenario, policy }))).length, 3);
const kindOf = (policy: Policy) => {
  if (typeof policy === 'function') return is<Controller>()(policy);
  if ('decide' in policy) return is<Yardstick>()(policy);
  return 'sends' in policy ? is<Rule>()(policy) : is<Pair<Rule | Controller>>()(policy);
};
policies.forEach(kindOf);

// Streams.

const everyOther: Source = ({ station }) => map((t) => ((t + station) % 2 ? 1 : 0));
const options: SimulateOptions = {
  ...plain,
  policy: signaling,
  seed: 'a',
  horizon: 40,
  clock: range(0, 100),
  decisionTimeout: 60_000,
  timeSlice: 5,
  sources: { arrivals: [is<Source>()(tacit.bernoulli(0.4)), undefined], departures: everyOther },
};
const records$ = is<Observable<SlotRecord>>()(tacit.simulate(options));
const records = await all(records$);
const iterated: SlotRecord[] = [];
for await (const record of tacit.iterate(options)) iterated.push(is<SlotRecord>()(record));
assert.deepEqual(iterated, records);
const inline$ = tacit.simulate({
  ...plain,
  policy: ({ station, model: given, actions$ }) => {
    is<Model>()(given);
    is<Observable<Pair<Bit>>>()(actions$);
    return map((seen) => is<Observation>()(seen).ready > 1 + is<Bit>()(station));
  },
  sources: { arrivals: [is<Source>()(tacit.replay([1, 0, 1])), tacit.replay(() => [0, 0, 1])] },
});
assert.equal((await all(is<Observable<SlotRecord>>()(inline$))).length, 3);
const paired$ = tacit.simulate({
  ...plain,
  policy: [({ random }) => map(({ ready }) => ready > 0 && random() < 0.5), base],
  sources: { arrivals: is<Source>()(tacit.live(of('request'))) },
  clock: [0, 1],
});
await all(is<Observable<SlotRecord>>()(paired$).pipe(take(1)));
const inlineRule$ = tacit.simulate({
  ...scenario,
  policy: {
    start: () => 0,
    sends: (_state, station, ready) => is<Bit>()(station) === 0 && ready > 1,
    next: (_state, sent) => is<Pair<Bit>>()(sent)[0],
  },
});
await all(is<Observable<SlotRecord>>()(inlineRule$));
// @ts-expect-error: a name is no policy
assert.throws(() => tacit.simulate({ ...plain, policy: 'signaling' }), tacit.InputError);

const alone: StationOptions = {
  ...plain,
  station: 0,
  policy: base,
  exchange: map(() => 0),
  horizon: 5,
  seed: 2,
  clock: range(0, 9),
  decisionTimeout: 60_000,
  timeSlice: 5,
  sources: { arrivals: everyOther, departures: tacit.bernoulli(0.1) },
};
assert.equal((await all(is<Observable<StationRecord>>()(tacit.station(alone)))).length, 5);
const echo$ = tacit.station({
  ...scenario,
  station: 1,
  policy: () => map(({ ready }) => ready > 9),
  exchange: map((sent) => is<Bit>()(sent)),
});
await all(is<Observable<StationRecord>>()(echo$));

const known = { ...plain, policy: signaling, seed: 3, horizon: 5 };
const [explained] = await all(
  tacit.simulate(known).pipe(tacit.withCommonKnowledge(known), tacit.withCoupling(known)),
);
has<
  typeof explained,
  {
    queues: Pair<number>;
    sent: Pair<Bit>;
    thresholds: Pair<number>;
    beliefs: Pair<Belief>;
    unrouted: Pair<number>;
  }
>();
assert.deepEqual(explained.unrouted, [0, 0]);
is<OperatorFunction<SlotRecord, SlotRecord & CommonKnowledge>>()(
  tacit.withCommonKnowledge<SlotRecord>({ ...plain, policy: [base, base] }),
);

// Sinks.

const costs: OperatorFunction<SlotRecord, number>[] = [
  tacit.totalCost(),
  tacit.averageCost({ cost: 'quadratic' }),
];
for (const cost of costs) assert.ok((await lastValueFrom(records$.pipe(cost))) > 0);
is<number>()(await lastValueFrom(records$.pipe(tacit.totalCost({ lossCost: 2 }))));
is<number>()(await lastValueFrom(records$.pipe(tacit.averageCost())));
const estimate = is<LongRunEstimate>()(
  await lastValueFrom(records$.pipe(tacit.longRunCost(plain))),
);
if (estimate.settled)
  has<typeof estimate, { mean: number; interval: Interval; warmUp: number; slots: number }>();
else has<typeof estimate, { mean: null; interval: null; slots: number }>();
is<Pair<number[]>>()(await lastValueFrom(records$.pipe(tacit.queueHistogram())));
const histogram = tacit.queueHistogram();
is<Pair<number[]>>()(await lastValueFrom(records$.pipe(histogram)));
assert.equal(
  is<Traffic>()(await lastValueFrom(records$.pipe(tacit.transfersAndLosses()))).slots,
  40,
);
is<WaitingTimes>()(await lastValueFrom(records$.pipe(tacit.waitingTimes(plain))));
is<string[]>()(await all(records$.pipe(tacit.toCsv())));
assert.deepEqual(is<string[]>()(await all(of({ a: 1 }).pipe(tacit.toNdjson()))), ['{"a":1}\n']);
const byHand: SlotRecord = {
  t: 0,
  queues: [1, 2],
  arrivals: [0, 0],
  departures: [0, 0],
  ready: [1, 2],
  sent: [0, 0],
  lost: [0, 0],
};
assert.equal(await lastValueFrom(of(byHand).pipe(tacit.totalCost())), 3);

// Answers.

const question: EvaluateOptions = {
  ...scenario,
  policy: [base, tacit.never()],
  distributionAt: 1,
  maxStates: 10_000,
};
const evaluation = exactly(question);
if (evaluation.cost === null) {
  has<typeof evaluation, { advice: string; unstable?: true; undetermined?: true }>();
  assert.fail(evaluation.advice);
}
has<
  typeof evaluation,
  {
    cost: number;
    error: number;
    transfers: number;
    losses: number;
    meanWait: Maybe;
    costBySlot: Float64Array | null;
    states: number;
  }
>();
is<Pair<readonly number[]>>()(evaluation.distribution.marginals);
is<number>()(evaluation.distribution.probability(0, 0));
is<Evaluation>()(tacit.evaluate({ ...scenario, policy: centralized }));
const bound = is<LowerBound>()(tacit.lowerBound({ ...scenario, maxStates: 10_000 }));
if (bound.cost === null) assert.fail(is<string>()(bound.advice));
assert.ok(is<number>()(bound.cost) - is<number>()(bound.error) <= evaluation.cost);
is<BalancingTime>()(
  tacit.balancingTime({ ...plain, initial: [3, 0], horizon: 5, maxStates: 10_000 }),
);

const contest: CompareOptions = {
  ...scenario,
  policies: { signaling, coin, centralized, pair: [base, coin] },
  method: 'auto',
  engine: 'auto',
  replications: 20,
  precision: 0.5,
  waits: true,
  seed: 1,
  maxStates: 10_000,
  decisionTimeout: 60_000,
  onProgress: ({ task, done }) => void [is<string>()(task), is<number>()(done)],
};
assert.deepEqual(
  (await ranked(contest)).results.map(({ method }) => method),
  ['exact', 'simulated', 'exact', 'simulated'],
);
is<Comparison>()(
  await tacit.compare({
    ...plain,
    policies: ['never'],
    method: 'simulate',
    engine: 'batch',
    slots: 1000,
  }),
);
is<Comparison>()(await tacit.compare({ ...scenario, method: 'exact' }));
const logged = await tacit.compare({
  service: 0.5,
  requests: [[0, 0, 3], Float64Array.of(1)],
  engine: 'stream',
  replications: 2,
  policies: { eager: () => map(({ ready }) => is<number>()(ready) > 1) },
});
assert.equal(is<Comparison>()(logged).doors?.[0].requests, 3);

const search: SolveOptions = { ...scenario, seconds: 60, megabytes: 100, allRules: true };
const solution = is<Solution>()(await lastValueFrom(tacit.solve(search)));
assert.equal(solution.status, 'proved');

// Files.

const folder = mkdtempSync(join(tmpdir(), 'tacit-pins-'));
try {
  const [saved, file] = [join(folder, 'best.json'), join(folder, 'scenario.yaml')];
  is<void>()(savePolicy(saved, solution, scenario));
  await all(run({ ...scenario, policy: is<Policy>()(await loadPolicy(saved, scenario)) }));
  await all(tacit.simulate({ ...scenario, policy: await loadPolicy('never') }));
  writeFileSync(join(folder, 'log.csv'), 'time\n2024-03-01T10:00:00Z\n2024-03-01T10:00:05Z\n');
  writeFileSync(file, 'traces: [log.csv, log.csv]\nslot: 2s\nservice: 0.5\n');
  const reading: LoadScenarioOptions = {
    overrides: { service: 0.6, slot: '1s' },
    onWarning: (warning) => void is<string>()(warning),
  };
  assert.deepEqual(
    tacit.toModel(is<Scenario>()(await loadScenario(file, reading))).service,
    [0.6, 0.6],
  );
  assert.equal((await loadScenario(file)).requests?.length, 2);
} finally {
  rmSync(folder, { recursive: true });
}

// Errors.

has<tacit.InputError, { key?: string | undefined; message: string }>();
has<tacit.RunError, { station: Bit | null; slot: Maybe; reason: string }>();
assert.equal(new tacit.InputError('wrong', 'arrival').key, 'arrival');
assert.ok(new tacit.LimitError('large') instanceof tacit.InputError);
assert.equal(new tacit.RunError(1, 7, 'late', { cause: 'test' }).slot, 7);
assert.throws(() => tacit.toModel({ arrival: 2, service: 0.5 }), { name: 'InputError' });
await assert.rejects(all(run({ ...plain, policy: () => map(() => true) })), tacit.RunError);

console.log('ok');
